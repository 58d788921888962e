"""The search, on made-up curves of excess against octaves."""

import math

import pytest

from fic.encoder.frame import Rates
from fic.encoder.rate.search import COARSEST, Search

RATES = Rates(75, 0, finest=0, near_enough=0.5, hold_within=0.1, lambda_share=0.7, draft_gain=0)


def run(curve, start=4.0, tolerance=0.01):
    """Return the tunings that are tried, and whether the last of them hit."""
    search, tried = Search(RATES, start), []
    while len(tried) < 200:
        tried.append(tuning := search.tuning)
        excess = curve(math.log2(tuning.coarseness), math.log2(tuning.steps), tuning.spread)
        if abs(excess) <= tolerance or not search.note_trial(excess):
            return tried, abs(excess) <= tolerance
    pytest.fail("the search does not end")


@pytest.mark.parametrize("root", [0.5, 3.7, 4.3, 11])
@pytest.mark.parametrize("slope", [0.3, 1.1, 2.5])
def test_a_bent_line_is_crossed_in_a_few_tries(root, slope):
    tried, hit = run(lambda octave, *_: slope * (root - octave) * (1 + octave / 20))
    assert hit
    assert len(tried) <= 7


def test_steps_that_jump_are_held_while_lambda_moves():
    tried, hit = run(lambda octave, steps, _: 5.16 - 0.7 * octave - 0.3 * round(2 * steps) / 2)
    assert hit
    assert tried[-2].steps == tried[-1].steps != tried[-1].coarseness


def test_the_steps_are_let_go_if_lambda_does_nothing():
    tried, hit = run(lambda _, steps, __: 4.08 - steps)
    assert hit
    assert tried[0].steps == tried[1].steps != tried[-1].steps


def test_a_jump_is_smoothed_by_a_spread():
    tried, hit = run(lambda octave, _, spread: 5 - octave if spread else 0.3 - 0.6 * (octave > 5.1))
    assert hit
    assert tried[-1].spread == 1


@pytest.mark.parametrize(("excess", "end"), [(0.3, COARSEST), (-0.3, RATES.finest)])
def test_a_target_out_of_reach_ends_at_the_limit(excess, end):
    tried, hit = run(lambda *_: excess)
    assert not hit
    assert tried[-1].coarseness == 2**end


def test_a_target_in_a_wide_gap_is_given_up():
    tried, hit = run(lambda octave, *_: 1 - 2 * (octave > 5.1))
    assert not hit
    assert len(tried) < 40


def test_drafts_teach_the_slope():
    search = Search(RATES, 4)
    for _ in range(2):
        move = search.note_draft(0.5 * (6 - math.log2(search.tuning.coarseness)))
    assert (move, search.tuning.coarseness) == pytest.approx((2 - 1 / 1.1, 2**6))
