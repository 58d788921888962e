"""Give each of some ranges the best map from a pool of domains.

Only `_try_domain` chooses, and it computes without rounding. Bounds, which never lose the best
domain, keep most domains away from it. Both sides are sorted by their norms, so whole runs of
domains are too faint or too strong for any contrast. The rest are judged by their sketches, for
sixteen ranges at a time.
"""

from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fic.kernels.jit import helper, inline, kernel
from fic.kernels.shorts import as_lanes
from fic.kernels.signatures import Array1D
from fic.kernels.simd import LANES, Lanes, any_greater, element, load, nearest, splat, store, total
from fic.lab.sketches import (
    FLOAT_SLOP,
    Measures,
    Sketched,
    add_products,
    as_lanes_of_pairs,
    as_words,
    largest_product,
    starting_sums,
)
from fic.model.code import Floats

CONTRAST_STEP = 0.25
RUN = 32  # domains that are passed over together
#: A prime above any count of runs. Taking them out of order finds a fair match early.
SCATTER = 1_000_003
#: So many products of a range's pixel and a domain's add up in float32 without rounding.
EXACT_TERMS = 64

#: A range's best map so far. It saves that much of the squared error that its mean alone leaves.
MATCH = np.dtype(
    [(name, np.float64) for name in ("saved", "contrast")]
    + [(name, np.int64) for name in ("domain_x", "domain_y", "isometry")]
)
Matches: TypeAlias = Annotated[Array1D[np.void], MATCH]
#: The rows of a group's state, which has a lane for each range.
NORM, LENGTH, SAVED, ROOT_SAVED, MARGIN, BOUND = range(6)


class Sorted(NamedTuple):
    """The blocks that are not flat, from the strongest to the faintest."""

    numbers: Array1D[np.int64]  # their rows in `pixels` and `corners`
    measures: Measures
    pixels: Floats
    corners: NDArray[np.int64]  # x and y in the picture


class Ranges(NamedTuple):
    blocks: Sorted  # the last is repeated to fill its group
    pairs: NDArray[np.int16]


class Pool(NamedTuple):
    blocks: Sorted
    words: NDArray[np.uint32]  # with one more row, of a flat domain
    angle: float  # the largest of the domains'


class Rules(NamedTuple):
    """What a map may be."""

    side: int
    turns: NDArray[np.int64]  # (isometry, pixel): where a domain's pixel goes in the range
    top_contrast: float
    radius: float


def sorted_ranges(blocks: Sketched, corners: NDArray[np.int64]) -> Ranges:
    order = _strongest_first(blocks)
    order = np.append(order, order[-1:].repeat(-len(order) % LANES))
    ranges = Sorted(order, blocks.measures[order], blocks.pixels, corners)
    return Ranges(ranges, as_lanes_of_pairs(blocks.features[order]))


def sorted_pool(blocks: Sketched, corners: NDArray[np.int64]) -> Pool:
    order = _strongest_first(blocks)
    features = blocks.features[np.append(order, 0)]
    features[-1] = 0
    domains = Sorted(order, blocks.measures[order], blocks.pixels, corners)
    return Pool(domains, as_words(features), float(blocks.measures["angle"].max()))


def _strongest_first(blocks: Sketched) -> NDArray[np.int64]:
    energies = blocks.measures["energy"]
    return np.argsort(-energies, kind="stable")[: np.count_nonzero(energies)]


def improve_matches(
    ranges: Ranges, pool: Pool, rules: Rules, matches: Matches, start: int, stop: int
) -> None:
    """For a run of groups, replace each match that a domain of the pool can beat."""
    state = np.empty((BOUND + 1, LANES), np.float32)
    turned = np.empty((LANES * len(rules.turns), rules.side**2), np.float32)
    _improve_matches(ranges, pool, rules, matches, state, turned, start, stop)


@kernel("search")
def _improve_matches(
    ranges: Ranges,
    pool: Pool,
    rules: Rules,
    matches: Matches,
    state: Floats,
    turned: Floats,
    start: int,
    stop: int,
) -> None:
    domains, length = pool.blocks.measures, pool.words.shape[1]
    for group in range(start, stop):
        _start_group(ranges.blocks, group, pool, rules, matches, state, turned)
        pairs = ranges.pairs[group * length : (group + 1) * length]
        starts = starting_sums(pairs, pool.words, len(domains))
        runs = (len(domains) + RUN - 1) // RUN
        for turn in range(runs):
            first = turn * SCATTER % runs * RUN
            end = min(first + RUN, len(domains))
            least = _least_cosines(state, domains[first].energy, domains[end - 1].energy, rules)
            if not any_greater(1, least):
                continue
            least = (least - load(state, MARGIN, 0)) * load(state, LENGTH, 0)
            for place in range(first, end):
                sums = add_products(starts, pairs, pool.words, place)
                rough, domain = as_lanes(largest_product(sums, len(rules.turns))), domains[place]
                if not any_greater(rough, least * domain.length):
                    continue
                bound = _most_saved(state, rough, domain, rules)
                if any_greater(bound, load(state, SAVED, 0)):
                    store(state, BOUND, 0, bound)
                    _try_lanes(ranges.blocks, group, pool, place, rules, matches, state, turned)


