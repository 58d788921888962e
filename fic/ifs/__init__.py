"""Iterated function systems in the plane: the mathematics under the codec.

>>> fern = preset("fern")
>>> points = fern.chaos_game(100_000, rng=1)
>>> points.shape, round(fern.contractivity, 3)
((100000, 2), 0.851)
"""

from fic.ifs.collage import points
from fic.ifs.fractint import load
from fic.ifs.inverse import fit
from fic.ifs.maps import AffineMap
from fic.ifs.measure import box_dimension, hausdorff
from fic.ifs.presets import preset
from fic.ifs.system import IFS

__all__ = ["IFS", "AffineMap", "box_dimension", "fit", "hausdorff", "load", "points", "preset"]
