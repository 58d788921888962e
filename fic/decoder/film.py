"""A decode as a film: the planes after one round, after two, and so on."""

import itertools
from collections.abc import Iterator, Sequence

from fic.decoder.base import draw_detail
from fic.decoder.chains import chain_rounds
from fic.decoder.planes import Drawn, PlaneDrawing, Rounds, bases, reads_other_planes
from fic.kernels.workers import Workers
from fic.model.code import PlaneCode


def each_round(
    codes: Sequence[PlaneCode], half_chroma: bool, rounds: Rounds, workers: Workers
) -> Iterator[list[Drawn]]:
    """Yield what `draw_planes` gives for each number of rounds, until no plane changes.

    A plane goes on from its last round. Only one that is predicted from an earlier plane starts
    again from the seed, for as long as that plane changes.
    """
    films: dict[int, Iterator[Drawn]] = {}
    for most in range(1, rounds.most + 1):
        done, so_far = list[Drawn](), rounds._replace(most=most)
        for index, code in enumerate(codes):
            changed = any(each.rounds == most for each in done)
            if most == 1 or (changed and reads_other_planes(code)):
                films[index] = _film(code, done[:], half_chroma, so_far, workers)
            done.append(next(films[index]))
        if max(each.rounds for each in done) < most:
            return
        yield done


def _film(
    code: PlaneCode, done: Sequence[Drawn], half_chroma: bool, first: Rounds, workers: Workers
) -> Iterator[Drawn]:
    """Yield a plane after `first.most` rounds, and then after each further one, without end."""
    numbers = itertools.count(first.most)
    for base in bases(code, draw_detail(code, workers), done, half_chroma, first, workers):
        drawing, most = PlaneDrawing(code, base, done, half_chroma, first, workers), next(numbers)
        drawn = drawing.after(most)
        yield drawn._replace(rounds=max(drawn.rounds, min(most, chain_rounds(code.layout))))
    for most in numbers:
        if drawn.rounds == most - 1:  # or else it settled earlier
            drawn = drawing.after(most)
        yield drawn