@inline
def _start_group(
    ranges: Sorted,
    group: int,
    pool: Pool,
    rules: Rules,
    matches: Matches,
    state: Floats,
    turned: Floats,
) -> None:
    """Fill in a group's state, and its pixels under the inverse of each isometry."""
    isometries, area = rules.turns.shape
    for lane in range(LANES):
        number, own = ranges.numbers[group * LANES + lane], ranges.measures[group * LANES + lane]
        state[NORM, lane], state[LENGTH, lane] = np.sqrt(own.energy), own.length
        _set_best(state, lane, own, matches[number].saved, pool.angle)
        for isometry in range(isometries):
            line = turned[lane * isometries + isometry]
            for at in range(area):
                line[at] = element(ranges.pixels, number, element(rules.turns, isometry, at))


@inline
def _set_best(state: Floats, lane: int, own: Any, saved: float, domain_angle: float) -> None:
    """Note what a range has saved, and by how much the sketches could underrate a better domain.

    Such a domain is at an angle θ to the range, with sin² θ < 1 − saved ÷ energy. The sketches'
    angle is at most θ + slack, so their cosine is too low by at most slack × (sin θ + slack ÷ 2).
    """
    slack, sine = own.angle + domain_angle, np.sqrt(max(1 - saved / own.energy, 0))
    state[SAVED, lane], state[ROOT_SAVED, lane] = saved, np.sqrt(saved)
    state[MARGIN, lane] = slack * (sine + slack / 2) + FLOAT_SLOP


@inline
def _least_cosines(state: Floats, strongest: float, faintest: float, rules: Rules) -> Lanes:
    """Return the cosine that a domain, whose energy lies between two, needs to help each range.

    A map whose drawing has the norm d saves d × (2 × cosine × the range's norm − d).
    """
    least, most = np.sqrt(faintest) * CONTRAST_STEP, np.sqrt(strongest) * rules.top_contrast
    drawn = min(max(load(state, ROOT_SAVED, 0), least), most)
    return (load(state, SAVED, 0) / drawn + drawn) / (2 * load(state, NORM, 0)) - FLOAT_SLOP


@inline
def _most_saved(state: Floats, rough: Lanes, domain: Any, rules: Rules) -> Lanes:
    """Return the most that a domain could save each range, given the products of the sketches."""
    energy = np.float32(domain.energy)
    cosine = rough / (load(state, LENGTH, 0) * domain.length) + load(state, MARGIN, 0)
    product = cosine * load(state, NORM, 0) * np.sqrt(energy)
    steps = nearest(product * (np.float32(1 / CONTRAST_STEP) / energy))
    contrast = min(steps * CONTRAST_STEP, rules.top_contrast)
    return contrast * (product + product - contrast * energy)


@helper
def _try_lanes(
    ranges: Sorted,
    group: int,
    pool: Pool,
    place: int,
    rules: Rules,
    matches: Matches,
    state: Floats,
    turned: Floats,
) -> None:
    """Try a domain for each range whose bound it has passed, if it is within the radius."""
    domain = pool.blocks.numbers[place]
    x, y = pool.blocks.corners[domain, 0], pool.blocks.corners[domain, 1]
    isometries, to_centre = len(rules.turns), rules.side // 2
    for lane in range(LANES):
        if element(state, BOUND, lane) <= element(state, SAVED, lane):
            continue
        number, own = ranges.numbers[group * LANES + lane], ranges.measures[group * LANES + lane]
        dx, dy = x - ranges.corners[number, 0], y - ranges.corners[number, 1]
        if max(abs(dx + to_centre), abs(dy + to_centre)) > rules.radius:
            continue
        match, views = matches[number], turned[lane * isometries : (lane + 1) * isometries]
        saved, contrast, isometry = _try_domain(views, own.mean, pool.blocks, place, rules)
        if saved > match.saved:
            match.saved, match.contrast, match.isometry = saved, contrast, isometry
            match.domain_x, match.domain_y = x, y
            _set_best(state, lane, own, saved, pool.angle)


@inline
def _try_domain(
    views: Floats, mean: float, domains: Sorted, place: int, rules: Rules
) -> tuple[float, float, int]:
    """Return the error that a domain saves a range, with the best contrast and isometry."""
    number, domain, area = domains.numbers[place], domains.measures[place], views.shape[1]
    best, isometry = 0.0, 0
    for view in range(len(views)):
        product = -mean * domain.mean * area
        for first in range(0, area, EXACT_TERMS):
            terms = splat(0)
            for at in range(first, min(first + EXACT_TERMS, area), LANES):
                terms += load(views, view, at) * load(domains.pixels, number, at)
            product += total(terms)
        if abs(product) > abs(best):
            best, isometry = product, view
    contrast = np.rint(best / domain.energy / CONTRAST_STEP) * CONTRAST_STEP
    contrast = min(max(contrast, -rules.top_contrast), rules.top_contrast)
    return contrast * (2 * best - contrast * domain.energy), contrast, isometry
