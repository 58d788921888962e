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
from benchmarks.release import NAME, Release
from benchmarks.table import markdown, skipped, time_ratio
from benchmarks.timing import THREADS, best_seconds, shortest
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
#: Encodes that are held against the release's: the mode, whether in colour, and more options.
AGAINST_RELEASE = {
    "default encode": (None, False, {}),
    "`adaptive` encode": ("adaptive", False, {}),
    "`adaptive` encode in colour": ("adaptive", True, {}),
    "`adaptive` encode, effort 1": ("adaptive", False, {"effort": 1}),
    "`adaptive` encode in colour, for the eye": ("adaptive", True, {"tune": "eye"}),
}
#: What is timed, and what it is held against.
PAIRS = (
    ("`classic` encode", EXHAUSTIVE),
    ("`classic` encode", f"{AVIF_6.label} encode"),
    ("`classic` encode", "`classic` encode on one thread"),
    ("`classic` encode on one thread", EXHAUSTIVE),
    ("`adaptive` encode", SAUPE_FISHER),
    ("`adaptive` encode on one thread", SAUPE_FISHER),
    ("`adaptive` encode", "`adaptive` encode on one thread"),
    ("`adaptive` encode, effort 9", f"{AVIF_3.label} encode"),
    ("`hybrid` encode", f"{AVIF_6.label} encode"),
    ("`hybrid` encode, effort 1", f"{AVIF_6.label} encode"),
    ("`hybrid` encode, effort 9", f"{AVIF_3.label} encode"),
    *(
        (f"`{mode}` encode to a {target}", f"`{mode}` encode")
        for mode in TARGETED
        for target in ("size", "PSNR")
    ),
    *((f"`{mode}` decode", "JPEG 2000 decode") for mode in MODES),
    *((f"`{mode}`: a frame of `iterate`", f"`{mode}` decode of one round") for mode in MODES),
    *((f"`{mode}` encode in colour", f"{AVIF_6.label} encode in colour") for mode in MODES),
    *((name, f"{NAME}'s {name}") for name in AGAINST_RELEASE),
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
    _load_kernels(corpus.kodak.samples[0], corpus.release)
    seconds: Counter[str] = Counter()
    for sample, original, ours, theirs in zip(
        samples, corpus.kodak.samples, options, settings, strict=True
    ):
        for name, time in (
            *_time_fic(sample, ours),
            *_time_peers(sample, theirs, corpus),
            *_time_colour(original, ours, theirs),
            *_time_release(sample, original, ours, corpus.release),
        ):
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
        yield ours, theirs, ratio or skipped("--release" if NAME in theirs else "--mars")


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


def _load_kernels(sample: Sample, release: Release | None) -> None:
    """Slow encodes are timed only once."""
    corner = sample.pixels[:64, :64]
    fic.encode(corner, mode="hybrid", effort=9)
    fic.encode(corner, mode="adaptive", tune="eye")
    for mode in ("classic", "adaptive") if release else ():
        release.encode(corner, mode=mode)


def _time_fic(sample: Sample, options: dict[str, EncodeOptions]) -> Iterator[tuple[str, float]]:
    def encode(mode: str, threads: int = THREADS, **more: float | None) -> float:
        return best_seconds(fic.encode, sample.pixels, mode=mode, threads=threads, **more)

    for mode, chosen in options.items():
        if mode != "adaptive":  # see `_time_release`
            yield f"`{mode}` encode", encode(mode, quality=chosen.quality)
        yield from _time_frames(mode, sample.file(chosen))
        yield f"`{mode}` decode", best_seconds(fic.decode, sample.file(chosen), threads=THREADS)
    yield "`classic` encode on one thread", encode("classic", threads=1)
    yield (
        "`adaptive` encode on one thread",
        encode("adaptive", 1, quality=options["adaptive"].quality),
    )
    for mode, effort in ("hybrid", 1), ("hybrid", 9), ("adaptive", 9):
        time = encode(mode, quality=options[mode].quality, effort=effort)
        yield f"`{mode}` encode, effort {effort}", time
    for mode in TARGETED:
        reached = min(psnr(sample.pixels, sample.decoded(options[mode])), 50)
        yield f"`{mode}` encode to a size", encode(mode, bpp=BPP)
        yield f"`{mode}` encode to a PSNR", encode(mode, psnr=round(reached, 1))


def _time_frames(mode: str, file: bytes) -> Iterator[tuple[str, float]]:
    frames = sum(1 for _ in fic.iterate(file))
    yield f"`{mode}`: a frame of `iterate`", best_seconds(lambda: list(fic.iterate(file))) / frames
    yield f"`{mode}` decode of one round", best_seconds(fic.decode, file, iters=1, threads=THREADS)


def _time_colour(
    sample: Sample, options: dict[str, EncodeOptions], settings: PeerSettings
) -> Iterator[tuple[str, float]]:
    for mode in "classic", "hybrid":  # see `_time_release`
        more = {"mode": mode, "quality": options[mode].quality, "threads": THREADS}
        yield f"`{mode}` encode in colour", best_seconds(fic.encode, sample.pixels, **more)
    time = best_seconds(AVIF_6.encode, sample.pixels, settings.avif)
    yield f"{AVIF_6.label} encode in colour", time


def _time_release(
    gray: Sample, colour: Sample, options: dict[str, EncodeOptions], release: Release | None
) -> Iterator[tuple[str, float]]:
    """Time each encode right beside the release's. That has no `tune="eye"` in `adaptive`."""
    for name, (mode, in_colour, more) in AGAINST_RELEASE.items():
        pixels = (colour if in_colour else gray).pixels
        ours = {"mode": mode, "quality": mode and options[mode].quality, "threads": THREADS} | more
        yield name, best_seconds(fic.encode, pixels, **ours)
        if release:
            theirs = ours | {"tune": "psnr"}
            yield (
                f"{NAME}'s {name}",
                shortest(lambda p=pixels, o=theirs: release.encode(p, **o).seconds),
            )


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
