"""Decode a file: iterate and smooth each plane, then put the picture together."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from fic.bitstream.body import plane_layout, read_body
from fic.bitstream.container import split
from fic.bitstream.extras import unpack_extras
from fic.decoder.attractor import MOST_ROUNDS
from fic.decoder.planes import Drawn, Rounds, draw_planes
from fic.decoder.seeds import seed_samples
from fic.decoder.smoothing.filters import smooth
from fic.decoder.zoom import agree, choose_zoom, without_seams
from fic.errors import FicError
from fic.kernels.workers import Progress, Workers
from fic.limits import check_size, pixel_limit
from fic.model.code import Plane, PlaneCode
from fic.model.colour import as_plane, pixels_of
from fic.options import DecodeOptions
from fic.picture import Picture, Pixels


class Decoded(NamedTuple):
    picture: Picture
    iterations: int
    converged: bool


class Decoder:
    """A file whose container has been checked, to be drawn at one scale from one seed."""

    def __init__(self, data: bytes, scale: float = 1, seed: str | Picture = "gray") -> None:
        sections = split(data)
        self._header, self._body = sections.header, sections.body
        self._size = _scaled_size(self._header.width, self._header.height, float(scale))
        self._zoom = choose_zoom(plane_layout(self._header, 0), float(scale))
        self._seed = seed
        extras = unpack_extras(sections)
        self._extras = extras._replace(
            alpha=None if extras.alpha is None else self._to_size(extras.alpha)
        )

    def decode(self, options: DecodeOptions, workers: Workers, progress: Progress) -> Decoded:
        """Iterate to convergence, or as often as the options say, and smooth."""
        codes: Iterable[PlaneCode] = read_body(self._header, self._body)
        if options.iters == 0:
            list(codes)  # a damaged file is refused all the same
            return Decoded(self._seed_picture(workers), 0, False)
        zoom, steps = self._zoom, 2 * self._header.planes + 1
        how, waiting = Rounds(self._seed, options.iters or MOST_ROUNDS, zoom), list[Drawn]()
        for drawn in draw_planes(codes, self._header.half_chroma, how, workers, in_place=True):
            waiting.append(drawn)
            progress(len(waiting) / steps)
        rounds = max(drawn.rounds for drawn in waiting)
        converged = all(drawn.converged for drawn in waiting)
        planes, plain_planes = list[Plane](), []
        while waiting:  # only now, as no map needs them any more, and each can be let go in turn
            drawn = waiting.pop(0)
            plane = smooth(drawn.plane, drawn.code, workers) if options.smooth else drawn.zoomed
            if options.smooth and zoom > 1:
                plain_planes.append(plane)
                plane = without_seams(drawn.zoomed, drawn.plane, plane, drawn.code, zoom)
            planes.append(plane)
            progress((self._header.planes + len(planes)) / steps)
        del drawn, plane
        pixels = self._pixels(planes, zoom, workers)
        del planes
        if plain_planes:
            agree(pixels, self._pixels(plain_planes, 1, workers), zoom)
        return Decoded(self._picture(pixels), rounds, converged)

    def frames(self) -> Iterator[Picture]:
        """Check the blocks at once. Then yield the seed and each round, unsmoothed."""
        return self._frames(list(read_body(self._header, self._body)))

    def _frames(self, codes: Sequence[PlaneCode]) -> Iterator[Picture]:
        workers = Workers(1)  # a generator may be left unfinished: no threads
        yield self._seed_picture(workers)
        for most in range(1, MOST_ROUNDS + 1):
            how = Rounds(self._seed, most, self._zoom)
            drawn = list(draw_planes(codes, self._header.half_chroma, how, workers))
            if max(each.rounds for each in drawn) < most:
                return
            yield self._picture(self._pixels([each.zoomed for each in drawn], self._zoom, workers))
            if all(each.converged for each in drawn):
                return

    def _pixels(self, planes: Sequence[Plane], zoom: int, workers: Workers) -> Pixels:
        header, chroma = self._header, plane_layout(self._header, 1)
        half_chroma = (chroma.width * zoom, chroma.height * zoom) if header.half_chroma else None
        return pixels_of(planes, (header.width * zoom, header.height * zoom), workers, half_chroma)

    def _to_size(self, pixels: Pixels) -> Pixels:
        if pixels.shape[1::-1] == self._size:
            return pixels
        return np.array(Image.fromarray(pixels).resize(self._size, Image.Resampling.LANCZOS))

    def _seed_picture(self, workers: Workers) -> Picture:
        seeds = (seed_samples(self._seed, n, self._size) for n in range(self._header.planes))
        return self._picture(pixels_of([as_plane(seed) for seed in seeds], self._size, workers))

    def _picture(self, pixels: Pixels) -> Picture:
        return self._extras._replace(pixels=self._to_size(pixels))


def _scaled_size(width: int, height: int, scale: float) -> tuple[int, int]:
    if scale > pixel_limit():
        raise FicError(f"a scale of {scale:g} is past the limit of {pixel_limit()} pixels")
    size = max(1, round(width * scale)), max(1, round(height * scale))
    check_size(*size)
    return size
