import numpy as np
import pytest
from fic.encoder.blocks.brightness import settle_brightness
from fic.encoder.padding import pad
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from fic.bitstream.body import plane_layout, read_body, write_body
from fic.bitstream.coder import MEASURE, new_coder
from fic.bitstream.container import VERSION, Header
from fic.bitstream.contexts import priors
from fic.bitstream.detail import activity_of
from fic.bitstream.neighbours import Partition, new_owners
from fic.errors import FicError
from fic.model.code import PlaneCode, Smoothing, Steps
from fic.options import MODES
from tests.reference import area, noise, random_maps, scan_order, trellis_levels


def add_random_detail(block, levels, random):
    height, width = levels.shape
    extent = min(random.choice([1, 5, 40, 300]), width * height - 1)
    magnitudes = random.choice([0, 0, 0, 1, 1, 2, 6, 7, 8, 500, 16383], extent)
    magnitudes[-1] = max(magnitudes[-1], 1)
    signs = random.choice([-1, 1], extent)
    levels.flat[scan_order(width, height)[:extent]] = signs * trellis_levels(magnitudes)
    block["extent"] = extent
    block["activity"] = activity_of(np.count_nonzero(magnitudes), width, height)


def random_planes(header, seed):
    random, planes = np.random.default_rng(seed), []
    steps = [Steps(*map(int, random.integers(0, 200, 2))) for _ in range(2)]
    for index in range(header.planes):
        layout = plane_layout(header, index)
        blocks = random_maps(layout, random, reach=random.choice([3, 32767]))
        levels = np.zeros(layout.padded_shape, np.int16)
        for block in blocks:
            if layout.detail and random.random() < 0.5:
                add_random_detail(block, levels[area(block)], random)
        own = steps[index > 0] if layout.detail else steps[index > 0]._replace(detail=0)
        # Past black and white, so that some brightnesses are clamped.
        source = pad(9 * noise((layout.height, layout.width), seed) - 1020, layout)
        partition = Partition(layout, 0, own, blocks, new_owners(layout))
        settle_brightness(new_coder(MEASURE, priors()), source, partition, 1.0, 0, len(blocks))
        planes.append(PlaneCode(layout, own, blocks, levels, Smoothing(*random.integers(0, 16, 2))))
    return planes


@given(
    st.sampled_from(MODES),
    st.tuples(st.integers(1, 100), st.integers(1, 100)),
    st.sampled_from([(False, False), (True, False), (True, True)]),
    st.integers(0, 999),
)
def test_any_code_comes_back_and_its_bits_are_accounted_for(mode, size, chroma, seed):
    header = Header(VERSION, mode, *size, *chroma, False, False)
    body = write_body(header, random_planes(header, seed))
    planes, spent = read_body(header, body)
    # Made afresh, as writing stores what it has coded in the planes that it is given.
    for plane, expected in zip(planes, random_planes(header, seed), strict=True):
        assert plane.blocks.tolist() == expected.blocks.tolist()
        assert_array_equal(plane.levels, expected.levels)
        assert (plane.steps, plane.smoothing) == (expected.steps, expected.smoothing)
    assert spent.sum() / 8 == pytest.approx(len(body), rel=0.005, abs=9)


@pytest.mark.parametrize("mode", MODES)
def test_a_stream_of_the_wrong_length_is_refused(mode):
    header = Header(VERSION, mode, 100, 100, False, False, False, False)
    body = write_body(header, random_planes(header, 3))
    with pytest.raises(FicError, match="end too soon"):
        read_body(header, body[:4])
    with pytest.raises(FicError, match="data follows"):
        read_body(header, body + b"\0")
