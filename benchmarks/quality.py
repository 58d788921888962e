"""SSIM at equal size, the `quality` scale beside JPEG's, and how high `hybrid` can go."""

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import fmean

import fic
from benchmarks.bdrates import curves
from benchmarks.corpus import Corpus, Sample, on_all_cores
from benchmarks.curves import Codec, Fic, Pillow
from benchmarks.table import Row, markdown, signed
from fic.compare.bdrate import Point
from fic.compare.curves import Ladder
from fic.compare.matching import match_peer
from fic.compare.metrics import PSNR
from fic.compare.peers import JPEG
from fic.compare.scores import SIZE_TOLERANCE
from fic.compare.ssim import ssim
from fic.options import EncodeOptions

METHOD = "`hybrid` at the default effort: means over the pictures in gray, unless stated."
HYBRID = EncodeOptions("hybrid")
SSIM_BPP = (0.125, 0.25, 0.5, 1)
QUALITIES = (50, 75, 90)


def report(corpus: Corpus) -> str:
    rows = *_ssim_rows(corpus), *_scale_rows(corpus), *_ceiling_rows(corpus)
    return markdown("Quality", METHOD, rows)


def _ssim_rows(corpus: Corpus) -> Iterator[Row]:
    for bpp in SSIM_BPP:
        what = f"SSIM at {bpp} bpp"
        found = list(filter(None, on_all_cores(partial(_ssims, bpp), corpus.kodak.gray)))
        if not found:
            yield Row(what, "skipped: the pictures are too small for this rate")
            continue
        ours, jpeg, excess = map(fmean, zip(*found, strict=True))
        size = f"{signed(100 * excess, 0)}% in size" if abs(excess) > SIZE_TOLERANCE else ""
        yield Row(what, f"{ours:.4f} (JPEG, {size or 'at the nearest size'}: {jpeg:.4f})")


def _ssims(bpp: float, sample: Sample) -> tuple[float, float, float] | None:
    """Return fic's SSIM, JPEG's at the nearest size, and by what share that size is larger."""
    if (file := Fic.usual(HYBRID).file(sample, bpp)) is None:
        return None
    jpeg = match_peer(sample.pixels, JPEG, len(file))
    return ssim(sample.pixels, fic.decode(file, threads=1)), jpeg.ssim, jpeg.size / len(file) - 1


def _scale_rows(corpus: Corpus) -> Iterator[Row]:
    for quality in QUALITIES:
        jpeg = Pillow(JPEG._replace(curve=(quality,)), corpus.cache)
        ours, theirs = (_means(each, corpus.kodak.gray) for each in (_hybrid_at(quality), jpeg))
        yield Row(f"`quality` {quality}", f"{ours} (JPEG: {theirs})")


def _ceiling_rows(corpus: Corpus) -> Iterator[Row]:
    for kind, samples in ("gray", corpus.kodak.gray), ("colour", corpus.kodak.colour):
        if samples:
            worst = min(point.score for point in _points(_hybrid_at(100), samples))
            yield Row(f"`quality` 100, {kind}: worst picture", f"{worst:.1f} dB")


def _hybrid_at(quality: float) -> Fic:
    return Fic(HYBRID, Ladder("quality", (quality,)))


def _points(codec: Codec, samples: Sequence[Sample]) -> list[Point]:
    return [point for curve in curves(codec, samples, PSNR).values() for point in curve]


def _means(codec: Codec, samples: Sequence[Sample]) -> str:
    bpp, psnr = map(fmean, zip(*_points(codec, samples), strict=True))
    return f"{psnr:.2f} dB at {bpp:.2f} bpp"
