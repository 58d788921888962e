"""The chaos game's speed and memory, how well boxes count dimensions, and how well maps fit."""

import bisect
import itertools
import math
import random
import tempfile
from collections.abc import Iterator
from dataclasses import astuple
from pathlib import Path

import fic
from benchmarks import ifs_recovery as recovery
from benchmarks.corpus import Corpus, Sample
from benchmarks.table import Row, markdown, time_ratio
from benchmarks.timing import best_in_turn, best_seconds, peak_bytes
from fic.ifs import IFS, box_dimension, fit, preset

POINTS = 1_000_000
RENDERED_POINTS = 100_000_000
ROUNDS = 4
MEGABYTE = 1e6
DIMENSIONS = {"cantor": math.log(2, 3), "sierpinski": math.log2(3), "square": 2}
FITTED_PRESETS = "fern", "sierpinski", "koch", "dragon", "spiral"
RANDOM_SYSTEMS = 40
ENCODES = 20
METHOD = (
    f"Speed and dimensions are for {POINTS:,} points. Both games play the fern and keep every"
    " point. Memory is the peak resident size of the whole `fic ifs render` command."
    f" A fit is given a {recovery.SIZE}-pixel drawing and the count of maps. It recovers the"
    f" system if {recovery.SHARE:.0%} of the drawing and of the attractor found lie within"
    f" {recovery.TOLERANCE} pixels of the other. Random systems have two to four maps, with"
    f" coefficients from −1 to 1 and contractivity up to {recovery.MOST_CONTRACTIVITY}."
    " The timed fit and encodes use all cores."
)


def report(corpus: Corpus) -> str:
    rows = [_speed_row(), _memory_row(), *_dimension_rows(), *_recovery_rows()]
    rows += map(_fit_time_row, corpus.kodak.colour[:1])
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
    return Row("Chaos game against a Python loop", f"{plain / ours:.0f}× as fast ({note})")


def _memory_row() -> Row:
    with tempfile.TemporaryDirectory() as scratch:
        options = "--points", str(RENDERED_POINTS), "-q", "-o", Path(scratch, "fern.png")
        peak = peak_bytes("-m", "fic", "ifs", "render", "fern", *options)
    return Row(f"Render of {RENDERED_POINTS:,} points: memory", f"{peak / MEGABYTE:.0f} MB")


def _dimension_rows() -> Iterator[Row]:
    for name, exact in DIMENSIONS.items():
        estimate = box_dimension(preset(name).chaos_game(POINTS, rng=0))
        what, note = f"Box dimension of `{name}`: error", f"{estimate:.3f} against {exact:.3f}"
        yield Row(what, f"{abs(estimate - exact):.3f} ({note})")


def _recovery_rows() -> Iterator[Row]:
    names = ", ".join(f"`{name}`" for name in FITTED_PRESETS)
    groups = {
        f"{names} recovered": [preset(name) for name in FITTED_PRESETS],
        "random systems recovered": list(recovery.random_systems(RANDOM_SYSTEMS, seed=0)),
    }
    for what, systems in groups.items():
        count = sum(recovery.gap_after_fit(each) <= recovery.TOLERANCE for each in systems)
        yield Row(f"Fit: {what}", f"{count} of {len(systems)}")


def _fit_time_row(sample: Sample) -> Row:
    shape = recovery.drawing(preset("fern"))
    fitting, encoding = best_in_turn(
        lambda: fit(shape, 4, rng=0), lambda: fic.encode(sample.pixels, mode="hybrid")
    )
    what = f"Fit of the fern against {ENCODES} colour `hybrid` encodes of {sample.name}: time"
    return Row(what, time_ratio(fitting, ENCODES * encoding))
