"""The `classic` mode against the textbook coder: Mars's exhaustive search of 8×8 blocks."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks.corpus import Corpus, Sample, on_all_cores
from benchmarks.curves import RECORDS, Recorded
from benchmarks.table import Row, markdown, signed
from fic.compare.bdrate import Point
from fic.compare.matching import match_peer
from fic.compare.peers import JPEG
from fic.options import EncodeOptions
from fic.picture.fidelity import psnr

OPTIONS = EncodeOptions()
MARS = Recorded("mars8")


def report(corpus: Corpus) -> str:
    return markdown("Classic", "Means over the pictures in gray, with no options.", _rows(corpus))


def _rows(corpus: Corpus) -> Iterator[Row]:
    samples = corpus.kodak.gray
    ours = dict(zip(samples, on_all_cores(_point, samples), strict=True))
    yield Row("Size", f"{fmean(point.bpp for point in ours.values()):.3f} bpp")
    yield Row("PSNR", f"{fmean(point.score for point in ours.values()):.2f} dB")
    lead = fmean(
        ours[each].score - match_peer(each.pixels, JPEG, len(each.file(OPTIONS))).psnr
        for each in samples
    )
    yield Row("PSNR against JPEG at the nearest size", f"{signed(lead, 2)} dB")
    what = "Against Mars's exhaustive 8×8"
    pairs = [(ours[sample], mars) for sample in samples for mars in MARS.curve(sample)]
    if not pairs:
        yield Row(what, f"skipped: none of the pictures is in `{RECORDS.name}`")
        return
    share = fmean(point.bpp / mars.bpp for point, mars in pairs)
    gain = fmean(point.score - mars.score for point, mars in pairs)
    note = f" ({len(pairs)} of {len(samples)} pictures)" if len(pairs) < len(samples) else ""
    yield Row(what, f"{share:.1%} of its bytes, and {signed(gain, 2)} dB{note}")


def _point(sample: Sample) -> Point:
    size = len(sample.file(OPTIONS))
    return Point(sample.bpp(size), psnr(sample.pixels, sample.decoded(OPTIONS)))
