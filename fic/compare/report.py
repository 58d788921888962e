"""Evaluations as lines of text, and as records for JSON."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import Any

from fic.compare.bdrate import LEAST_OVERLAP
from fic.compare.curves import rates
from fic.compare.evaluation import Evaluation
from fic.compare.scores import SIZE_TOLERANCE, Score, mean_scores, verdict

HEADINGS = ("codec", "bytes", "ratio", "bpp", "PSNR", "SSIM", "encode", "decode")
ROW = "{:<12} {:>10} {:>8} {:>7} {:>9} {:>7} {:>11} {:>9}"


def record(evaluation: Evaluation) -> dict[str, Any]:
    results = [{**s._asdict(), "size_matched": s.size_matched} for s in evaluation.scores]
    bd_rates = [rate._asdict() for rate in rates(evaluation.curves)]
    return {"input": evaluation.path, "results": results, "bd_rates": bd_rates}


def picture_lines(evaluation: Evaluation) -> Iterator[str]:
    height, width, *channels = evaluation.shape
    yield f"{evaluation.path}: {width}×{height}, {'colour' if channels else 'gray'}"
    yield from _table_lines(evaluation.scores)
    yield from _rate_lines([evaluation])


def mean_lines(evaluations: Sequence[Evaluation]) -> Iterator[str]:
    lossy = [e.scores for e in evaluations if all(math.isfinite(score.psnr) for score in e.scores)]
    exact = len(evaluations) - len(lossy)
    note = f", less {exact} with an exact decode and so no PSNR" if exact else ""
    yield f"Mean of {len(evaluations)} pictures{note}"
    if lossy:
        yield from _table_lines(mean_scores(lossy))
    yield from _rate_lines(evaluations)


def _table_lines(table: Sequence[Score]) -> Iterator[str]:
    yield ROW.format(*HEADINGS)
    for score in table:
        yield ROW.format(*_cells(score)) + ("" if score.size_matched else " *")
    for score in table:
        if not score.size_matched:
            gap = f"{abs(score.size_excess):.0%} {'larger' if score.size_excess > 0 else 'smaller'}"
            yield f"* {score.label} cannot get within {SIZE_TOLERANCE:.0%} of the size ({gap})."
    yield verdict(table)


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


def _rate_lines(evaluations: Sequence[Evaluation]) -> Iterator[str]:
    """Give the mean BD-rate of each pair of codecs, over the pictures that have one."""
    pairs: dict[tuple[str, str], list[float]] = {}
    for evaluation in evaluations:
        for label, against, percent in rates(evaluation.curves):
            pairs.setdefault((label, against), []).extend([] if percent is None else [percent])
    if pairs:
        yield "BD-rate (negative: fic needs fewer bytes at equal PSNR)"
    for (label, against), percents in pairs.items():
        mean = f"{fmean(percents):+.1f}%" if percents else "none"
        left_out = len(evaluations) - len(percents)
        note = f"  ({left_out} left out: the curves share under {LEAST_OVERLAP} dB)"
        yield f"  {label:<12} against {against:<9} {mean:>8}{note if left_out else ''}"
