"""SSIM at equal size, the `quality` scale beside JPEG's, and how high `hybrid` can go."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_least, markdown
from fic.compare.matching import match_peer
from fic.compare.peers import JPEG
from fic.compare.roundtrip import RoundTrip, measure_fic, measure_peer
from fic.compare.scores import SIZE_TOLERANCE
from fic.options import EncodeOptions

METHOD = "`hybrid` at the default effort: means over the pictures in gray, unless stated."
SSIM_BPP = (0.125, 0.25, 0.5, 1)
QUALITIES = (50, 75, 90)


def report(corpus: Corpus) -> str:
    rows = *_ssim_rows(corpus), *_scale_rows(corpus), *_ceiling_rows(corpus)
    return markdown("Quality", METHOD, rows)


def _ssim_rows(corpus: Corpus) -> Iterator[Row]:
    for bpp in SSIM_BPP:
        what = f"SSIM at {bpp} bpp, with JPEG's at the nearest size as the target"
        ours = corpus.trials_at("hybrid", bpp)
        if not ours:
            yield Row(what, "skipped: the pictures are too small for this rate")
            continue
        jpegs = [match_peer(trip.original, JPEG, trip.size) for trip in ours]
        excess = fmean(jpeg.size / trip.size - 1 for trip, jpeg in zip(ours, jpegs, strict=True))
        note = f"JPEG's files are {excess:+.0%} in size" if abs(excess) > SIZE_TOLERANCE else ""
        ssims = (fmean(trip.ssim for trip in trips) for trips in (ours, jpegs))
        yield at_least(what, *ssims, "{:.4f}", note)


def _scale_rows(corpus: Corpus) -> Iterator[Row]:
    for quality in QUALITIES:
        ours = [
            measure_fic(sample.pixels, EncodeOptions(quality=quality)) for sample in corpus.gray
        ]
        jpegs = [measure_peer(sample.pixels, JPEG, quality) for sample in corpus.gray]
        yield Row(f"`quality` {quality}", f"{_means(ours)} (JPEG: {_means(jpegs)})")


def _ceiling_rows(corpus: Corpus) -> Iterator[Row]:
    for kind, samples, least in ("gray", corpus.gray, 45), ("colour", corpus.colour, 42):
        if samples:
            best = [
                measure_fic(sample.pixels, EncodeOptions(quality=100)).psnr for sample in samples
            ]
            yield at_least(f"`quality` 100, {kind}: worst picture", min(best), least, "{:.1f} dB")


def _means(trips: Sequence[RoundTrip]) -> str:
    return f"{fmean(t.psnr for t in trips):.2f} dB at {fmean(t.bpp for t in trips):.2f} bpp"
