"""Decode a file: iterate and smooth each plane, then put the picture together."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fic.bitstream.body import plane_layout, read_body, read_settings
from fic.bitstream.container import split
from fic.bitstream.extras import unpack_extras
from fic.decoder.attractor import MOST_ROUNDS
from fic.decoder.film import each_round
from fic.decoder.overlap import Overlap, can_overlap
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

#: A file that claims more is checked to its last block before any plane or alpha is allocated.
MOST_PIXELS_PER_BYTE = 1000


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
        self._parsed: list[PlaneCode] | None = None
        if self._header.width * self._header.height > MOST_PIXELS_PER_BYTE * len(self._body):
            self._parsed = list(read_body(self._header, self._body))
        extras = unpack_extras(sections)
        self._extras = extras._replace(
            alpha=None if extras.alpha is None else self._window.cut(extras.alpha)
        )

    def decode(self, workers: Workers, progress: Progress) -> Decoded:
        """Iterate to convergence, or as often as the options say, and smooth."""
        options, header = self._options, self._header
        if options.iters == 0:
            list(self._codes())  # a damaged file is refused all the same
            return Decoded(self._seed_picture(workers), 0, False)
        magnifies = options.region is not None and options.scale > 1
        how = Rounds(self._seed, options.iters or MOST_ROUNDS, self._zoom, keep_base=magnifies)
        overlap = Overlap(workers) if self._overlaps(workers) else None
        drawn: list[Drawn] = []
        for each in self._draw(how, workers, overlap):
            drawn.append(each)
            progress(len(drawn) / (header.planes + 1))
        del each
        rounds, converged = max(d.rounds for d in drawn), all(d.converged for d in drawn)
        if magnifies:
            pixels = self._magnified(drawn, how, workers)
        else:
            luma = overlap.finish() if overlap else None
            del overlap  # which holds luma's attractor
            pixels = self._whole(drawn, luma, workers)
        return Decoded(self._extras._replace(pixels=pixels), rounds, converged)

    def _codes(self) -> Iterator[PlaneCode]:
        parsed, self._parsed = self._parsed, None  # so that each plane is freed after its use
        return iter(parsed) if parsed else read_body(self._header, self._body)

    def _overlaps(self, workers: Workers) -> bool:
        """Say whether to smooth luma while it is being parsed."""
        options = self._options
        is_plain = options.smooth and options.iters is None and options.scale <= 1
        if workers.threads == 1 or self._parsed or not is_plain:
            return False
        return can_overlap(read_settings(self._header, self._body)[0][0])

    def _draw(self, how: Rounds, workers: Workers, overlap: Overlap | None) -> Iterator[Drawn]:
        header = self._header
        codes = read_body(header, self._body, on_luma=overlap.advance) if overlap else self._codes()
        if header.colour:
            codes = _with_chroma_read_ahead(codes, workers)
        base = overlap.base if overlap else None
        return draw_planes(codes, header.half_chroma, how, workers, in_place=True, luma_base=base)

    def _whole(self, waiting: list[Drawn], luma: Plane | None, workers: Workers) -> Pixels:
        """Smooth the planes and join them. The list is emptied, so that each is freed in turn.

        `luma` is the first plane, if that has been smoothed already.
        """
        zoom, smoothing = self._zoom, self._options.smooth
        planes, plain_planes = list[Plane](), []
        while waiting:
            drawn = waiting.pop(0)
            if luma is not None and not planes:
                plane = luma
            else:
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
        return self._frames(list(self._codes()))

    def _frames(self, codes: Sequence[PlaneCode]) -> Iterator[Picture]:
        workers = Workers(1)  # a generator may be left unfinished: no threads
        yield self._seed_picture(workers)
        how = Rounds(self._seed, zoom=self._zoom)
        for drawn in each_round(codes, self._header.half_chroma, how, workers):
            pixels = self._pixels([each.zoomed for each in drawn], self._zoom, workers)
            yield self._extras._replace(pixels=self._window.on_grid(self._zoom).cut(pixels))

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


def _with_chroma_read_ahead(codes: Iterator[PlaneCode], workers: Workers) -> Iterator[PlaneCode]:
    """Yield the same codes, but parse chroma on another thread while luma is drawn."""
    luma = next(codes)
    chroma = workers.meanwhile(lambda: list(codes))
    yield luma
    yield from chroma()
