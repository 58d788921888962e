"""Pictures of a shape under its copies. `spacing` is the distance between the shape's points."""

import numpy as np

from fic.ifs.ink import FULL, MAP_COLOURS, PLAIN_COLOUR
from fic.ifs.point_sets import Points
from fic.ifs.system import IFS
from fic.ifs.view import MARGIN, Box, View
from fic.picture import Picture, Pixels

SIDE = 512  # pixels, about
SHAPE_GRAY = 205
COPY_OPACITY = 0.6


def collage_picture(system: IFS, shape: Points, spacing: float) -> Picture:
    """Return each map's copy, over the shape in gray."""
    view = _view(np.concatenate([shape, system.apply(shape)]), spacing)
    return _draw_collage(system, shape, spacing, view)


def stage_pictures(system: IFS, shape: Points, spacing: float, attractor: Points) -> list[Picture]:
    """Return the shape, its collage and the attractor, all in one view."""
    view = _view(np.concatenate([shape, system.apply(shape), attractor]), spacing)
    plain, coloured = _paper(view), _paper(view)
    plain[view.cells(_solid(shape, spacing))] = PLAIN_COLOUR
    _paint_copies(coloured, system, attractor, view, opacity=1)
    return [_enlarged(plain), _draw_collage(system, shape, spacing, view), _enlarged(coloured)]


def _view(points: Points, spacing: float) -> View:
    """Return a view of all the points, whose pixels are no finer than the shape's."""
    box = Box.around(points)
    size = min(box.span / spacing, SIDE) / (1 - 2 * MARGIN)
    return View.of(box, max(round(size), 1))


def _draw_collage(system: IFS, shape: Points, spacing: float, view: View) -> Picture:
    pixels, solid = _paper(view), _solid(shape, spacing)
    pixels[view.cells(solid)] = SHAPE_GRAY
    _paint_copies(pixels, system, solid, view, COPY_OPACITY)
    return _enlarged(pixels)


def _solid(shape: Points, spacing: float) -> Points:
    """Let four points stand for each pixel of the shape, so that no copy has holes."""
    quarters = spacing / 4 * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
    return (shape[:, None] + quarters).reshape(-1, 2)


def _paper(view: View) -> Pixels:
    return np.full((view.height, view.width, 3), FULL, np.uint8)


def _paint_copies(pixels: Pixels, system: IFS, points: Points, view: View, opacity: float) -> None:
    for index, w in enumerate(system.maps):
        cells = view.cells(w(points))
        colour = MAP_COLOURS[index % len(MAP_COLOURS)]
        pixels[cells] = opacity * colour + (1 - opacity) * pixels[cells]


def _enlarged(pixels: Pixels) -> Picture:
    zoom = max(SIDE // max(pixels.shape[:2]), 1)
    return Picture(pixels.repeat(zoom, axis=0).repeat(zoom, axis=1))
