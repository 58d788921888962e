"""The deterministic algorithm on pixels: replace a picture by the union of its copies."""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import astuple

import numpy as np
from PIL import Image

from fic.errors import FicWarning
from fic.ifs.chaos import steps_to_converge
from fic.ifs.ink import FULL, MAP_COLOURS, Ink, paint
from fic.ifs.system import IFS
from fic.ifs.view import MARGIN, Box, View, attractor_box, to_pixel, to_plane
from fic.kernels.jit import kernel
from fic.picture import Picture

#: Cells to a pixel's side. Turned copies have pinholes, which the finer grid keeps out of sight.
FINENESS = 2
MOST_ROUNDS = 100  # unless more are asked for


def deterministic_frames(
    system: IFS,
    size: int,
    *,
    start: Ink | None = None,
    rounds: int | None = None,
    by_map: bool = False,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Iterator[Picture]:
    """Yield the start and then each round, until one changes nothing or `rounds` are done.

    The default start fills the attractor's bounds. The default `rounds` would shrink the whole
    picture to one cell.
    """
    box = attractor_box(system)
    view = View.of(box, size)
    grid = View(
        view.left, view.top, view.scale * FINENESS, view.width * FINENESS, view.height * FINENESS
    )
    contracts = system.contractivity < 1
    if contracts:
        enough = steps_to_converge(system.contractivity, math.hypot(grid.width, grid.height), 1)
    else:
        enough = MOST_ROUNDS
        warnings.warn(
            "only the chaos game is sure to find this attractor", FicWarning, stacklevel=2
        )
    if rounds is None:
        rounds = min(enough, MOST_ROUNDS)
    ink = _filled(box, grid) if start is None else _placed(start, grid)
    yield paint(_pool(ink))
    for done in range(rounds):
        progress(done / rounds)
        union, owner = np.zeros_like(ink), np.zeros_like(ink)
        for index, w in enumerate(system.maps):
            _copy(grid, astuple(w), contracts, ink, union, index % len(MAP_COLOURS), owner)
        yield paint(_pool(union), MAP_COLOURS[_pool(owner)]) if by_map else paint(_pool(union))
        if np.array_equal(union, ink):
            return
        ink = union


def _filled(box: Box, grid: View) -> Ink:
    ink = np.zeros((grid.height, grid.width), np.uint8)
    (bottom, top), (left, right) = grid.cells(box.centre + np.outer([-0.5, 0.5], box.sides))
    ink[top : bottom + 1, left : right + 1] = FULL
    return ink


def _placed(start: Ink, grid: View) -> Ink:
    """Centre a picture inside the margins, at its own aspect."""
    height, width = start.shape
    margins = 2 * MARGIN * max(grid.width, grid.height)
    zoom = min((grid.width - margins) / width, (grid.height - margins) / height)
    width, height = max(round(width * zoom), 1), max(round(height * zoom), 1)
    # Fine lines fade as they shrink, and the attractor is as strong as the strongest ink.
    fitted = np.asarray(
        Image.fromarray(start).convert("F").resize((width, height), Image.Resampling.BILINEAR)
    )
    ink = np.zeros((grid.height, grid.width), np.uint8)
    top, left = (grid.height - height) // 2, (grid.width - width) // 2
    ink[top : top + height, left : left + width] = np.rint(fitted * (FULL / fitted.max()))
    return ink


def _pool(cells: Ink) -> Ink:
    """Give each pixel the largest value of its cells."""
    offsets = np.ndindex(FINENESS, FINENESS)
    return np.maximum.reduce([cells[i::FINENESS, j::FINENESS] for i, j in offsets])


@kernel("ifs copy")
def _copy(
    grid: View,
    w: tuple[float, float, float, float, float, float],
    keep_strays: bool,
    ink: Ink,
    union: Ink,
    label: int,
    owner: Ink,
) -> None:
    """Add the image of `ink` under `w` (a … f) to `union`, and mark it with `label` in `owner`.

    Cells are sent forwards, as a flat map has no inverse to fetch them by. With `keep_strays`, ink
    that leaves the grid stops at its edge: that still contracts, and no start can vanish.
    """
    a, b, c, d, e, f = w
    for row in range(grid.height):
        for column in range(grid.width):
            level = ink[row, column]
            if level == 0:
                continue
            x, y = to_plane(grid, column, row)
            u, v = to_pixel(grid, a * x + b * y + e, c * x + d * y + f)
            if keep_strays:
                u, v = min(max(u, 0), grid.width - 1), min(max(v, 0), grid.height - 1)
            if 0 <= u < grid.width and 0 <= v < grid.height and level > union[int(v), int(u)]:
                union[int(v), int(u)] = level
                owner[int(v), int(u)] = label
