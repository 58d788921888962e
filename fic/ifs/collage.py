"""The collage theorem at work: a shape that its own copies cover well is near the attractor."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fic.ifs.chaos import PRECISION, steps_to_converge
from fic.ifs.collage_pictures import collage_picture, stage_pictures
from fic.ifs.ink import FULL, Ink, load_ink
from fic.ifs.measure import hausdorff
from fic.ifs.point_sets import Points, distinct_rows
from fic.ifs.system import IFS, require_contraction
from fic.ifs.view import SAMPLE, Box, View, attractor_box
from fic.picture import Picture
from fic.picture.read import ImageLike

LEAST_INK = FULL // 4  # what counts as part of the shape
LARGEST_SHAPE = 512  # pixels to a side; a larger shape is measured in blocks of pixels
ATTRACTOR_CELLS = 1024  # to a side


class Collage(NamedTuple):
    """Distances are in the units of the maps."""

    distance: float  # h(L, W(L))
    bound: float  # distance ÷ (1 − c)
    true_distance: float  # h(L, A)
    picture: Picture  # each map's copy, over the shape in gray


def fit_collage(system: IFS, ink: Ink) -> Collage:
    """Lay a shape over the attractor, with the same centre and longer side, and measure the fit."""
    require_contraction(system)
    box = attractor_box(system)
    shape, spacing = _lay_shape(ink, box)
    bound = system.collage_bound(shape)
    net = _attractor_net(system, box)
    attractor = np.concatenate([net, _partners(system, shape, net[0])])
    return Collage(
        distance=bound * (1 - system.contractivity),
        bound=bound,
        true_distance=hausdorff(shape, attractor),
        picture=collage_picture(system, shape, spacing),
    )


def draw_stages(system: IFS, ink: Ink) -> list[Picture]:
    """Return the shape, its collage and the attractor, laid as in `fit_collage`."""
    box = attractor_box(system)
    return stage_pictures(system, *_lay_shape(ink, box), _attractor_net(system, box))


def points(image: ImageLike) -> Points:
    """Return the shape that a picture shows as (n, 2) points, as `fic ifs fit` reads it."""
    return shape_points(load_ink(image))


def shape_points(ink: Ink) -> Points:
    """Return the shape in pixels, from its lower left corner and with y pointing up."""
    cells, block = _shape_cells(ink)
    return (cells - cells.min(axis=0)) * block


def _lay_shape(ink: Ink, box: Box) -> tuple[Points, float]:
    """Return the shape with the centre and longer side of a box, and its points' spacing."""
    cells, _ = _shape_cells(ink)
    outline = Box.around(cells)
    spacing = box.span / max(float(outline.sides.max()), 1)
    return (cells - outline.centre) * spacing + box.centre, spacing


def _shape_cells(ink: Ink) -> tuple[Points, int]:
    """Return the column and negated row of each inked block of pixels, and the blocks' side."""
    inked = ink >= LEAST_INK
    rows, columns = np.flatnonzero(inked.any(axis=1)), np.flatnonzero(inked.any(axis=0))
    inked = inked[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    block = -(-max(inked.shape) // LARGEST_SHAPE)
    for axis in (0, 1):
        inked = np.logical_or.reduceat(inked, np.arange(0, inked.shape[axis], block), axis=axis)
    return np.argwhere(inked)[:, ::-1].astype(np.float64) * (1, -1), block


def _attractor_net(system: IFS, box: Box) -> Points:
    """Return a point of the attractor in each cell that it meets, however seldom the game does.

    Points in new cells are mapped again, until no cell is new.
    """
    grid = View.of(box, ATTRACTOR_CELLS)
    taken = np.zeros(grid.height * grid.width, bool)
    points = system.chaos_game(SAMPLE, rng=0)
    found = [points]
    while len(points):
        cells = np.ravel_multi_index(grid.cells(points), (grid.height, grid.width))
        fresh = np.flatnonzero(~taken[cells])
        taken[cells] = True
        found.append(points[fresh[np.unique(cells[fresh], return_index=True)[1]]])
        points = system.apply(found[-1])
    return np.concatenate(found)


def _partners(system: IFS, shape: Points, anchor: Points) -> Points:
    """Return a point of the attractor near each of the shape's, as the theorem's proof finds it.

    If x is nearest to the copy w(y), its partner is w(the partner of y). The net alone is out by
    up to a cell, which is too much where the bound is tight. `anchor` is on the attractor.
    """
    copies = system.apply(shape)
    kept = distinct_rows(copies)
    nearest = kept[KDTree(copies[kept]).query(shape)[1]]
    chosen, sources = np.divmod(nearest, len(shape))
    matrices = np.array([[[w.a, w.b, w.e], [w.c, w.d, w.f], [0, 0, 1]] for w in system.maps], float)
    chains = matrices[chosen]
    for _ in range(steps_to_converge(system.contractivity, 1, PRECISION).bit_length()):
        chains, sources = chains @ chains[sources], sources[sources]  # twice as long each round
    return chains[:, :2, :2] @ anchor + chains[:, :2, 2]
