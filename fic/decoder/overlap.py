"""Draw and smooth `hybrid`'s luma while its later rows are still being parsed.

Parsing is serial, and takes about as long as all the rest. But a block is predicted from earlier
blocks only, so other threads can draw each row of tiles as soon as it is read, and then smooth
the row above it. Shrunk maps are the exception. They need the whole plane, so the few tiles around
them are smoothed last.
"""

import itertools
import threading
from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from fic.decoder.base import draw_base, draw_detail
from fic.decoder.smoothing.filters import STRIP, Smoother
from fic.decoder.smoothing.shrinkage import HALO
from fic.kernels.workers import Workers
from fic.model.code import (
    LARGE_PLANE,
    PLACE,
    Blocks,
    Plane,
    PlaneCode,
    new_plane,
    with_shrunk_domains,
)

#: A block changes the smoothing of another tile only if it is nearer than this. A neighbour's ramp
#: carries the change at most halfway to the tile's edge, and a window then carries it by HALO.
REACH = 2 * HALO


def can_overlap(code: PlaneCode) -> bool:
    """Say whether a plane's settings allow it.

    The parser reads a palette's earlier levels, which drawing overwrites. A copy may read anywhere.
    And the smoothed plane takes its memory early, beside that of the iteration.
    """
    in_order = code.layout.predicted and not (code.settings.colours or code.settings.copies)
    return in_order and any(code.smoothing) and code.layout.pixels <= LARGE_PLANE


class Overlap:
    """Follows the parser down one plane, whose levels become its base."""

    def __init__(self, workers: Workers) -> None:
        self._workers, self._alone = workers, Workers(1)
        self._parsed = deque[PlaneCode]()  # the plane as it was after each row that is not drawn
        self._drawing = threading.Lock()  # rows are drawn in order, by one thread at a time
        self._rows = self._drawn = 0  # of tiles, and of blocks
        self._ready = deque[tuple[int, range]]()  # a row of tiles, and columns of pixels
        self._helpers: list[Callable[[], None]] = []
        self._spare_threads = threading.Semaphore(workers.threads - 1)

    def advance(self, code: PlaneCode) -> None:
        """Hand on a row of tiles that has just been read. The parser waits, so this is brief."""
        self._parsed.append(code)
        if self._spare_threads.acquire(blocking=False):
            self._helpers.append(self._workers.meanwhile(self._help))

    def base(self) -> Plane:
        """Return the base, once the whole plane has been read."""
        with self._drawing:
            self._draw_parsed()
        return self._code.levels

    def finish(self) -> Plane:
        """Return the smoothed plane, once the base has become the attractor in place."""
        for row, tiles in enumerate(self._waiting):
            self._queue(row, tiles)
        self._workers.each(*[self._work] * self._workers.threads)
        for wait in self._helpers:
            wait()
        return self._out

    def _draw_parsed(self) -> None:
        """Draw the rows that have been read, and queue the one above each for smoothing."""
        while self._parsed:
            code = self._parsed.popleft()
            if not self._rows:
                self._smoother, self._out = Smoother(code.levels, code), new_plane(code.layout)
                self._waiting = np.zeros(code.layout.tile_shape, np.bool_)
            row = replace(code, blocks=code.blocks[self._drawn :])
            draw_base(row, draw_detail(row, self._alone, in_place=True), [], self._alone)
            self._mark_waiting(row.blocks)
            self._code, self._drawn, self._rows = code, len(code.blocks), self._rows + 1
            if self._rows > 1:
                self._queue(self._rows - 2, ~self._waiting[self._rows - 2])
            if self._rows == len(self._waiting):
                self._queue(self._rows - 1, ~self._waiting[-1])

    def _mark_waiting(self, blocks: Blocks) -> None:
        for x, y, width, height in blocks[PLACE][with_shrunk_domains(blocks)].tolist():
            left, top = max(x - REACH, 0) // STRIP, max(y - REACH, 0) // STRIP
            right, bottom = (x + width + REACH) // STRIP, (y + height + REACH) // STRIP
            self._waiting[top : bottom + 1, left : right + 1] = True

    def _queue(self, row: int, tiles: NDArray[np.bool_]) -> None:
        """Queue each unbroken run of the chosen tiles in a row."""
        start = 0
        for is_chosen, run in itertools.groupby(tiles.tolist()):
            stop = min(start + STRIP * len(list(run)), self._code.layout.width)
            if is_chosen:
                self._ready.append((row, range(start, stop)))
            start = stop

    def _help(self) -> None:
        self._work()
        self._spare_threads.release()

    def _work(self) -> None:
        """Draw and smooth until nothing is ready. Drawing comes first, as all else waits for it."""
        while True:
            if self._drawing.acquire(blocking=False):
                try:
                    self._draw_parsed()
                finally:
                    self._drawing.release()
            try:
                row, columns = self._ready.popleft()
            except IndexError:
                return
            code, top = self._code, row * STRIP
            self._smoother.draw_part(code.blocks, top, columns, code.smoothing, self._out[top:])
