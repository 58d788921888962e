"""Evaluations as lines of text, and as records for JSON."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import Any

from fic.compare.bdrate import LEAST_OVERLAP
from fic.compare.evaluation import Evaluation
from fic.compare.metrics import SSIMULACRA2, Metric
from fic.compare.peers import Peer
from fic.compare.scores import SIZE_TOLERANCE, Score, mean_scores, verdict

WIDTHS = {
    "bytes": 10,
    "ratio": 8,
    "bpp": 7,
    "PSNR": 9,
    "SSIM": 7,
    SSIMULACRA2.label: 12,
    "encode": 11,
    "decode": 9,
}


def record(evaluation: Evaluation, peers: Sequence[Peer]) -> dict[str, Any]:
    """Give a peer's preset a key of its own, so that programs find its label unchanged."""
    names = {peer.name: {"label": peer.codec, "preset": peer.preset or None} for peer in peers}
    results = [
        {**s._asdict(), "size_matched": s.size_matched, "preset": None, **names.get(s.codec, {})}
        for s in evaluation.scores
    ]
    bd_rates = [
        {"label": label, "against": peer.codec, "preset": peer.preset or None, "percent": percent}
        for label, peer, percent in evaluation.rates
    ]
    return {
        "input": evaluation.path,
        "metric": evaluation.metric.name,
        "results": results,
        "bd_rates": bd_rates,
    }


def picture_lines(evaluation: Evaluation) -> Iterator[str]:
    height, width, *channels = evaluation.shape
    yield f"{evaluation.path}: {width}×{height}, {'colour' if channels else 'gray'}"
    yield from _table_lines(evaluation.scores, evaluation.metric)
    yield from _rate_lines([evaluation])


def mean_lines(evaluations: Sequence[Evaluation]) -> Iterator[str]:
    lossy = [e.scores for e in evaluations if all(math.isfinite(score.psnr) for score in e.scores)]
    exact = len(evaluations) - len(lossy)
    note = f", less {exact} with an exact decode and so no PSNR" if exact else ""
    yield f"Mean of {len(evaluations)} pictures{note}"
    if lossy:
        yield from _table_lines(mean_scores(lossy), evaluations[0].metric)
    yield from _rate_lines(evaluations)


def _table_lines(table: Sequence[Score], metric: Metric) -> Iterator[str]:
    columns = [name for name in WIDTHS if name != SSIMULACRA2.label or metric == SSIMULACRA2]
    label_width = max(len(score.label) for score in table)

    def line(label: str, cells: dict[str, str]) -> str:
        return " ".join([label.ljust(label_width), *(cells[c].rjust(WIDTHS[c]) for c in columns)])

    yield line("codec", {name: name for name in columns})
    for score in table:
        yield line(score.label, _cells(score)) + ("" if score.size_matched else " *")
    for score in table:
        if not score.size_matched:
            gap = f"{abs(score.size_excess):.0%} {'larger' if score.size_excess > 0 else 'smaller'}"
            verb = "is not" if score.codec == "fic" else "cannot get"
            yield f"* {score.label} {verb} within {SIZE_TOLERANCE:.0%} of the size ({gap})."
    yield verdict(table, metric)


def _cells(score: Score) -> dict[str, str]:
    return {
        "bytes": f"{score.bytes:,.0f}",
        "ratio": f"{score.ratio:.1f}:1",
        "bpp": f"{score.bpp:.3f}",
        "PSNR": "exact" if math.isinf(score.psnr) else f"{score.psnr:.2f} dB",
        "SSIM": "-" if math.isnan(score.ssim) else f"{score.ssim:.4f}",
        SSIMULACRA2.label: "-" if math.isnan(score.ssimulacra2) else f"{score.ssimulacra2:.2f}",
        "encode": _milliseconds(score.encode_seconds),
        "decode": _milliseconds(score.decode_seconds),
    }


def _milliseconds(seconds: float) -> str:
    return "-" if math.isnan(seconds) else f"{1000 * seconds:,.1f} ms"


def _rate_lines(evaluations: Sequence[Evaluation]) -> Iterator[str]:
    """Give the mean BD-rate of each pair of codecs, over the pictures that have one."""
    pairs: dict[tuple[str, str], list[float]] = {}
    for evaluation in evaluations:
        for label, peer, percent in evaluation.rates:
            pairs.setdefault((label, peer.label), []).extend([] if percent is None else [percent])
    metric = evaluations[0].metric
    if pairs:
        yield f"BD-rate (negative: fic needs fewer bytes at equal {metric.label})"
    for (label, against), percents in pairs.items():
        mean = f"{fmean(percents):+.1f}%" if percents else "none"
        left_out = len(evaluations) - len(percents)
        note = f"  ({left_out} left out: the curves share under {LEAST_OVERLAP} {metric.unit})"
        yield f"  {label:<12} against {against:<15} {mean:>8}{note if left_out else ''}"
