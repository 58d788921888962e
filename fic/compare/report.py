"""Comparisons as lines of text, and as records for JSON."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import Any

from fic.compare.bdrate import LEAST_OVERLAP
from fic.compare.comparison import Comparison
from fic.compare.contest import SIZE_TOLERANCE, Score, mean_scores, verdict
from fic.compare.curves import rates

HEADINGS = ("codec", "bytes", "ratio", "bpp", "PSNR", "SSIM", "encode", "decode")
ROW = "{:<12} {:>10} {:>8} {:>7} {:>9} {:>7} {:>11} {:>9}"


def record(comparison: Comparison) -> dict[str, Any]:
    results = [{**s._asdict(), "size_matched": s.size_matched} for s in comparison.scores]
    bd_rates = [rate._asdict() for rate in rates(comparison.curves)]
    return {"input": comparison.path, "results": results, "bd_rates": bd_rates}


def picture_lines(comparison: Comparison) -> Iterator[str]:
    height, width, *channels = comparison.shape
    yield f"{comparison.path}: {width}×{height}, {'colour' if channels else 'gray'}"
    yield from _table_lines(comparison.scores)
    yield from _rate_lines([comparison])


def mean_lines(comparisons: Sequence[Comparison]) -> Iterator[str]:
    lossy = [c.scores for c in comparisons if all(math.isfinite(score.psnr) for score in c.scores)]
    exact = len(comparisons) - len(lossy)
    note = f", less {exact} with an exact decode and so no PSNR" if exact else ""
    yield f"Mean of {len(comparisons)} pictures{note}"
    if lossy:
        yield from _table_lines(mean_scores(lossy))
    yield from _rate_lines(comparisons)


def _table_lines(contest: Sequence[Score]) -> Iterator[str]:
    yield ROW.format(*HEADINGS)
    for score in contest:
        yield ROW.format(*_cells(score)) + ("" if score.size_matched else " *")
    for score in contest:
        if not score.size_matched:
            gap = f"{abs(score.size_excess):.0%} {'larger' if score.size_excess > 0 else 'smaller'}"
            yield f"* {score.label} cannot get within {SIZE_TOLERANCE:.0%} of the size ({gap})."
    yield verdict(contest)


def _cells(score: Score) -> tuple[str, ...]:
    return (
        score.label,
        f"{score.bytes:,.0f}",
        f"{score.ratio:.1f}:1",
        f"{score.bpp:.3f}",
        "exact" if math.isinf(score.psnr) else f"{score.psnr:.2f} dB",
        "-" if math.isnan(score.ssim) else f"{score.ssim:.4f}",
        f"{1000 * score.encode_seconds:,.1f} ms",
        f"{1000 * score.decode_seconds:,.1f} ms",
    )


def _rate_lines(comparisons: Sequence[Comparison]) -> Iterator[str]:
    """Give the mean BD-rate of each pair of codecs, over the pictures that have one."""
    pairs: dict[tuple[str, str], list[float]] = {}
    for comparison in comparisons:
        for label, against, percent in rates(comparison.curves):
            pairs.setdefault((label, against), []).extend([] if percent is None else [percent])
    if pairs:
        yield "BD-rate (negative: fic needs fewer bytes at equal PSNR)"
    for (label, against), percents in pairs.items():
        mean = f"{fmean(percents):+.1f}%" if percents else "none"
        left_out = len(comparisons) - len(percents)
        note = f"  ({left_out} left out: the curves share under {LEAST_OVERLAP} dB)"
        yield f"  {label:<12} against {against:<9} {mean:>8}{note if left_out else ''}"
