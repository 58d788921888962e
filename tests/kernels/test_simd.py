import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fic.kernels import simd
from fic.kernels.jit import kernel
from fic.kernels.simd import LANES, load, store

ORDER = [3 * lane % LANES for lane in range(LANES)]
permute = simd.permutation(ORDER)
backwards = simd.permutation(range(LANES // 2)[::-1])


@kernel
def calculate(operands, out):
    a, b = load(operands, 0, 0), load(operands, 1, 0)
    results = (
        *(a + b, a - 3, 3 - a, a * b, a / b, 1 / b, abs(a), min(a, b), max(a, 0.5)),
        *(simd.where_greater(a, b, a, 7), simd.nearest(a), simd.lane_numbers(), permute(a)),
        *(simd.splat(simd.total(a)), simd.splat(simd.largest(a))),
        *(simd.splat(simd.element(operands, 1, 5)), simd.splat(simd.flat_element(operands, 19))),
        *(simd.splat(simd.any_greater(a, b)), simd.splat(simd.any_greater(a, simd.largest(a)))),
    )
    for row, result in enumerate(results):
        store(out, row, 0, result)


@kernel
def calculate_halves(operands, out):
    a, b = simd.load_half(operands, 0, 3), simd.load_half(operands, 1, 8)
    results = a * b + 3, 1 / b - a, min(a, max(b, 0)), simd.where_greater(a, b, a, 7), backwards(a)
    for row, result in enumerate(results):
        store(out, row, 1, result)
    return simd.any_greater(a, b), simd.any_greater(a, 10)


@kernel
def copy_vector(array, row, column, out):
    store(out, 0, 0, load(array, row, column))


@kernel
def copy_run(array, first, step, count, out):
    run = simd.load_run(array, first, step, count)
    store(out, 0, 0, run)
    simd.store_first(out, 1, 1, run, count)


@kernel
def store_samples(values, count, out):
    store(out, 0, 0, load(values, 0, 0))
    simd.store_first(out, 1, 0, load(values, 0, 0), count)


@kernel
def logarithms(values):
    store(values, 0, 0, simd.rough_log2(load(values, 0, 0)))


def test_half_a_vector_acts_likewise_and_touches_eight_lanes():
    operands = np.random.default_rng(0).normal(0, 3, (2, LANES)).astype(np.float32)
    operands[0, 11:] = 99
    a, b, out = operands[0, 3:11], operands[1, 8:], np.zeros((5, LANES), np.float32)
    assert calculate_halves(operands, out) == (True, False)
    expected = a * b + 3, 1 / b - a, np.minimum(a, b.clip(0)), np.where(a > b, a, 7), a[::-1]
    assert_allclose(out, np.pad(expected, [(0, 0), (1, 7)]), rtol=1e-5)


def test_operations_act_as_numpy_does():
    operands = np.random.default_rng(0).normal(0, 9, (2, LANES)).astype(np.float32)
    operands[0, :4] = 0.5, 1.5, -2.5, operands[1, 3]  # ties, for rounding and for comparing
    a, b = operands
    expected = np.broadcast_arrays(
        *(a + b, a - 3, 3 - a, a * b, a / b, 1 / b, abs(a), np.minimum(a, b), np.maximum(a, 0.5)),
        *(np.where(a > b, a, 7), np.rint(a), np.arange(LANES), a[ORDER], a.sum(), a.max(), b[5]),
        *(b[3], True, False),
    )
    out = np.zeros((len(expected), LANES), np.float32)
    calculate(operands, out)
    assert_allclose(out, expected, rtol=1e-5)


@pytest.mark.parametrize("dtype", [np.float32, np.int32, np.int16])
def test_a_load_converts_from_any_column(dtype):
    array, out = np.arange(-40, 23, dtype=dtype).reshape(3, 21), np.zeros((1, LANES), np.float32)
    copy_vector(array, 1, 5, out)
    assert_array_equal(out[0], array[1, 5:])


@pytest.mark.parametrize("step", [1, -1, 2, 20, -20])
@pytest.mark.parametrize("count", [1, 2, 4, 7, 8, 16, 19])
def test_a_run_touches_only_its_first_lanes(step, count):
    array = np.arange(1, 801, dtype=np.float32).reshape(40, 20)
    out = np.full((2, 20), -1, np.float32)
    copy_run(array, 400, step, count, out)
    run = list(array.ravel()[400::step][: min(count, LANES)])
    assert list(out[0, :LANES]) == run + [0] * (LANES - len(run))
    assert list(out[1]) == [-1, *run] + [-1] * (19 - len(run))


@pytest.mark.parametrize("count", [1, 2, 4, 8, 11, 16, 40])
def test_a_store_to_int16_clamps_and_rounds_halves_upwards(count):
    values = np.float32([[0.5, -0.5, 1.5, -1.5, 2.49, -2.51, 32766.5, 4e4, -4e4, 1e30] * 2])
    out = np.full((2, LANES + 1), 7, np.int16)
    store_samples(values, count, out)
    expected = np.floor(values[0, :LANES].astype(float) + 0.5).clip(-32767, 32767).tolist()
    assert out[0].tolist() == [*expected, 7]
    assert out[1].tolist() == (expected[:count] + [7] * LANES)[: LANES + 1]


def test_the_rough_logarithm_joins_the_powers_of_two():
    values = np.geomspace([0.25], [1000], LANES, axis=1).astype(np.float32)
    octaves = np.arange(-2, 11)
    expected = np.interp(values, 2.0**octaves, octaves)
    logarithms(values)
    assert_allclose(values, expected, atol=1e-4)


def test_aligned_arrays_start_on_a_vector():
    for array in [simd.aligned_zeros((rows, 3), np.int16) for rows in range(1, 20)]:
        assert array.ctypes.data % 64 == 0
        assert array.dtype == np.int16 and not array.any()
