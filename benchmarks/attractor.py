"""What optimising the attractor gains: the pure modes against fic 2.0, which fits the collage."""

from collections.abc import Callable, Iterator, Sequence
from statistics import fmean

import numpy as np

import fic
from benchmarks import release
from benchmarks.bdrates import COLUMNS, Comparison
from benchmarks.corpus import Corpus, Sample, on_all_cores
from benchmarks.curves import Fic, Released, label_of
from benchmarks.table import Row, markdown, signed, skipped
from fic.codec import decode_picture
from fic.compare.curves import QUALITY_LADDERS
from fic.compare.metrics import METRICS
from fic.options import DecodeOptions, EncodeOptions
from fic.picture.fidelity import psnr

LADDER = QUALITY_LADDERS["adaptive"]
ADAPTIVE, CLASSIC = EncodeOptions("adaptive"), EncodeOptions("classic")
SIZES = (
    f"Mean BD-rates against {release.NAME} in the same mode, for the PSNR and at effort 5 unless"
    " stated."
)
CHECKS = f"The pictures in gray against {release.NAME}, at each of the same qualities."


def report(corpus: Corpus) -> str:
    title = f"Against {release.NAME}"
    if not corpus.release:
        return markdown(title, SIZES, [Row("All", skipped("--release"))])
    sizes = [each.row() for each in _comparisons(corpus, corpus.release)]
    checks = [
        *_check_rows(corpus, corpus.release, ADAPTIVE, LADDER.values),
        *_check_rows(corpus, corpus.release, CLASSIC, [None]),
    ]
    return "\n\n".join(
        [
            markdown(title, SIZES, sizes, ("Pictures", "fic", "Against", *COLUMNS)),
            markdown("It stays a fractal code", CHECKS, checks),
        ]
    )


def _comparisons(corpus: Corpus, old: release.Release) -> Iterator[Comparison]:
    kodak, photos = corpus.kodak, corpus.photos
    gray, colour = (f"{kodak.name}, gray", kodak.gray), (f"{kodak.name}, colour", kodak.colour)
    by_eye = f"{photos.name}, by SSIMULACRA2", photos.samples
    quick = EncodeOptions("adaptive", effort=1)
    for (pictures, samples), ours, theirs in (
        (gray, ADAPTIVE, ADAPTIVE),
        (colour, ADAPTIVE, ADAPTIVE),
        (gray, quick, ADAPTIVE),
        (gray, quick, quick),
        (gray, EncodeOptions("adaptive", effort=9), ADAPTIVE),
        (by_eye, EncodeOptions("adaptive", tune="eye"), ADAPTIVE),
        (gray, EncodeOptions("hybrid"), EncodeOptions("hybrid")),
        (gray, EncodeOptions("hybrid", effort=9), EncodeOptions("hybrid")),
    ):
        ladder = QUALITY_LADDERS[ours.chosen_mode]
        labels = pictures, label_of(ours), label_of(theirs)
        codecs = Fic(ours, ladder), Released(old, theirs, ladder, corpus.cache)
        yield Comparison(labels, samples, *codecs, METRICS[ours.tune]._replace(hull=False))


def _check_rows(
    corpus: Corpus, old: release.Release, options: EncodeOptions, qualities: Sequence[float | None]
) -> Iterator[Row]:
    codecs = Fic(options, LADDER), Released(old, options, LADDER, corpus.cache)
    cases = [(sample, quality) for sample in corpus.kodak.gray for quality in qualities]

    def measured(measure: Callable[[Sample, bytes], float]) -> np.ndarray:
        """Return a measure of our files, and of theirs."""
        return np.transpose(
            on_all_cores(lambda case: [measure(case[0], c.file(*case)) for c in codecs], cases)
        )

    mode = f"`{options.mode}`"
    ours, theirs = measured(lambda _, file: len(file))
    yield Row(f"{mode}: bytes", f"{signed(100 * (fmean(ours / theirs) - 1))}%")
    for label, smooth in ("PSNR", True), ("PSNR with `smooth=False`", False):
        ours, theirs = measured(
            lambda sample, file, smooth=smooth: psnr(sample.pixels, fic.decode(file, smooth=smooth))
        )
        gains = f"{signed(fmean(ours - theirs), 2)} dB; worst {signed(min(ours - theirs), 2)} dB"
        yield Row(f"{mode}: {label}", gains)
    ours, theirs = measured(lambda _, file: decode_picture(file, DecodeOptions()).iterations)
    yield Row(f"{mode}: rounds of a decode", f"{fmean(ours):.1f}, against {fmean(theirs):.1f}")
    yield Row(f"{mode}: most levels between two seeds", f"{max(measured(_seed_gap)[0]):.0f}")


def _seed_gap(_: Sample, file: bytes) -> float:
    decodes = [fic.decode(file, seed=seed) for seed in ("black", "white", "noise")]
    return float(np.ptp(decodes, axis=0).max())
