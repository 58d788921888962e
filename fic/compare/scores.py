"""The table of several codecs at one file size, and which of them is best."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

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
    encode_seconds: float
    decode_seconds: float
    size_excess: float  # over the first entry's size, as a share of it; negative if smaller

    @property
    def size_matched(self) -> bool:
        return abs(self.size_excess) <= SIZE_TOLERANCE


def scores(trips: Sequence[RoundTrip]) -> list[Score]:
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


def verdict(table: Sequence[Score]) -> str:
    """Say who wins. No codec wins with a file that is too large, or loses with one too small."""
    allowed = [score for score in table if score.size_excess <= SIZE_TOLERANCE]
    best = max(allowed, key=lambda score: (score.psnr, -score.bytes))
    beaten = [
        score
        for score in table
        if score.codec != best.codec
        and score.psnr <= best.psnr
        and score.size_excess >= -SIZE_TOLERANCE
    ]
    if not beaten:
        return "No winner: no rival has a file of this size."
    sentence = _outcome(best, max(beaten, key=lambda score: score.psnr))
    likest = max(best, *allowed, key=lambda score: score.ssim)
    return sentence if likest is best else f"{sentence} {likest.label} has the best SSIM."


def _outcome(best: Score, rival: Score) -> str:
    if rival.psnr == best.psnr:
        return f"{best.label} and {rival.label} draw on PSNR."
    if math.isinf(best.psnr):
        return f"{best.label} wins: its picture is exact."
    excess = best.bytes / rival.bytes - 1
    caveat = f", with {excess:.0%} more bytes" if excess >= 0.01 else ""
    return f"{best.label} wins on PSNR: {best.psnr - rival.psnr:.2f} dB over {rival.label}{caveat}."
