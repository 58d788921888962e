"""The `classic` mode against the textbook coder: Mars's exhaustive search of 8×8 blocks."""

from collections.abc import Iterator
from statistics import fmean

from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_least, at_most, markdown, untargeted
from fic.compare.matching import match_peer
from fic.compare.peers import JPEG
from fic.compare.roundtrip import measure_fic
from fic.options import EncodeOptions


def report(corpus: Corpus) -> str:
    return markdown("Classic", "Means over the pictures in gray, with no options.", _rows(corpus))


def _rows(corpus: Corpus) -> Iterator[Row]:
    trips = {sample: measure_fic(sample.pixels, EncodeOptions()) for sample in corpus.gray}
    yield Row("Size", f"{fmean(trip.bpp for trip in trips.values()):.3f} bpp")
    yield Row("PSNR", f"{fmean(trip.psnr for trip in trips.values()):.2f} dB")
    lead = fmean(t.psnr - match_peer(t.original, JPEG, t.size).psnr for t in trips.values())
    yield untargeted("PSNR against JPEG at the nearest size", f"{lead:+.2f} dB", loses=lead < 0)
    samples, note = corpus.recorded("mars8")
    if not samples:
        yield Row("Bytes and PSNR against Mars's exhaustive 8×8", note)
        return
    pairs = [(trips[sample], sample.recorded_curve("mars8")[0]) for sample in samples]
    share = fmean(ours.bpp / mars.bpp for ours, mars in pairs)
    gain = fmean(ours.psnr - mars.score for ours, mars in pairs)
    yield at_most("Bytes against Mars's exhaustive 8×8", share, 0.75, "{:.1%}", note)
    yield at_least("PSNR against the same", gain, 0.5, "{:+.2f} dB", note)
