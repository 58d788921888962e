"""SSIM at equal size, the `quality` scale beside JPEG's, and how high `hybrid` can go."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_least, markdown
from fic.compare.contest import SIZE_TOLERANCE, match_peer
from fic.compare.peers import JPEG
from fic.compare.trial import Trial, try_fic, try_peer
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
        jpegs = [match_peer(trial.original, JPEG, trial.size) for trial in ours]
        excess = fmean(jpeg.size / trial.size - 1 for trial, jpeg in zip(ours, jpegs, strict=True))
        note = f"JPEG's files are {excess:+.0%} in size" if abs(excess) > SIZE_TOLERANCE else ""
        ssims = (fmean(trial.ssim for trial in trials) for trials in (ours, jpegs))
        yield at_least(what, *ssims, "{:.4f}", note)


def _scale_rows(corpus: Corpus) -> Iterator[Row]:
    for quality in QUALITIES:
        ours = [try_fic(sample.pixels, EncodeOptions(quality=quality)) for sample in corpus.gray]
        jpegs = [try_peer(sample.pixels, JPEG, quality) for sample in corpus.gray]
        yield Row(f"`quality` {quality}", f"{_means(ours)} (JPEG: {_means(jpegs)})")


def _ceiling_rows(corpus: Corpus) -> Iterator[Row]:
    for kind, samples, least in ("gray", corpus.gray, 45), ("colour", corpus.colour, 42):
        if samples:
            best = [try_fic(sample.pixels, EncodeOptions(quality=100)).psnr for sample in samples]
            yield at_least(f"`quality` 100, {kind}: worst picture", min(best), least, "{:.1f} dB")


def _means(trials: Sequence[Trial]) -> str:
    return f"{fmean(t.psnr for t in trials):.2f} dB at {fmean(t.bpp for t in trials):.2f} bpp"
