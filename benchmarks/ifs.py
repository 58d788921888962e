"""The chaos game's speed and memory, and how well boxes count known dimensions."""

import bisect
import itertools
import math
import random
import tempfile
from collections.abc import Iterator
from dataclasses import astuple
from pathlib import Path

from benchmarks.table import Row, at_least, at_most, markdown
from benchmarks.timing import best_seconds, peak_bytes
from fic.ifs import IFS, box_dimension, preset

POINTS = 1_000_000
RENDERED_POINTS = 100_000_000
ROUNDS = 4
MEGABYTE = 1e6
DIMENSIONS = {"cantor": math.log(2, 3), "sierpinski": math.log2(3), "square": 2}
METHOD = (
    f"Speed and dimensions are for {POINTS:,} points. Both games play the fern and keep every"
    " point. Memory is the peak resident size of the whole `fic ifs render` command."
)


def report() -> str:
    rows = [_speed_row(), _memory_row(), *_dimension_rows()]
    return markdown("Iterated function systems", METHOD, rows)


def python_game(system: IFS, count: int) -> tuple[list[float], list[float]]:
    """The chaos game as a careful programmer would write it in plain Python."""
    maps = [astuple(w) for w in system.maps]
    limits = list(itertools.accumulate(system.probabilities))[:-1]
    x = y = 0.0
    xs, ys = [], []  # a list of pairs would also time the garbage collector
    for _ in range(count):
        a, b, c, d, e, f = maps[bisect.bisect(limits, random.random())]
        x, y = a * x + b * y + e, c * x + d * y + f
        xs.append(x)
        ys.append(y)
    return xs, ys


def _speed_row() -> Row:
    fern = preset("fern")
    ours = plain = math.inf
    for _ in range(ROUNDS):  # in turn, so that both see the machine at its quietest
        ours = min(ours, best_seconds(fern.chaos_game, POINTS))
        plain = min(plain, best_seconds(python_game, fern, POINTS))
    note = f"{ours * 1000:.1f} ms against {plain * 1000:.0f} ms"
    return at_least("Chaos game against a Python loop", plain / ours, 50, "{:.0f}× as fast", note)


def _memory_row() -> Row:
    with tempfile.TemporaryDirectory() as scratch:
        options = "--points", str(RENDERED_POINTS), "-q", "-o", Path(scratch, "fern.png")
        peak = peak_bytes("-m", "fic", "ifs", "render", "fern", *options)
    return at_most(
        f"Render of {RENDERED_POINTS:,} points: memory", peak / MEGABYTE, 300, "{:.0f} MB"
    )


def _dimension_rows() -> Iterator[Row]:
    for name, exact in DIMENSIONS.items():
        estimate = box_dimension(preset(name).chaos_game(POINTS, rng=0))
        what, note = f"Box dimension of `{name}`: error", f"{estimate:.3f} against {exact:.3f}"
        yield at_most(what, abs(estimate - exact), 0.05, "{:.3f}", note)
