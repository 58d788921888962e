"""Draw a part of a picture at any scale, in memory that depends on the result's size alone.

It follows `fic.decoder.zoom` step by step, but takes the maps' finer detail from look-ups.
"""

import math
from collections.abc import Sequence

import numpy as np

from fic.decoder.deep_zoom import look_up, prepare_maps
from fic.decoder.planes import Drawn, Rounds
from fic.decoder.window import Window
from fic.decoder.zoom import agree, inside_maps
from fic.kernels.workers import Workers
from fic.model.code import CONTRAST_UNIT, LUMA, PLACE, Blocks, Floats, Plane, with_shrunk_domains
from fic.model.colour import as_plane, pixels_of
from fic.picture import Pixels

#: The corrections of `agree` are smooth, so a grid this fine serves for any larger scale too.
FINEST_AGREEMENT = 8
#: Pixels around a window in which `agree` works as well, since its corrections spread.
AGREEMENT_MARGIN = 5


class Magnifier:
    """Draws windows of a decoded picture at scales above 1."""

    def __init__(
        self,
        drawn: Sequence[Drawn],
        smoothed: Sequence[Plane] | None,
        reductions: Sequence[int],
        rounds: Rounds,
        workers: Workers,
    ) -> None:
        """`reductions` says how many times coarser than the picture each plane is."""
        self._drawn, self._smoothed, self._reductions = drawn, smoothed, reductions
        self._rounds, self._workers = rounds, workers

    def draw(self, window: Window, scale: float) -> Pixels:
        """Return a window's pixels, smoothed if there are smoothed planes."""
        planes, between = [], list[Floats]()  # as from `between_pixels`
        for index, drawn in enumerate(self._drawn):
            own, (width, height) = (
                window.on_grid(1 / self._reductions[index]),
                drawn.code.layout[:2],
            )
            blocks = own.blocks_near(drawn.code.blocks)
            fine = self._attractor(index, own, scale, blocks)
            for number, earlier in enumerate(between):
                _add_maps_from(earlier, blocks[blocks["domain"] == LUMA + number], own, fine)
            inside = own.cut(inside_maps(blocks, drawn.code.layout)[:height, :width])
            between.append((fine - own.cut(drawn.plane[:height, :width])) * inside.clip(0, 1))
            if self._smoothed:
                fine = between[-1] + own.cut(self._smoothed[index][:height, :width])
            planes.append(as_plane(fine))
        return pixels_of(planes, window.size, self._workers)

    def draw_agreeing(self, window: Window, scale: float, plain: Pixels) -> Pixels:
        """Draw so that each pixel of the `plain` decode is the mean of those that it becomes."""
        zoom = min(math.ceil(scale), FINEST_AGREEMENT)
        rows, columns = window.slices(AGREEMENT_MARGIN, plain.shape)
        height, width = plain[rows, columns].shape[:2]
        around = Window(columns.start, rows.start, width, height, (width * zoom, height * zoom))
        before = self.draw(around, zoom)
        after = before.copy()
        agree(after, plain[rows, columns], zoom)
        inner, pixels = window.within(around), self.draw(window, scale)
        for index, channel in enumerate(np.atleast_3d(pixels).transpose(2, 0, 1)):
            old, new = (np.atleast_3d(each)[..., index] for each in (before, after))
            channel[:] = np.rint(channel + inner.cut(new.astype(np.int16) - old)).clip(0, 255)
        return pixels

    def _attractor(self, index: int, window: Window, scale: float, blocks: Blocks) -> Floats:
        """Return a window of a plane, unsmoothed. `blocks` are those near it."""
        drawn = self._drawn[index]
        if not with_shrunk_domains(blocks).any():
            width, height = drawn.code.layout[:2]
            return window.cut(drawn.base[:height, :width])
        maps = prepare_maps(drawn, index, self._rounds, scale, self._workers)
        return look_up(maps, *window.centres(), self._workers)


def _add_maps_from(earlier: Floats, blocks: Blocks, window: Window, fine: Floats) -> None:
    """Add to a window's samples what some blocks take from the finer detail of another plane."""
    columns, rows = window.centres()
    for x, y, width, height, contrast in blocks[[*PLACE, "contrast"]].tolist():
        top, bottom = rows.searchsorted((y, y + height))
        left, right = columns.searchsorted((x, x + width))
        area = np.s_[top:bottom, left:right]
        fine[area] += contrast * CONTRAST_UNIT * earlier[area]
