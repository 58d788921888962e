import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fic.bitstream.coder import (
    CERTAIN,
    LEARN,
    MEASURE,
    READ,
    WRITE,
    code_bit,
    code_signed,
    code_tree,
    finish,
    new_coder,
)
from fic.bitstream.contexts import COLUMNS, ROWS, WEIGHT_BITS, Model
from fic.kernels.jit import kernel

EVEN = np.zeros((ROWS, COLUMNS), np.int32)
RATES = np.full(ROWS, 24, np.uint16)
NUMBERS, BITS, NIBBLES = range(3)
LARGEST = 33279


@kernel
def code_all(coder, kind, values):
    for index, value in enumerate(values):
        if kind == NUMBERS:
            values[index] = code_signed(coder, (0, 1 + index % 3), value)
        elif kind == NIBBLES:
            values[index] = code_tree(coder, (0, 1), 4, value)
        else:
            values[index] = code_bit(coder, (0,), 0, value)


def write(kind, values, weights=EVEN):
    coder = new_coder(WRITE, Model(weights.copy(), RATES), np.zeros(8 * len(values) + 1, np.uint8))
    code_all(coder, kind, np.array(values, np.int64))
    finish(coder)
    return coder.data[: coder.state["position"]].copy(), coder.state["bits"]


def read(kind, data, count, weights=EVEN):
    values = np.zeros(count, np.int64)
    code_all(new_coder(READ, Model(weights.copy(), RATES), data), kind, values)
    return values.tolist()


@given(st.lists(st.integers(-9, 9) | st.integers(-LARGEST, LARGEST)))
def test_numbers_come_back(values):
    assert read(NUMBERS, write(NUMBERS, values)[0], len(values)) == values


@given(st.lists(st.integers(0, 15)))
def test_trees_of_bits_come_back(values):
    assert read(NIBBLES, write(NIBBLES, values)[0], len(values)) == values


def test_every_magnitude_comes_back_in_the_bits_that_were_counted():
    values = list(range(-LARGEST, LARGEST + 1))
    data, bits = write(NUMBERS, values)
    assert read(NUMBERS, data, len(values)) == values
    assert len(data) == pytest.approx(bits / 8, rel=0.002)


def test_a_carry_runs_through_many_bytes():
    # A writer that homes in on this point stays just below it, on bytes of 255, up to the end.
    point = np.array([77, 201, 13, 99, 5, *[0] * 40, 1, *[77] * 30], np.uint8)
    values = read(BITS, point, 480)
    data, _ = write(BITS, values)
    assert data[:45].tolist() == point[:45].tolist()
    assert read(BITS, data, len(values)) == values


@pytest.mark.parametrize("chance", [0.02, 0.5, 0.8])
def test_the_coder_learns_its_way_close_to_the_entropy(chance):
    values = np.random.default_rng(0).random(500_000) < chance
    p = values.mean()
    entropy = -len(values) * (p * np.log2(p) + (1 - p) * np.log2(1 - p))
    assert 8 * len(write(BITS, values)[0]) == pytest.approx(entropy, rel=0.02)


@pytest.mark.parametrize("odds", [-1000, 1000])
def test_a_bit_that_was_thought_impossible_still_comes_back(odds):
    weights, values = EVEN + (odds << WEIGHT_BITS), [0, 1, 1, 0, 0, 0, 1] * 20
    assert read(BITS, write(BITS, values, weights)[0], len(values), weights) == values


def test_probabilities_are_logistic():
    expected = CERTAIN / (1 + np.exp(-np.arange(-640, 641) / 64))
    assert np.abs(new_coder(MEASURE, Model(EVEN, RATES)).state["probability"] - expected).max() < 16


def test_a_meter_counts_bits_and_learns_nothing():
    weights = EVEN + (2 << WEIGHT_BITS)
    meter = new_coder(MEASURE, Model(weights.copy(), RATES))
    code_all(meter, BITS, np.array([1, 1, 1, 0]))
    p = 1 / (1 + np.exp(-2))
    assert meter.state["bits"] == pytest.approx(-np.log2(p**3 * (1 - p)), rel=1e-3)
    assert (meter.weights == weights).all()


def test_each_row_learns_at_its_own_rate():
    rates = np.zeros(ROWS, np.uint16)
    rates[:2] = 24, 500
    learner = new_coder(LEARN, Model(EVEN.copy(), rates))
    code_all(learner, NIBBLES, np.array([0b1000]))
    assert learner.weights[:2, [1, 3]].tolist() == [[8 * 24, -8 * 24], [8 * 500, -8 * 500]]
    assert np.count_nonzero(learner.weights) == 2 * 4
