from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fic.decoder.smoothing.filters import smooth
from fic.kernels.simd import LANES
from fic.kernels.workers import Workers
from fic.model.code import Layout, PlaneCode, Settings, Smoothing
from tests.decoder import plain
from tests.reference import area, noise_plane, random_partition


def random_code(mode, size, smoothing):
    layout, random = Layout.of(mode, *size), np.random.default_rng(3)
    blocks = random_partition(layout, random)
    if layout.predicted:
        blocks["scale"] = random.integers(-3, 4, len(blocks))
        blocks["sharp"] = random.random(len(blocks)) < 0.2
    return PlaneCode(layout, Settings(0x78), blocks, None, smoothing)  # a step of 48 gray levels


@pytest.mark.parametrize("smoothing", [(9, 0), (0, 10), (12, 8)], ids=["ramp", "shrinkage", "both"])
@pytest.mark.parametrize("size", [(1, 1), (3, 20), (64, 9), (101, 131)])
@pytest.mark.parametrize("mode", ["classic", "adaptive", "hybrid"])
def test_the_filters_are_those_of_the_format(mode, size, smoothing):
    code = random_code(mode, size, Smoothing(*smoothing))
    plane = noise_plane(code.layout)
    smoothed = smooth(plane, code, Workers(1))[: size[1], : size[0]]
    assert_allclose(smoothed, plain.smoothed(plane[:, :-LANES], code), atol=0.52)
    assert_array_equal(plane, noise_plane(code.layout))


def test_sharp_blocks_and_only_those_are_left_alone():
    code = random_code("hybrid", (128, 64), Smoothing(15, 15))
    plane = noise_plane(code.layout)
    smoothed = smooth(plane, code, Workers(1))
    alike = [np.array_equal(smoothed[area(block)], plane[area(block)]) for block in code.blocks]
    assert alike == code.blocks["sharp"].tolist()
    assert_array_equal(smooth(plane, replace(code, smoothing=Smoothing()), Workers(1)), plane)


def test_threads_change_nothing():
    code = random_code("hybrid", (600, 500), Smoothing(10, 10))
    plane = noise_plane(code.layout)
    with Workers(3) as workers:
        planes = [smooth(plane, code, each)[:500, :600] for each in (workers, Workers(1))]
    assert_array_equal(*planes)
