"""The pictures under test, and what else a run was given."""

import functools
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

import fic
from benchmarks.cache import Cache, digest
from benchmarks.release import Release
from fic.codec import compress
from fic.compare.roundtrip import pixel_count
from fic.errors import FicError
from fic.kernels.workers import available_cores
from fic.options import EncodeOptions
from fic.picture import Picture, Pixels
from fic.picture.read import load
from fic.picture.write import FORMATS

Item = TypeVar("Item")
Result = TypeVar("Result")


class Sample:
    """One picture, in gray or in colour, and fic's files of it, which the sections share."""

    def __init__(self, path: Path, gray: bool) -> None:
        self.name = path.stem
        self.pixels = load(path, gray).pixels
        self.digest = digest(self.pixels)
        self._files: dict[EncodeOptions, bytes] = {}

    def file(self, options: EncodeOptions) -> bytes:
        """Encode on one thread: the cores are for other pictures."""
        if options not in self._files:
            self._files[options] = compress(Picture(self.pixels), replace(options, threads=1))
        return self._files[options]

    def decoded(self, options: EncodeOptions) -> Pixels:
        return fic.decode(self.file(options), threads=1)

    def bpp(self, size: int) -> float:
        return 8 * size / pixel_count(self.pixels)


class Folder:
    """A set of pictures. They are read when a section first asks for them."""

    def __init__(self, path: Path) -> None:
        self.name = path.resolve().name.capitalize()
        self.paths = sorted(each for each in path.iterdir() if each.suffix.lower() in FORMATS)
        if not self.paths:
            raise FicError(f"{path} holds no pictures")

    @functools.cached_property
    def samples(self) -> list[Sample]:
        return [Sample(path, gray=False) for path in self.paths]

    @functools.cached_property
    def gray(self) -> list[Sample]:
        return [Sample(path, gray=True) for path in self.paths]

    @property
    def colour(self) -> list[Sample]:
        return [sample for sample in self.samples if sample.pixels.ndim == 3]


class Corpus(NamedTuple):
    kodak: Folder
    photos: Folder
    screens: Folder
    cache: Cache
    mars: Path | None = None  # a folder with the user's own Mars binaries
    release: Release | None = None


def on_all_cores(measure: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Measure sizes or scores side by side. Nothing that is timed may run here."""
    with ThreadPoolExecutor(available_cores()) as pool:
        return list(pool.map(measure, items))
