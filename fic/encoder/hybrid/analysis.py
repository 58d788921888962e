"""What is found out about a picture once, whatever the coarseness."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.encoder.hybrid.importance import background_cells
from fic.encoder.hybrid.palette import flat_counts
from fic.encoder.hybrid.repeats import Vectors, find_repeats, no_repeats
from fic.encoder.importance import eye_weights, visible_weights
from fic.kernels.workers import Workers
from fic.model.code import Floats, Layout
from fic.model.colour import source_plane
from fic.options import EncodeOptions
from fic.picture import Picture

#: A picture with this share of flat runs is taken for graphics, and gets copies and palettes.
GRAPHICS = 0.1


class Analysis(NamedTuple):
    importance: Floats
    background: NDArray[np.bool_]
    has_background: bool  # which a palette keeps exact
    is_graphics: bool
    repeats: Vectors  # empty if copies are not to be used


def analyse(picture: Picture, layout: Layout, options: EncodeOptions, workers: Workers) -> Analysis:
    luma, background = source_plane(picture.pixels, 0, layout), background_cells(picture, layout)
    importance = visible_weights(picture, layout)
    if options.tune == "eye":
        importance *= eye_weights(luma)
    has_background = bool(background.any())
    is_graphics = bool(flat_counts(luma, layout).sum() >= GRAPHICS * layout.pixels)
    copies = is_graphics and "copy" in options.maps
    repeats = find_repeats(luma, layout, workers) if copies else no_repeats()
    return Analysis(importance, background, has_background, is_graphics, repeats)
