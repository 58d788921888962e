"""Warm encoding and decoding times, side by side with the peers'."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from PIL import AvifImagePlugin

import fic
from benchmarks import mars
from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_least, at_most, markdown
from benchmarks.timing import best_seconds
from fic.compare.matching import nearest_setting
from fic.compare.peers import AVIF, JPEG2000, Peer
from fic.compare.roundtrip import measure_fic
from fic.options import MODES, EncodeOptions
from fic.picture import Pixels

THREADS = 2
BPP = 0.5
TARGETED = "adaptive", "hybrid"
METHOD = (
    f"Total time over the pictures in gray, warm, with {THREADS} threads allowed to each codec."
    f" The peers, `adaptive` and `hybrid` are near {BPP} bpp."
)
#: What is timed, what it is held against, and the most that their ratio may be.
SLOWDOWNS = (
    ("`classic` encode", "AVIF encode", 2.5),
    ("`adaptive` encode", "Mars's Saupe–Fisher search", 0.5),
    ("`hybrid` encode", "AVIF encode", 8),
    ("`hybrid` encode at effort 1", "AVIF encode", 2),
    *(
        (f"`{mode}` encode to a {target}", f"`{mode}` encode", 2.5)
        for mode in TARGETED
        for target in ("size", "PSNR")
    ),
    *((f"`{mode}` decode", "JPEG 2000 decode", 3) for mode in MODES),
)
#: The same, but with the least that the second may take as a multiple of the first.
SPEEDUPS = (
    ("`classic` encode", "Mars's exhaustive 8×8 search", 15),
    ("`classic` encode", "itself on one thread", 1.6),
)
NO_MARS = "skipped: no `--mars` folder was given"


def report(corpus: Corpus) -> str:
    AvifImagePlugin.DEFAULT_MAX_THREADS = THREADS
    seconds: Counter[str] = Counter()
    for sample in corpus.gray:
        seconds.update(dict(_time_fic(sample.pixels)))
        seconds.update(dict(_time_peers(sample.pixels, corpus.mars)))
    return markdown("Speed", METHOD, _rows(seconds))


def _rows(seconds: Counter[str]) -> Iterator[Row]:
    for ours, theirs, limit in (*SLOWDOWNS, *SPEEDUPS):
        what = f"{ours} against {theirs}"
        note = f"{seconds[ours]:.3f} s against {seconds[theirs]:.3f} s"
        if theirs not in seconds:
            yield Row(what, NO_MARS)
        elif (ours, theirs, limit) in SLOWDOWNS:
            yield at_most(what, seconds[ours] / seconds[theirs], limit, "{:.2f}× the time", note)
        else:
            yield at_least(what, seconds[theirs] / seconds[ours], limit, "{:.2f}× as fast", note)


def _time_fic(pixels: Pixels) -> Iterator[tuple[str, float]]:
    def encode(threads: int = THREADS, **options: object) -> float:
        return best_seconds(fic.encode, pixels, threads=threads, **options)

    qualities = {mode: _quality_near_rate(pixels, mode) for mode in TARGETED}
    trips = {}
    for mode in MODES:
        trips[mode] = measure_fic(pixels, EncodeOptions(mode, qualities.get(mode), threads=THREADS))
        yield f"`{mode}` encode", encode(mode=mode, quality=qualities.get(mode))
        yield f"`{mode}` decode", best_seconds(fic.decode, trips[mode].data, threads=THREADS)
    yield "itself on one thread", encode(threads=1)
    yield "`hybrid` encode at effort 1", encode(quality=qualities["hybrid"], effort=1)
    for mode in TARGETED:
        yield f"`{mode}` encode to a size", encode(mode=mode, bpp=BPP)
        yield f"`{mode}` encode to a PSNR", encode(mode=mode, psnr=round(trips[mode].psnr, 1))


def _time_peers(pixels: Pixels, mars_folder: Path | None) -> Iterator[tuple[str, float]]:
    size = pixels.size * BPP / 8

    def setting(peer: Peer) -> float:
        return nearest_setting(peer.settings, lambda s: len(peer.encode(pixels, s)), size)

    yield "AVIF encode", best_seconds(AVIF.encode, pixels, setting(AVIF))
    file = JPEG2000.encode(pixels, setting(JPEG2000))
    yield "JPEG 2000 decode", best_seconds(JPEG2000.decode, file, colour=False)
    if mars_folder:
        yield "Mars's Saupe–Fisher search", mars.run_near(mars_folder, pixels, size).seconds
        yield "Mars's exhaustive 8×8 search", mars.run(mars_folder, pixels, mars.EXHAUSTIVE).seconds


def _quality_near_rate(pixels: Pixels, mode: str) -> float:
    """Search at the lowest effort, which is quick and gives much the same sizes."""

    def size_at(quality: float) -> int:
        return len(fic.encode(pixels, mode=mode, quality=quality, effort=1))

    return nearest_setting(range(1, 101, 3), size_at, pixels.size * BPP / 8)
