"""Warm encoding and decoding times, side by side with the peers'."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from statistics import fmean
from typing import NamedTuple

import fic
from benchmarks import mars
from benchmarks.corpus import Corpus, Sample, on_all_cores
from benchmarks.curves import setting_near
from benchmarks.table import markdown, skipped, time_ratio
from benchmarks.timing import THREADS, best_seconds
from fic.compare.matching import nearest_setting
from fic.compare.peers import JPEG2000, avif
from fic.options import MODES, EncodeOptions
from fic.picture.fidelity import psnr

BPP = 0.5
TARGETED = "adaptive", "hybrid"
AVIF_6, AVIF_3 = (avif(speed, tiles=True) for speed in (6, 3))
METHOD = (
    f"Mean times of a picture in gray, warm, with {THREADS} threads allowed to each codec, and"
    f" AVIF's default tiling. The peers are near {BPP} bpp, and AVIF has one `quality` at both"
    " speeds. `classic` has no target, and the other modes have a `quality` that gives {rates}."
)
SAUPE_FISHER, EXHAUSTIVE = "Mars's Saupe–Fisher search", "Mars's exhaustive 8×8 search"
#: What is timed, and what it is held against.
PAIRS = (
    ("`classic` encode", EXHAUSTIVE),
    ("`classic` encode", f"{AVIF_6.label} encode"),
    ("`classic` encode", "`classic` encode on one thread"),
    ("`adaptive` encode", SAUPE_FISHER),
    ("`hybrid` encode", f"{AVIF_6.label} encode"),
    ("`hybrid` encode, effort 1", f"{AVIF_6.label} encode"),
    ("`hybrid` encode, effort 9", f"{AVIF_3.label} encode"),
    *(
        (f"`{mode}` encode to a {target}", f"`{mode}` encode")
        for mode in TARGETED
        for target in ("size", "PSNR")
    ),
    *((f"`{mode}` decode", "JPEG 2000 decode") for mode in MODES),
)


class PeerSettings(NamedTuple):
    """Those that bring one picture near `BPP`."""

    avif: float
    jpeg2000: float
    mars: str | None


def report(corpus: Corpus) -> str:
    samples = corpus.kodak.gray
    options = on_all_cores(_fic_options, samples)
    settings = on_all_cores(partial(peer_settings, corpus=corpus), samples)
    _load_kernels(samples[0])
    seconds: Counter[str] = Counter()
    for sample, ours, theirs in zip(samples, options, settings, strict=True):
        for name, time in *_time_fic(sample, ours), *_time_peers(sample, theirs, corpus):
            seconds[name] += time / len(samples)
    pairs = list(zip(samples, options, strict=True))
    rates = " and ".join(
        f"{fmean(each.bpp(len(each.file(ours[mode]))) for each, ours in pairs):.2f} bpp in `{mode}`"
        for mode in TARGETED
    )
    return markdown("Speed", METHOD.format(rates=rates), _rows(seconds), ("fic", "Against", "Time"))


def peer_settings(sample: Sample, corpus: Corpus) -> PeerSettings:
    size = sample.pixels.size * BPP / 8
    search = corpus.mars and corpus.cache.get(
        (sample.digest, mars.SAUPE_FISHER, mars.THRESHOLDS, size),
        partial(mars.settings_near, corpus.mars, sample.pixels, size),
    )
    near = (setting_near(peer, sample.pixels, size, corpus.cache) for peer in (AVIF_6, JPEG2000))
    return PeerSettings(*near, search)


def _rows(seconds: Counter[str]) -> Iterator[tuple[str, str, str]]:
    for ours, theirs in PAIRS:
        ratio = theirs in seconds and time_ratio(seconds[ours], seconds[theirs])
        yield ours, theirs, ratio or skipped("--mars")


def _fic_options(sample: Sample) -> dict[str, EncodeOptions]:
    """Search at the lowest effort, which is quick and gives much the same sizes."""

    def size_at(mode: str, quality: float) -> int:
        return len(sample.file(EncodeOptions(mode, quality, effort=1)))

    size = sample.pixels.size * BPP / 8
    options = {"classic": EncodeOptions("classic")} | {
        mode: EncodeOptions(mode, nearest_setting(range(1, 101, 3), partial(size_at, mode), size))
        for mode in TARGETED
    }
    for each in options.values():
        sample.file(each)  # now, while all cores may work
    return options


def _load_kernels(sample: Sample) -> None:
    """Effort 9 is so slow that it is timed only once."""
    fic.encode(sample.pixels[:64, :64], mode="hybrid", effort=9)


def _time_fic(sample: Sample, options: dict[str, EncodeOptions]) -> Iterator[tuple[str, float]]:
    def encode(mode: str, threads: int = THREADS, **more: float | None) -> float:
        return best_seconds(fic.encode, sample.pixels, mode=mode, threads=threads, **more)

    for mode, chosen in options.items():
        yield f"`{mode}` encode", encode(mode, quality=chosen.quality)
        yield f"`{mode}` decode", best_seconds(fic.decode, sample.file(chosen), threads=THREADS)
    yield "`classic` encode on one thread", encode("classic", threads=1)
    for effort in 1, 9:
        time = encode("hybrid", quality=options["hybrid"].quality, effort=effort)
        yield f"`hybrid` encode, effort {effort}", time
    for mode in TARGETED:
        reached = min(psnr(sample.pixels, sample.decoded(options[mode])), 50)
        yield f"`{mode}` encode to a size", encode(mode, bpp=BPP)
        yield f"`{mode}` encode to a PSNR", encode(mode, psnr=round(reached, 1))


def _time_peers(
    sample: Sample, settings: PeerSettings, corpus: Corpus
) -> Iterator[tuple[str, float]]:
    for peer in AVIF_6, AVIF_3:
        yield f"{peer.label} encode", best_seconds(peer.encode, sample.pixels, settings.avif)
    file = JPEG2000.encode(sample.pixels, settings.jpeg2000)
    yield "JPEG 2000 decode", best_seconds(JPEG2000.decode, file, colour=False)
    if corpus.mars and settings.mars:
        yield SAUPE_FISHER, mars.run(corpus.mars, sample.pixels, settings.mars).seconds
        yield EXHAUSTIVE, mars.run(corpus.mars, sample.pixels, mars.EXHAUSTIVE).seconds
