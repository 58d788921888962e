"""Decode a file: iterate and smooth each plane, then put the picture together."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image

from fic.bitstream.body import read_body
from fic.bitstream.container import split
from fic.bitstream.extras import unpack_extras
from fic.decoder.attractor import MOST_ROUNDS, Iteration
from fic.decoder.base import draw_base
from fic.decoder.domains import new_shrunk, shrink
from fic.decoder.seeds import seed_plane
from fic.decoder.smoothing.filters import smooth
from fic.decoder.zoom import agree, choose_zoom, enlarge, without_seams
from fic.errors import FicError
from fic.kernels.workers import Progress, Workers
from fic.limits import check_size, pixel_limit
from fic.model.code import Floats
from fic.model.colour import pixels_of, resample
from fic.options import DecodeOptions
from fic.picture import Picture, Pixels


class Decoded(NamedTuple):
    picture: Picture
    iterations: int
    converged: bool


class Decoder:
    """A file that has been read and checked, to be drawn at one scale from one seed."""

    def __init__(self, data: bytes, scale: float = 1, seed: str | Picture = "gray") -> None:
        sections = split(data)
        self._header = header = sections.header
        self._size = _scaled_size(header.width, header.height, float(scale))
        self._codes, _ = read_body(header, sections.body)
        self._zoom = choose_zoom(self._codes[0].layout, float(scale))
        self._seed = seed
        extras = unpack_extras(sections)
        self._extras = extras._replace(
            alpha=None if extras.alpha is None else self._to_size(extras.alpha)
        )

    def decode(self, options: DecodeOptions, workers: Workers, progress: Progress) -> Decoded:
        """Iterate to convergence, or as often as the options say, and smooth."""
        if options.iters == 0:
            return Decoded(self._seed_picture(workers), 0, False)
        zoom, limit = self._zoom, options.iters or MOST_ROUNDS
        planes, plain_planes, rounds, converged = [], [], 0, True
        for index, code in enumerate(self._codes):
            progress((index + 1) / (len(self._codes) + 1))
            iteration = self._start(index, zoom, workers).run(limit)
            rounds, converged = max(rounds, iteration.rounds), converged and iteration.converged
            plane = iteration.plane
            del iteration  # its base is as large as the plane
            if options.smooth and zoom == 1:
                plane = smooth(plane, code, workers)
            elif options.smooth:
                plain = self._start(index, 1, workers).run(limit).plane
                smoothed = smooth(plain, code, workers)
                plain_planes.append(self._full_plane(index, smoothed, 1))
                plane = without_seams(plane, plain, smoothed, code, zoom)
            planes.append(self._full_plane(index, plane, zoom))
        pixels = pixels_of(planes, workers)
        del planes, plane
        if plain_planes:
            agree(pixels, pixels_of(plain_planes, workers), zoom)
        return Decoded(self._picture(pixels), rounds, converged)

    def frames(self) -> Iterator[Picture]:
        """Yield the seed, and then each round up to convergence, unsmoothed."""
        workers, zoom = Workers(1), self._zoom  # a generator may be left unfinished: no threads
        yield self._seed_picture(workers)
        iterations = [self._start(index, zoom, workers) for index in range(len(self._codes))]
        for _ in range(MOST_ROUNDS):
            moving = [iteration for iteration in iterations if not iteration.converged]
            if not moving:
                return
            for iteration in moving:
                iteration.step()
            planes = [self._full_plane(n, each.plane, zoom) for n, each in enumerate(iterations)]
            yield self._picture(pixels_of(planes, workers))

    def _start(self, index: int, zoom: int, workers: Workers) -> Iteration:
        code = self._codes[index]
        width, height = code.layout.width, code.layout.height
        seed = seed_plane(
            self._seed, index, ((width + width % 2) * zoom, (height + height % 2) * zoom)
        )
        shrunk = new_shrunk(code.layout, zoom)
        shrink(np.array(seed, order="C"), shrunk, workers, zoom)
        return Iteration(
            code.blocks, enlarge(draw_base(code, workers), zoom), shrunk, workers, zoom
        )

    def _full_plane(self, index: int, plane: Floats, zoom: int) -> Floats:
        """Crop a plane, and enlarge it if it is half chroma."""
        layout, reduction = self._codes[index].layout, self._header.reduction(index)
        width, height = self._header.width * zoom, self._header.height * zoom
        cropped = plane[: layout.height * zoom, : layout.width * zoom]
        return resample(cropped, (width, height), (width / reduction, height / reduction))

    def _to_size(self, pixels: Pixels) -> Pixels:
        if pixels.shape[1::-1] == self._size:
            return pixels
        return np.array(Image.fromarray(pixels).resize(self._size, Image.Resampling.LANCZOS))

    def _seed_picture(self, workers: Workers) -> Picture:
        planes = [seed_plane(self._seed, index, self._size) for index in range(len(self._codes))]
        return self._picture(pixels_of(planes, workers))

    def _picture(self, pixels: Pixels) -> Picture:
        return self._extras._replace(pixels=self._to_size(pixels))


def _scaled_size(width: int, height: int, scale: float) -> tuple[int, int]:
    if scale > pixel_limit():
        raise FicError(f"a scale of {scale:g} is past the limit of {pixel_limit()} pixels")
    size = max(1, round(width * scale)), max(1, round(height * scale))
    check_size(*size)
    return size
