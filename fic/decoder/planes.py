"""Draw a file's planes, each after those in which its domains may lie."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from fic.decoder.attractor import MOST_ROUNDS, Iteration
from fic.decoder.base import draw_base, draw_detail
from fic.decoder.chains import chain_rounds, early_base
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
    in_place: bool = False,
) -> Iterator[Drawn]:
    """Iterate each plane in turn. In place, that uses up the codes' levels."""
    done: list[Drawn] = []
    coming = iter(codes)
    code = next(coming, None)
    while code is not None:
        following = workers.meanwhile(partial(next, coming, None))  # which parses, for a file
        done.append(_draw_plane(code, done, half_chroma, rounds, workers, in_place))
        yield done[-1]
        code = following()


def _draw_plane(
    code: PlaneCode,
    done: Sequence[Drawn],
    half_chroma: bool,
    rounds: Rounds,
    workers: Workers,
    in_place: bool,
) -> Drawn:
    chained = chain_rounds(code.layout)
    is_early, base = rounds.most < chained, draw_detail(code, workers, in_place)
    earlier = (
        planes_under(code.layout, done, half_chroma) if is_early or reads_other_planes(code) else []
    )
    if is_early:
        base = early_base(code, base, earlier, rounds.seed, rounds.most)
    else:
        draw_base(code, base, earlier, workers)
    del earlier
    fine = _zoomed_base(code, base, done, half_chroma, rounds.zoom) if rounds.zoom > 1 else None
    kept = base.copy() if rounds.keep_base else NO_BASE
    drawn = iterate_plane(code, len(done), base, rounds._replace(zoom=1), workers)
    if fine is not None:
        drawn = iterate_plane(code, len(done), fine, rounds, workers)._replace(plane=drawn.plane)
    count = max(drawn.rounds, min(chained, rounds.most))
    return drawn._replace(rounds=count, converged=drawn.converged and not is_early, base=kept)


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
