"""The inverse problem: find the maps whose attractor is a given shape.

`shape` puts the points on a grid. `collages` searches for copies that cover them: `proposals` makes
each, and `icp` moves it into place. `attractor` judges the results by what they really draw, and
adjusts the best to that. `fitting` runs it all.

In this package a system is an array (maps, 6) of a b c d e f, in cells from the shape's centre.
"""

from numpy.typing import ArrayLike

from fic.ifs.chaos import RandomSeed
from fic.ifs.system import IFS


def fit(points: ArrayLike, maps: int, rng: RandomSeed = None) -> IFS:
    """Find `maps` contracting maps, from 1 to 16, whose attractor is like an (n, 2) point set.

    The system is in the points' own coordinates. `rng` is a NumPy generator or a seed for one,
    and the same seed gives the same system.
    """
    # SciPy is slow to import, and drawing has no use for it.
    from fic.ifs.inverse.fitting import fit_system

    return fit_system(points, maps, rng, lambda fraction: None)
