"""Several codecs at one file size, and who wins."""

import bisect
import functools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from fic.compare.peers import Peer
from fic.compare.trial import Trial, pixel_count, try_fic, try_peer
from fic.errors import FicError
from fic.options import EncodeOptions
from fic.picture import Pixels
from fic.picture.notices import Warn

SIZE_TOLERANCE = 0.1


class Score(NamedTuple):
    """The figures of a trial, or their means over several pictures."""

    codec: str
    mode: str | None
    label: str
    bytes: float
    ratio: float
    bpp: float
    psnr: float
    ssim: float
    encode_seconds: float
    decode_seconds: float
    size_excess: float  # over the first entry's size, as a share of it; negative if smaller

    @property
    def size_matched(self) -> bool:
        return abs(self.size_excess) <= SIZE_TOLERANCE


def hold_contest(
    pixels: Pixels,
    options: EncodeOptions,
    other_modes: Sequence[str],
    peers: Sequence[Peer],
    warn: Warn,
) -> Iterator[Trial]:
    """Try fic with `options`, then its other modes and the peers at the size that it reached."""
    first = try_fic(pixels, options)
    yield first
    bpp = 8 * (first.size + 0.5) / pixel_count(pixels)  # so that rounding costs no byte
    for mode in other_modes:
        try:
            yield try_fic(pixels, replace(options, mode=mode, bpp=bpp))
        except FicError as error:
            warn(f"fic {mode} is left out: {error}")
    for peer in peers:
        try:
            yield match_peer(pixels, peer, first.size)
        except FicError as error:
            warn(f"{peer.label} is left out: {error}")


def match_peer(pixels: Pixels, peer: Peer, size: float) -> Trial:
    """Try a peer at the setting whose file is nearest to `size` bytes."""
    setting = nearest_setting(peer.settings, lambda s: len(peer.encode(pixels, s)), size)
    return try_peer(pixels, peer, setting)


def nearest_setting(
    settings: Sequence[float], size_at: Callable[[float], float], size: float
) -> float:
    """Bisect settings, along which `size_at` rises, for the one that comes nearest to `size`."""
    size_at = functools.cache(size_at)
    above = bisect.bisect_left(settings, size, key=size_at)
    return min(settings[max(above - 1, 0) : above + 1], key=lambda s: abs(size_at(s) - size))


def scores(trials: Sequence[Trial]) -> list[Score]:
    return [
        Score(
            codec=trial.codec,
            mode=trial.mode,
            label=trial.label,
            bytes=trial.size,
            ratio=trial.ratio,
            bpp=trial.bpp,
            psnr=trial.psnr,
            ssim=trial.ssim,
            encode_seconds=trial.encode_seconds,
            decode_seconds=trial.decode_seconds,
            size_excess=trial.size / trials[0].size - 1,
        )
        for trial in trials
    ]


def mean_scores(contests: Sequence[Sequence[Score]]) -> list[Score]:
    """Average each codec that took part in every contest."""
    means = []
    for codec, mode, label, *_ in contests[0]:
        figures = [score[3:] for contest in contests for score in contest if score.label == label]
        if len(figures) == len(contests):
            means.append(Score(codec, mode, label, *map(fmean, zip(*figures, strict=True))))
    return means


def verdict(contest: Sequence[Score]) -> str:
    """Say who wins. No codec wins with a file that is too large, or loses with one too small."""
    allowed = [score for score in contest if score.size_excess <= SIZE_TOLERANCE]
    best = max(allowed, key=lambda score: (score.psnr, -score.bytes))
    beaten = [
        score
        for score in contest
        if score.codec != best.codec
        and score.psnr <= best.psnr
        and score.size_excess >= -SIZE_TOLERANCE
    ]
    if not beaten:
        return "No winner: no rival has a file of this size."
    sentence = _outcome(best, max(beaten, key=lambda score: score.psnr))
    likest = max(best, *allowed, key=lambda score: score.ssim)
    return sentence if likest is best else f"{sentence} {likest.label} has the best SSIM."


def _outcome(best: Score, rival: Score) -> str:
    if rival.psnr == best.psnr:
        return f"{best.label} and {rival.label} draw on PSNR."
    if math.isinf(best.psnr):
        return f"{best.label} wins: its picture is exact."
    excess = best.bytes / rival.bytes - 1
    caveat = f", with {excess:.0%} more bytes" if excess >= 0.01 else ""
    return f"{best.label} wins on PSNR: {best.psnr - rival.psnr:.2f} dB over {rival.label}{caveat}."
