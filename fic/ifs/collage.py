"""The collage theorem at work: a shape that its own copies cover well is near the attractor."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fic.ifs.chaos import PRECISION, steps_to_converge
from fic.ifs.ink import FULL, MAP_COLOURS, Ink
from fic.ifs.measure import hausdorff
from fic.ifs.points import Points, distinct_rows
from fic.ifs.system import IFS, require_contraction
from fic.ifs.view import MARGIN, SAMPLE, Box, View, attractor_box
from fic.picture import Picture

LEAST_INK = FULL // 4  # what counts as part of the shape
LARGEST_SHAPE = 512  # pixels to a side; a larger shape is measured in blocks of pixels
ATTRACTOR_CELLS = 1024  # to a side
MOST_ROUNDS = 200
SHAPE_GRAY = 205
COPY_OPACITY = 0.6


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
    pixels = _shape_pixels(ink)
    outline = Box.around(pixels)
    spacing = box.span / max(float(outline.sides.max()), 1)
    shape = (pixels - outline.centre) * spacing + box.centre
    bound = system.collage_bound(shape)
    net = _attractor_net(system, box)
    attractor = np.concatenate([net, _partners(system, shape, net[0])])
    return Collage(
        distance=bound * (1 - system.contractivity),
        bound=bound,
        true_distance=hausdorff(shape, attractor),
        picture=_draw(system, shape, spacing),
    )


def _shape_pixels(ink: Ink) -> Points:
    """Return the column and the negated row of each inked pixel, or block of pixels."""
    inked = ink >= LEAST_INK
    rows, columns = np.flatnonzero(inked.any(axis=1)), np.flatnonzero(inked.any(axis=0))
    inked = inked[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    block = -(-max(inked.shape) // LARGEST_SHAPE)
    for axis in (0, 1):
        inked = np.logical_or.reduceat(inked, np.arange(0, inked.shape[axis], block), axis=axis)
    return np.argwhere(inked)[:, ::-1].astype(np.float64) * (1, -1)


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
    partners = np.broadcast_to(anchor, shape.shape)
    for _ in range(min(steps_to_converge(system.contractivity, 1, PRECISION), MOST_ROUNDS)):
        partners = system.apply(partners)[nearest]
    return partners


def _draw(system: IFS, shape: Points, spacing: float) -> Picture:
    # Four points stand for each pixel of the shape, so that no copy has holes.
    quarters = spacing / 4 * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
    solid = (shape[:, None] + quarters).reshape(-1, 2)
    box = Box.around(np.concatenate([shape, system.apply(shape)]))
    size = min(box.span / spacing, LARGEST_SHAPE) / (1 - 2 * MARGIN)
    view = View.of(box, max(round(size), 1))
    pixels = np.full((view.height, view.width, 3), FULL, np.uint8)
    pixels[view.cells(solid)] = SHAPE_GRAY
    for index, w in enumerate(system.maps):
        cells = view.cells(w(solid))
        colour = MAP_COLOURS[index % len(MAP_COLOURS)]
        pixels[cells] = COPY_OPACITY * colour + (1 - COPY_OPACITY) * pixels[cells]
    zoom = max(LARGEST_SHAPE // max(view.width, view.height), 1)
    return Picture(pixels.repeat(zoom, axis=0).repeat(zoom, axis=1))
