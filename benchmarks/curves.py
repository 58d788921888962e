"""The codecs whose curves are compared. Each has settings, and gives a point at each of them."""

import csv
import functools
from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple, Protocol

from PIL import features

import fic
from benchmarks.cache import Cache, digest
from benchmarks.corpus import Sample
from benchmarks.release import NAME, Release
from fic.compare import extra
from fic.compare.bdrate import Point
from fic.compare.curves import LADDERS, Ladder
from fic.compare.matching import nearest_setting
from fic.compare.metrics import PSNR, Metric, ssimulacra2
from fic.compare.peers import Peer
from fic.compare.roundtrip import measure_peer
from fic.errors import FicError
from fic.options import DEFAULT_EFFORT, EncodeOptions
from fic.picture import Pixels
from fic.picture.fidelity import psnr

RECORDS = Path(__file__).with_name("kodak-gray.csv")


class Codec(Protocol):
    def settings(self, sample: Sample) -> Sequence[float]: ...

    def point(self, sample: Sample, setting: float, metric: Metric) -> Point | None: ...


class Fic(NamedTuple):
    """fic with options that have no target, on a ladder of targets."""

    options: EncodeOptions
    ladder: Ladder

    @classmethod
    def usual(cls, options: EncodeOptions) -> "Fic":
        return cls(options, LADDERS[options.chosen_mode])

    def settings(self, sample: Sample) -> Sequence[float]:
        return self.ladder.values

    def file(self, sample: Sample, setting: float | None) -> bytes | None:
        """Return None for a size below the picture's smallest file."""
        try:
            return sample.file(self._at(setting))
        except FicError:
            if self.ladder.target != "bpp":
                raise
            return None

    def point(self, sample: Sample, setting: float, metric: Metric) -> Point | None:
        data = self.file(sample, setting)
        return None if data is None else _point(sample, data, metric)

    def _at(self, setting: float | None) -> EncodeOptions:
        return replace(self.options, **{self.ladder.target: setting})


class Pillow(NamedTuple):
    """One of the codecs that Pillow runs."""

    peer: Peer
    cache: Cache

    def settings(self, sample: Sample) -> Sequence[float]:
        return self.peer.curve

    def point(self, sample: Sample, setting: float, metric: Metric) -> Point:
        options = self.peer.options(setting, sample.pixels.ndim == 3)
        key = sample.digest, _build_of(self.peer), options, _build_of_metric(metric)
        return Point(
            *self.cache.get(
                key, lambda: measure_peer(sample.pixels, self.peer, setting).point(metric)
            )
        )


class Released(NamedTuple):
    """The same as `Fic`, for the release. Its files are decoded by this fic."""

    release: Release
    options: EncodeOptions
    ladder: Ladder
    cache: Cache

    def settings(self, sample: Sample) -> Sequence[float]:
        return self.ladder.values

    def file(self, sample: Sample, setting: float | None) -> bytes:
        options = {"mode": self.options.mode, "effort": self.options.effort}
        options |= {self.ladder.target: setting, "threads": 1}
        text = self.cache.get(
            (sample.digest, NAME, options),
            lambda: self.release.encode(sample.pixels, **options).data.hex(),
        )
        return bytes.fromhex(text)

    def point(self, sample: Sample, setting: float, metric: Metric) -> Point:
        return _point(sample, self.file(sample, setting), metric)


class Recorded(NamedTuple):
    """A fractal codec whose points are in `RECORDS`. Its settings are their numbers."""

    name: str

    def curve(self, sample: Sample) -> list[Point]:
        with RECORDS.open(newline="") as file:
            return [
                Point(sample.bpp(int(row["bytes"])), float(row["psnr"]))
                for row in csv.DictReader(file)
                if (row["picture"], row["codec"]) == (sample.name, self.name)
            ]

    def settings(self, sample: Sample) -> Sequence[float]:
        return range(len(self.curve(sample)))

    def point(self, sample: Sample, setting: float, metric: Metric) -> Point:
        return self.curve(sample)[int(setting)]


def setting_near(peer: Peer, pixels: Pixels, size: float, cache: Cache) -> float:
    """Return the setting at which a peer's file is nearest to `size` bytes."""
    picture = digest(pixels)

    def size_at(setting: float) -> int:
        key = picture, _build_of(peer), peer.options(setting, pixels.ndim == 3), "bytes"
        return cache.get(key, lambda: len(peer.encode(pixels, setting)))

    return nearest_setting(peer.settings, size_at, size)


def label_of(options: EncodeOptions) -> str:
    effort = "" if options.effort == DEFAULT_EFFORT else f", effort {options.effort}"
    return f"`{options.mode}`{effort}" + (', `tune="eye"`' if options.tune == "eye" else "")


def _point(sample: Sample, data: bytes, metric: Metric) -> Point:
    return Point(sample.bpp(len(data)), _score(sample, data, metric.name))


@functools.cache
def _score(sample: Sample, data: bytes, metric: str) -> float:
    """One file may be in many comparisons, and SSIMULACRA2 is slow."""
    score = psnr if metric == PSNR.name else ssimulacra2
    return score(sample.pixels, fic.decode(data, threads=1))


def _build_of(peer: Peer) -> tuple[str | None, ...]:
    """Return a peer's name, and the versions that its files depend on."""
    package = extra.PACKAGES.get(peer.library)
    library = version(package) if package else features.version(peer.library)
    return peer.name, version("pillow"), library


def _build_of_metric(metric: Metric) -> tuple[str, ...]:
    package = extra.PACKAGES.get(metric.name)
    return (metric.name, version(package)) if package else (metric.name,)
