"""Warm encoding and decoding times, side by side with the peers'."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

import fic
from benchmarks import mars
from benchmarks.corpus import Corpus, Sample, on_all_cores
from benchmarks.curves import setting_near
from benchmarks.release import NAME, Release
from benchmarks.table import markdown, skipped, time_ratio
from benchmarks.timing import THREADS, Measure, seconds_of, shortest, timed
from fic.compare.matching import nearest_setting
from fic.compare.peers import JPEG2000, avif
from fic.options import MODES, EncodeOptions
from fic.picture import Pixels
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
    "`classic` encode": ("classic", False, {}),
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


Measures = Iterator[tuple[str, Measure]]  # by their names in PAIRS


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
        encodes = (
            *_gray_encodes(sample, ours),
            *_peer_encodes(sample, theirs, corpus),
            *_colour_encodes(original, ours, theirs),
            *_release_encodes(sample, original, ours, corpus.release),
        )
        for measures in dict(_decodes(sample, ours, theirs)), dict(encodes):
            for name, time in zip(measures, shortest(*measures.values()), strict=True):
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


def _decodes(sample: Sample, options: dict[str, EncodeOptions], settings: PeerSettings) -> Measures:
    theirs = JPEG2000.encode(sample.pixels, settings.jpeg2000)
    yield "JPEG 2000 decode", timed(JPEG2000.decode, theirs, colour=False)
    files = {mode: sample.file(chosen) for mode, chosen in options.items()}
    for mode, file in files.items():
        yield f"`{mode}` decode", timed(fic.decode, file, threads=THREADS)
    for mode, file in files.items():
        yield f"`{mode}` decode of one round", timed(fic.decode, file, iters=1, threads=THREADS)
        yield f"`{mode}`: a frame of `iterate`", partial(_seconds_a_frame, file)


def _seconds_a_frame(file: bytes) -> float:
    frames: list[Pixels] = []
    return seconds_of(lambda: frames.extend(fic.iterate(file))) / len(frames)


def _gray_encodes(sample: Sample, options: dict[str, EncodeOptions]) -> Measures:
    def encode(mode: str, threads: int = THREADS, **more: float | None) -> Measure:
        return timed(fic.encode, sample.pixels, mode=mode, threads=threads, **more)

    for mode, effort in ("hybrid", 1), ("hybrid", 9), ("adaptive", 9):
        measure = encode(mode, quality=options[mode].quality, effort=effort)
        yield f"`{mode}` encode, effort {effort}", measure
    for mode in TARGETED:
        reached = min(psnr(sample.pixels, sample.decoded(options[mode])), 50)
        yield f"`{mode}` encode to a size", encode(mode, bpp=BPP)
        yield f"`{mode}` encode to a PSNR", encode(mode, psnr=round(reached, 1))
    for mode in "adaptive", "classic":
        yield f"`{mode}` encode on one thread", encode(mode, 1, quality=options[mode].quality)
    for mode, chosen in options.items():
        yield f"`{mode}` encode", encode(mode, quality=chosen.quality)


def _peer_encodes(sample: Sample, settings: PeerSettings, corpus: Corpus) -> Measures:
    for peer in AVIF_6, AVIF_3:
        yield f"{peer.label} encode", timed(peer.encode, sample.pixels, settings.avif)
    if folder := corpus.mars:
        yield SAUPE_FISHER, lambda: mars.run(folder, sample.pixels, settings.mars).seconds
        yield EXHAUSTIVE, lambda: mars.run(folder, sample.pixels, mars.EXHAUSTIVE).seconds


def _colour_encodes(
    sample: Sample, options: dict[str, EncodeOptions], settings: PeerSettings
) -> Measures:
    for mode, chosen in options.items():
        more = {"mode": mode, "quality": chosen.quality, "threads": THREADS}
        yield f"`{mode}` encode in colour", timed(fic.encode, sample.pixels, **more)
    yield f"{AVIF_6.label} encode in colour", timed(AVIF_6.encode, sample.pixels, settings.avif)


def _release_encodes(
    gray: Sample, colour: Sample, options: dict[str, EncodeOptions], release: Release | None
) -> Measures:
    """Yield encodes of ours and of the release's, which has no `tune="eye"` in `adaptive`."""
    for name, (mode, in_colour, more) in AGAINST_RELEASE.items():
        pixels = (colour if in_colour else gray).pixels
        ours = {"mode": mode, "quality": options[mode].quality, "threads": THREADS} | more
        yield name, timed(fic.encode, pixels, **ours)
        if release:
            yield f"{NAME}'s {name}", partial(_release_seconds, release, pixels, ours)


def _release_seconds(release: Release, pixels: Pixels, options: dict[str, Any]) -> float:
    return release.encode(pixels, **options | {"tune": "psnr"}).seconds
