import itertools

import numpy as np
import pytest

from fic.bitstream.coder import MEASURE, new_coder
from fic.bitstream.contexts import COLUMNS, LEVEL_NEAR, LEVEL_PLACE, ROWS, WEIGHT_BITS, priors
from fic.bitstream.detail import IS_LAST, next_state
from fic.bitstream.neighbours import Neighbours
from fic.encoder.hybrid import trellis
from fic.encoder.hybrid.effort import EFFORTS
from fic.encoder.hybrid.workspace import new_workspace
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import kernel
from tests.reference import one_block, scan_order, trellis_levels

#: The log odds of each column, in every context alike, so that a path's bits are easy to count.
ODDS = np.random.default_rng(0).uniform(-2, 2, COLUMNS)
STEP = 3.0


@kernel
def change_in_cost(work, effort, meter, neighbours, step, lambda_, block, to_beat):
    return trellis.quantise(work, effort, meter, neighbours, step, lambda_, block, to_beat)


def quantise(values, lambda_, side=4, passes=1, to_beat=NEVER):
    """Return the cost and the levels for the first coefficients of a block."""
    weights = np.zeros((ROWS, COLUMNS), np.int32)
    weights[LEVEL_NEAR.first : LEVEL_PLACE.first] = ODDS * 2**WEIGHT_BITS
    work, block = new_workspace(priors()), one_block(width=side, height=side)
    rows, columns = np.divmod(scan_order(side, side)[: len(values)], side)
    work.scratch["spectrum"][rows, columns] = values
    shape = side.bit_length() - 2
    neighbours = Neighbours(4, 0, shape, shape, *[one_block()] * 6, 0, 1, 0, 0, 0)
    effort = EFFORTS[5]._replace(shortcuts=0.0, passes=passes)
    meter = new_coder(MEASURE, priors())._replace(weights=weights)
    change = change_in_cost(work, effort, meter, neighbours, STEP, lambda_, block, to_beat)
    return (values**2).sum() + change, work.scratch["levels"][rows, columns][: block["extent"]]


def context_bits(values, magnitudes):
    """Return what the magnitudes, in place of the guesses, are taken to add to later ones' bits."""
    large, sizes = np.zeros((4, 4)), abs(values) / STEP
    rows, columns = np.divmod(scan_order(4, 4)[: len(values)], 4)
    large[rows, columns] = np.clip(sizes - 0.5, 0, 1)
    large = np.pad(large, (0, 1), "edge")
    each = trellis.ALONE + trellis.EXPECTED * min(
        np.log2(1 + np.exp(ODDS[0])), trellis.MOST_EXPECTED
    )
    each -= trellis.FOLLOWED * (large[rows, columns + 1] + large[rows + 1, columns])
    rarity = trellis.RARITY * max(-ODDS[1] * np.log2(np.e), 0)
    guesses = sizes / 2 + trellis.ROUNDING - rarity >= 1
    count = len(magnitudes)
    return each[:count] @ (np.sign(magnitudes) - guesses[:count])


def plain_cost(values, magnitudes, lambda_):
    decisions, state = [], 0
    for count, magnitude in enumerate(magnitudes, 1):
        decisions += [(2 * n + state % 2, magnitude > n) for n in range(magnitude + 1)]
        if magnitude:
            decisions.append((IS_LAST + (magnitude > 1), count == len(magnitudes)))
        state = next_state(state, magnitude)
    bits = sum(np.log2(1 + np.exp(-ODDS[at] if yes else ODDS[at])) for at, yes in decisions)
    bits += np.count_nonzero(magnitudes)  # the signs
    bits += context_bits(values, magnitudes)
    left = np.abs(values)
    left[: len(magnitudes)] -= STEP * trellis_levels(magnitudes)
    return (left**2).sum() + lambda_ * bits


@pytest.mark.parametrize("seed", range(8))
def test_the_trellis_finds_the_cheapest_of_all_paths(seed):
    random, lambda_ = np.random.default_rng(seed), 0.15 * STEP**2
    values = STEP * random.uniform(-4, 4, 6)
    # The trellis tries the two magnitudes either side of a value, under each quantiser.
    choices = [range(int(size / 2), int(size / 2 + 0.5) + 2) for size in abs(values) / STEP]
    paths = [path for n in range(1, 7) for path in itertools.product(*choices[:n]) if path[-1]]
    least = min(plain_cost(values, path, lambda_) for path in paths)

    cost, levels = quantise(values, lambda_)
    magnitudes = (abs(levels) + 1) // 2
    assert (levels == np.sign(values[: len(levels)]) * trellis_levels(magnitudes)).all()
    assert cost == pytest.approx(plain_cost(values, magnitudes, lambda_), abs=0.1 * lambda_)
    assert cost == pytest.approx(least, abs=0.1 * lambda_)


def test_with_free_bits_it_beats_a_plain_quantiser_of_the_same_rate():
    values = STEP * np.random.default_rng(0).uniform(-30, 30, 1023)
    _, levels = quantise(values, 1e-6, side=32)
    assert (abs(levels) == trellis_levels((abs(levels) + 1) // 2)).all()
    gain = (2 * STEP) ** 2 / 12 / np.mean((values - STEP * levels) ** 2)
    assert 1.1 < 10 * np.log10(gain) < 1.53  # in dB; no quantiser can do better than the latter


def test_only_a_trial_in_the_lead_gets_further_passes():
    values, lambda_ = STEP * np.random.default_rng(0).uniform(-2, 2, 60), 0.3 * STEP**2
    once = quantise(values, lambda_, side=8)[0]
    change = once - (values**2).sum()
    assert quantise(values, lambda_, side=8, passes=3, to_beat=change - 1)[0] == once
    assert quantise(values, lambda_, side=8, passes=3, to_beat=change + 1)[0] != once


def test_detail_that_is_not_worth_its_bits_is_dropped():
    cost, levels = quantise(np.full(6, STEP), lambda_=100.0)
    assert len(levels) == 0
    assert cost == pytest.approx(NEVER)
