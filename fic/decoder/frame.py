"""Decode a file: iterate and smooth each plane, then put the picture together."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fic.bitstream.body import plane_layout, read_body
from fic.bitstream.container import split
from fic.bitstream.extras import unpack_extras
from fic.decoder.attractor import MOST_ROUNDS
from fic.decoder.planes import Drawn, Rounds, draw_planes
from fic.decoder.region import Magnifier
from fic.decoder.seeds import seed_samples
from fic.decoder.smoothing.filters import smooth
from fic.decoder.window import Window
from fic.decoder.zoom import agree, choose_zoom, without_seams
from fic.kernels.workers import Progress, Workers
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

    def __init__(self, data: bytes, options: DecodeOptions, seed: str | Picture = "gray") -> None:
        sections = split(data)
        self._header, self._body = sections.header, sections.body
        self._options, self._seed, scale = options, seed, float(options.scale)
        self._window = Window.of(self._header.width, self._header.height, scale, options.region)
        self._zoom = 1 if options.region else choose_zoom(plane_layout(self._header, 0), scale)
        extras = unpack_extras(sections)
        self._extras = extras._replace(
            alpha=None if extras.alpha is None else self._window.cut(extras.alpha)
        )

    def decode(self, workers: Workers, progress: Progress) -> Decoded:
        """Iterate to convergence, or as often as the options say, and smooth."""
        options, header = self._options, self._header
        codes: Iterable[PlaneCode] = read_body(header, self._body)
        if options.iters == 0:
            list(codes)  # a damaged file is refused all the same
            return Decoded(self._seed_picture(workers), 0, False)
        magnifies = options.region is not None and options.scale > 1
        how = Rounds(self._seed, options.iters or MOST_ROUNDS, self._zoom, keep_base=magnifies)
        drawn: list[Drawn] = []
        for each in draw_planes(codes, header.half_chroma, how, workers, in_place=True):
            drawn.append(each)
            progress(len(drawn) / (header.planes + 1))
        del each
        rounds, converged = max(d.rounds for d in drawn), all(d.converged for d in drawn)
        pixels = self._magnified(drawn, how, workers) if magnifies else self._whole(drawn, workers)
        return Decoded(self._extras._replace(pixels=pixels), rounds, converged)

    def _whole(self, waiting: list[Drawn], workers: Workers) -> Pixels:
        """Smooth the planes and join them. The list is emptied, so that each is freed in turn."""
        zoom, smoothing = self._zoom, self._options.smooth
        planes, plain_planes = list[Plane](), []
        while waiting:
            drawn = waiting.pop(0)
            plane = smooth(drawn.plane, drawn.code, workers) if smoothing else drawn.zoomed
            if smoothing and zoom > 1:
                plain_planes.append(plane)
                plane = without_seams(drawn.zoomed, drawn.plane, plane, drawn.code, zoom)
            planes.append(plane)
        del drawn, plane
        pixels = self._pixels(planes, zoom, workers)
        del planes
        if plain_planes:
            agree(pixels, self._pixels(plain_planes, 1, workers), zoom)
        return self._window.on_grid(zoom).cut(pixels)

    def _magnified(self, drawn: Sequence[Drawn], how: Rounds, workers: Workers) -> Pixels:
        """Return a region at a scale above 1."""
        window, scale = self._window, float(self._options.scale)
        reductions = [self._header.reduction(index) for index in range(len(drawn))]
        if not self._options.smooth:
            return Magnifier(drawn, None, reductions, how, workers).draw(window, scale)
        smoothed = [smooth(each.plane, each.code, workers) for each in drawn]
        magnifier = Magnifier(drawn, smoothed, reductions, how, workers)
        return magnifier.draw_agreeing(window, scale, self._pixels(smoothed, 1, workers))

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
            pixels = self._pixels([each.zoomed for each in drawn], self._zoom, workers)
            yield self._extras._replace(pixels=self._window.on_grid(self._zoom).cut(pixels))
            if all(each.converged for each in drawn):
                return

    def _pixels(self, planes: Sequence[Plane], zoom: int, workers: Workers) -> Pixels:
        header, chroma = self._header, plane_layout(self._header, 1)
        half_chroma = (chroma.width * zoom, chroma.height * zoom) if header.half_chroma else None
        return pixels_of(planes, (header.width * zoom, header.height * zoom), workers, half_chroma)

    def _seed_picture(self, workers: Workers) -> Picture:
        header, region = self._header, self._options.region
        size = (header.width, header.height) if region else self._window.size
        seeds = [as_plane(seed_samples(self._seed, n, size)) for n in range(header.planes)]
        pixels = pixels_of(seeds, size, workers)
        return self._extras._replace(pixels=self._window.cut(pixels) if region else pixels)
