"""Draw a file's planes, each after those in which its domains may lie."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fic.decoder.attractor import MOST_ROUNDS, Iteration
from fic.decoder.base import draw_base, draw_detail
from fic.decoder.chains import chain_rounds, early_bases
from fic.decoder.seeds import shrunk_seed
from fic.decoder.zoom import add_maps_from, between_pixels, enlarge_plane
from fic.kernels.workers import Workers
from fic.model.code import (
    LUMA,
    Layout,
    Plane,
    PlaneCode,
    mirror_outwards,
    new_plane,
    with_shrunk_domains,
)
from fic.picture import Picture

NO_BASE = np.zeros((0, 0), np.int16)


class Drawn(NamedTuple):
    """A plane after some rounds."""

    code: PlaneCode
    plane: Plane
    rounds: int
    converged: bool
    zoomed: Plane  # the same on the finer grid, or else the plane itself
    base: Plane = NO_BASE  # unless `Rounds.keep_base` asks for it


class Rounds(NamedTuple):
    """How to iterate."""

    seed: str | Picture = "gray"
    most: int = MOST_ROUNDS
    zoom: int = 1
    keep_base: bool = False


def draw_planes(
    codes: Iterable[PlaneCode],
    half_chroma: bool,
    rounds: Rounds,
    workers: Workers,
    *,
    in_place: bool = False,
    luma_base: Callable[[], Plane] | None = None,
) -> Iterator[Drawn]:
    """Iterate each plane in turn. In place, that overwrites the codes' levels.

    A caller who draws the first plane's base passes `luma_base`, which waits for it.
    """
    done: list[Drawn] = []

    def draw(code: PlaneCode, base: Plane | None = None) -> Drawn:
        if base is None:
            detail = draw_detail(code, workers, in_place=in_place)
            base = next(bases(code, detail, done, half_chroma, rounds, workers))
        drawing = PlaneDrawing(code, base, done, half_chroma, rounds, workers)
        done.append(drawing.after(rounds.most, in_place=True))
        return done[-1]

    coming = iter(codes)
    yield draw(next(coming), luma_base() if luma_base else None)
    yield from map(draw, coming)


def bases(
    code: PlaneCode,
    detail: Plane,
    done: Sequence[Drawn],
    half_chroma: bool,
    rounds: Rounds,
    workers: Workers,
) -> Iterator[Plane]:
    """Yield a plane's base in round `rounds.most`, and in each later one until it is final.

    The final base is drawn over `detail`.
    """
    early = chain_rounds(code.layout) - 1
    earlier = planes_under(code.layout, done, half_chroma) if reads_other_planes(code) else []
    if rounds.most <= early:
        chains = early_bases(code, detail, earlier, len(done), rounds.seed)
        yield from map(np.copy, itertools.islice(chains, rounds.most - 1, early))
    yield draw_base(code, detail, earlier, workers)


class PlaneDrawing:
    """A plane's iteration from one base, on the plain grid and on the finer one if there is one."""

    def __init__(
        self,
        code: PlaneCode,
        base: Plane,
        done: Sequence[Drawn],
        half_chroma: bool,
        rounds: Rounds,
        workers: Workers,
    ) -> None:
        self._code, self._kept = code, base.copy() if rounds.keep_base else NO_BASE
        self._bases = {1: base}  # by zoom
        if rounds.zoom > 1:
            self._bases[rounds.zoom] = _zoomed_base(code, base, done, half_chroma, rounds.zoom)
        self._iterations = []
        for zoom, each in self._bases.items() if with_shrunk_domains(code.blocks).any() else ():
            shrunk = shrunk_seed(rounds.seed, len(done), code.layout, workers, zoom)
            self._iterations.append(Iteration(code.blocks, each, shrunk, workers, zoom))

    def after(self, most: int, *, in_place: bool = False) -> Drawn:
        """Return the plane after at most so many rounds. In place, this must be the last call."""
        planes, count, converged = list(self._bases.values()), 1, True
        if self._iterations:
            planes = [each.run(most).draw(in_place=in_place) for each in self._iterations]
            count, converged = self._iterations[-1].rounds, self._iterations[-1].converged
        if most < chain_rounds(self._code.layout):
            count, converged = most, False
        return Drawn(self._code, planes[0], count, converged, planes[-1], self._kept)


def iterate_plane(
    code: PlaneCode, index: int, base: Plane, rounds: Rounds, workers: Workers
) -> Drawn:
    """Turn a base into its plane, in place."""
    if not with_shrunk_domains(code.blocks).any():
        return Drawn(code, base, 1, True, base)
    shrunk = shrunk_seed(rounds.seed, index, code.layout, workers, rounds.zoom)
    iteration = Iteration(code.blocks, base, shrunk, workers, rounds.zoom).run(rounds.most)
    plane = iteration.draw(in_place=True)
    return Drawn(code, plane, iteration.rounds, iteration.converged, plane)


def _zoomed_base(
    code: PlaneCode, base: Plane, done: Sequence[Drawn], half_chroma: bool, zoom: int
) -> Plane:
    """Enlarge a base, with the finer pixels of any domains in earlier planes."""
    fine = enlarge_plane(base, zoom)
    for index, earlier in enumerate(done):
        maps = code.blocks[code.blocks["domain"] == LUMA + index]
        if len(maps):
            between = between_pixels(earlier.zoomed, earlier.plane, earlier.code, zoom)
            add_maps_from(between, maps, fine, zoom, halved=half_chroma and index == 0)
    return fine


def reads_other_planes(code: PlaneCode) -> bool:
    return bool((code.blocks["domain"] >= LUMA).any())


def planes_under(layout: Layout, done: Sequence[Drawn], half_chroma: bool) -> list[Plane]:
    """Return the planes so far as the domains of the next one, which has a given layout."""
    return [
        plane_under(layout, each.code.layout, each.plane, halved=half_chroma and index == 0)
        for index, each in enumerate(done)
    ]


def plane_under(layout: Layout, own_layout: Layout, plane: Plane, halved: bool) -> Plane:
    """Make a finished plane into the domains of one with another layout.

    That happens in place, unless it is `halved`: luma under half chroma.
    """
    width, height = (side + side % 2 for side in own_layout[:2])
    if halved:
        width, height, full, plane = width // 2, height // 2, plane, new_plane(layout)
        for top in range(0, height, layout.tile):
            band = full[2 * top : 2 * min(top + layout.tile, height), : 2 * width].astype(np.int32)
            rows = band[::2] + band[1::2]
            plane[top : top + len(rows), :width] = rows[:, ::2] + rows[:, 1::2] + 2 >> 2
    mirror_outwards(plane, width, height)
    return plane
