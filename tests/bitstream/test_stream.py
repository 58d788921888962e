import copy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from fic.bitstream.body import read_body, write_body
from fic.bitstream.contexts import GROUPS, HASHED, ROWS, Model, priors
from fic.bitstream.stream import new_syntax, write_planes
from fic.errors import FicError
from fic.model.code import PALETTE, PLACE, SHRUNK
from fic.options import MODES
from tests.format.made_up import made_up_planes
from tests.reference import area, scan_order, trellis_levels

#: What writing must not change, whatever its value.
FREE_FIELDS = [*PLACE, "path", "isometry", "dx", "dy", "direction", "transform"]


def set_codable_detail(code, rng):
    """Give a code's blocks levels that the two quantisers can hold exactly."""
    first = 0 if code.layout.predicted else 1
    for block in code.blocks[(code.blocks["transform"] != PALETTE) & (code.blocks["extent"] > 0)]:
        levels = code.levels[area(block)]
        places = scan_order(*levels.shape[::-1])[first : block["extent"]]
        magnitudes = rng.choice([0, 0, 0, 1, 1, 2, 6, 7, 8, 500, 16383], len(places))
        magnitudes[-1] = max(magnitudes[-1], 1)
        levels[:] = 0
        levels.flat[places] = rng.choice([-1, 1], len(places)) * trellis_levels(magnitudes)


def random_planes(seed, mode, size, **fields):
    rng = np.random.default_rng(seed)
    header, planes = made_up_planes(rng, mode, size, **fields)
    for code in planes:
        set_codable_detail(code, rng)
        for block in code.blocks[
            (code.blocks["transform"] == PALETTE) & (code.blocks["extent"] == 1)
        ]:
            code.levels[area(block)] = code.levels[area(block)][0, 0]
    return header, planes


@given(
    st.sampled_from([*MODES, "hybrid"]),
    st.tuples(st.integers(1, 100), st.integers(1, 100)),
    st.sampled_from([2, 2, 1]),
    st.integers(0, 999),
)
def test_any_code_comes_back_and_its_bits_are_accounted_for(mode, size, version, seed):
    header, planes = random_planes(seed, mode, size, version=version)
    wanted, syntax = copy.deepcopy(planes), new_syntax()
    body = write_body(header, planes)
    read = list(read_body(header, body, syntax))
    for code, written, original in zip(read, planes, wanted, strict=True):
        assert written.blocks.tolist() == original.blocks.tolist()  # writing changed nothing
        assert_array_equal(written.levels, original.levels)
        blocks, shrunk = code.blocks, original.blocks["domain"] == SHRUNK
        assert (code.settings, code.smoothing) == (original.settings, original.smoothing)
        assert code.major_colours == original.major_colours
        assert_array_equal(code.levels, original.levels)
        assert blocks[FREE_FIELDS].tolist() == original.blocks[FREE_FIELDS].tolist()
        assert_array_equal(blocks["contrast"][shrunk], original.blocks["contrast"][shrunk])
        assert abs(blocks["contrast"] - original.blocks["contrast"]).max() < 32
    stream = write_planes(header, planes)
    assert syntax.spent.sum() / 8 == pytest.approx(len(stream), rel=0.01, abs=9)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("mode", MODES)
def test_what_was_read_is_written_as_the_same_bytes(mode, version):
    header, planes = random_planes(3, mode, (100, 70), version=version, tame=True, every_tool=True)
    body = write_body(header, list(read_body(header, write_body(header, planes))))
    assert write_body(header, list(read_body(header, body))) == body


@pytest.mark.parametrize("mode", MODES)
def test_a_stream_of_the_wrong_length_is_refused(mode):
    header, planes = random_planes(3, mode, (100, 100), colour=False)
    body = write_body(header, planes)
    with pytest.raises(FicError, match="end too soon"):
        list(read_body(header, body[: -len(write_planes(header, planes)) + 2]))
    with pytest.raises(FicError, match="data follows"):
        list(read_body(header, body + b"\0"))


def test_the_syntax_uses_every_group_of_contexts():
    model = Model(np.zeros_like(priors().weights), np.full(ROWS, 24, np.uint16))
    for mode in MODES:
        write_planes(*random_planes(0, mode, (130, 130), every_tool=True), model)
    assert [name for name, rows in GROUPS.items() if not model.weights[rows].any()] == []


def test_version_1_has_no_say_in_the_newer_groups():
    weights, rates = priors(1)
    assert set(rates) == {0, 24}
    assert not weights[rates == 0].any() and not rates[HASHED:].any()
