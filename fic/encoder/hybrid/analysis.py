"""What is found out about a picture once, whatever the coarseness."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.encoder.graphics import Colours, flat_colours, repeated_share
from fic.encoder.hybrid.importance import background_cells
from fic.encoder.hybrid.repeats import Vectors, find_repeats, no_repeats
from fic.encoder.importance import Masking, eye_weights, visible_weights
from fic.kernels.workers import Workers
from fic.model.code import Floats, Layout
from fic.model.colour import source_plane
from fic.options import EncodeOptions
from fic.picture import Picture

#: A picture with this share of flat runs is taken for graphics, and gets copies and a palette.
LEAST_FLAT = 0.1
#: With this share of repeats, it gets copies.
LEAST_REPEATED = 0.03


class Analysis(NamedTuple):
    importance: Floats
    background: NDArray[np.bool_]
    colours: Colours | None  # from which to choose a palette, if there is to be one
    repeats: Vectors  # empty if copies are not to be used


def analyse(
    picture: Picture, few: Colours | None, layout: Layout, options: EncodeOptions, workers: Workers
) -> Analysis:
    """Analyse a picture, of which `few` is what `few_colours` has found."""
    pixels, importance = picture.pixels, visible_weights(picture, layout)
    if options.tune == "eye":
        importance *= eye_weights(source_plane(pixels, 0, layout), Masking())
    background, colours = background_cells(picture, layout), few or flat_colours(pixels)
    is_graphics = colours.counts.sum() >= LEAST_FLAT * layout.pixels
    repeats = no_repeats()
    if "copy" in options.maps and (is_graphics or repeated_share(pixels) >= LEAST_REPEATED):
        repeats = find_repeats(source_plane(pixels, 0, layout), layout, workers)
    has_palette = is_graphics or background.any()
    return Analysis(importance, background, colours if has_palette else None, repeats)
