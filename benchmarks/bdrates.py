"""One codec against another over a set of pictures, as the cells of a table."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from benchmarks.corpus import Sample, on_all_cores
from benchmarks.curves import Codec
from benchmarks.table import signed
from fic.compare.bdrate import LEAST_OVERLAP, Point, bd_rate
from fic.compare.metrics import PSNR, Metric

COLUMNS = "BD-rate", "Worst picture"


class Comparison(NamedTuple):
    labels: tuple[str, ...]  # the cells before `COLUMNS`
    samples: Sequence[Sample]
    ours: Codec
    theirs: Codec | str  # or why the row is skipped
    metric: Metric = PSNR

    def row(self) -> tuple[str, ...]:
        if isinstance(self.theirs, str):
            return *self.labels, self.theirs, ""
        samples = [sample for sample in self.samples if self.theirs.settings(sample)]
        if not samples:
            reason = "none of the pictures is on record" if self.samples else "no colour pictures"
            return *self.labels, f"skipped: {reason}", ""
        ours, theirs = (curves(each, samples, self.metric) for each in (self.ours, self.theirs))
        rates = {each.name: bd_rate(ours[each], theirs[each], self.metric) for each in samples}
        mean, worst = summary(rates, self.metric)
        if len(samples) < len(self.samples):
            mean += f" ({len(samples)} of {len(self.samples)} pictures are on record)"
        return *self.labels, mean, worst


def curves(codec: Codec, samples: Sequence[Sample], metric: Metric) -> dict[Sample, list[Point]]:
    tasks = [(sample, setting) for sample in samples for setting in codec.settings(sample)]
    points = on_all_cores(lambda task: codec.point(*task, metric), tasks)
    found: dict[Sample, list[Point]] = {sample: [] for sample in samples}
    for (sample, _), point in zip(tasks, points, strict=True):
        if point:
            found[sample].append(point)
    return found


def summary(rates: Mapping[str, float | None], metric: Metric) -> tuple[str, str]:
    """Return the mean of the pictures' BD-rates, with a note of those with none, and the worst."""
    known = {name: rate for name, rate in rates.items() if rate is not None}
    too_little = f"the curves share under {LEAST_OVERLAP} {metric.unit}"
    if not known:
        return f"skipped: {too_little}", ""
    mean = f"{signed(fmean(known.values()))}%"
    if left_out := [name for name in rates if name not in known]:
        mean += f" (without {', '.join(left_out)}: {too_little})"
    worst = max(known, key=known.__getitem__)
    return mean, f"{signed(known[worst])}%, {worst}"
