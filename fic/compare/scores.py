"""The table of several codecs at one file size, and which of them is best."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from fic.compare.metrics import PSNR, SSIMULACRA2, Metric
from fic.compare.roundtrip import RoundTrip

SIZE_TOLERANCE = 0.1


class Score(NamedTuple):
    """The figures of a round trip, or their means over several pictures."""

    codec: str
    mode: str | None
    label: str
    bytes: float
    ratio: float
    bpp: float
    psnr: float
    ssim: float
    ssimulacra2: float  # NaN unless it is the metric: it takes long, and needs an extra
    encode_seconds: float
    decode_seconds: float
    size_excess: float  # over the first entry's size, as a share of it; negative if smaller

    @property
    def size_matched(self) -> bool:
        return abs(self.size_excess) <= SIZE_TOLERANCE


def scores(trips: Sequence[RoundTrip], metric: Metric) -> list[Score]:
    return [
        Score(
            codec=trip.codec,
            mode=trip.mode,
            label=trip.label,
            bytes=trip.size,
            ratio=trip.ratio,
            bpp=trip.bpp,
            psnr=trip.psnr,
            ssim=trip.ssim,
            ssimulacra2=trip.ssimulacra2 if metric == SSIMULACRA2 else math.nan,
            encode_seconds=trip.encode_seconds,
            decode_seconds=trip.decode_seconds,
            size_excess=trip.size / trips[0].size - 1,
        )
        for trip in trips
    ]


def mean_scores(tables: Sequence[Sequence[Score]]) -> list[Score]:
    """Average each codec that is in every table."""
    means = []
    for codec, mode, label, *_ in tables[0]:
        figures = [score[3:] for table in tables for score in table if score.label == label]
        if len(figures) == len(tables):
            means.append(Score(codec, mode, label, *map(fmean, zip(*figures, strict=True))))
    return means


def verdict(table: Sequence[Score], metric: Metric = PSNR) -> str:
    """Say who wins. No codec wins with a file that is too large, or loses with one too small."""
    if math.isnan(metric.of(table[0])):  # the picture is too small for it
        metric = PSNR
    allowed = [score for score in table if score.size_excess <= SIZE_TOLERANCE]
    best = max(allowed, key=lambda score: (metric.of(score), -score.bytes))
    beaten = [
        score
        for score in table
        if score.codec != best.codec
        and metric.of(score) <= metric.of(best)
        and score.size_excess >= -SIZE_TOLERANCE
    ]
    if not beaten:
        return "No winner: no rival has a file of this size."
    sentence = _outcome(best, max(beaten, key=metric.of), metric)
    likest = max(best, *allowed, key=lambda score: score.ssim)
    return sentence if likest is best else f"{sentence} {likest.label} has the best SSIM."


def _outcome(best: Score, rival: Score, metric: Metric) -> str:
    if metric.of(rival) == metric.of(best):
        return f"{best.label} and {rival.label} draw on {metric.label}."
    if math.isinf(best.psnr):
        return f"{best.label} wins: its picture is exact."
    excess = best.bytes / rival.bytes - 1
    caveat = f", with {excess:.0%} more bytes" if excess >= 0.01 else ""
    lead = f"{metric.of(best) - metric.of(rival):.2f} {metric.unit}"
    return f"{best.label} wins on {metric.label}: {lead} over {rival.label}{caveat}."
