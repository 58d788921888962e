"""docs/format.md is true: the decoder that was written from it agrees with fic's."""

import numpy as np
import pytest

import fic
from fic.bitstream.body import read_body
from fic.bitstream.container import split
from tests.format import plain_decoder
from tests.format.made_up import made_up_file, with_made_up_alpha

FIELDS = ["x", "y", "brightness", "contrast", "isometry", "dx", "dy", "activity"]


def assert_decoders_agree(data):
    plain, pixels = plain_decoder.decode(data)[0], fic.decode(data)
    assert plain.shape == pixels.shape
    assert np.abs(plain.astype(int) - pixels).max() <= 1


@pytest.mark.parametrize("seed", range(30))
def test_random_blocks_are_drawn_alike(seed):
    assert_decoders_agree(made_up_file(np.random.default_rng(seed), tame=True))


@pytest.mark.parametrize("seed", range(30))
def test_extreme_blocks_are_parsed_alike(seed):
    data = made_up_file(np.random.default_rng(seed))
    sections = split(data)
    codes, _ = read_body(sections.header, sections.body)
    for code, plane in zip(codes, plain_decoder.parse(data).planes, strict=True):
        fields = [tuple(getattr(block, name) for name in FIELDS) for block in plane.blocks]
        assert code.blocks[FIELDS].tolist() == fields
        for block in plane.blocks:
            assert np.all(code.levels[block.pixels] == (block.levels if block.activity else 0))


@pytest.mark.parametrize("method", range(24))
def test_every_alpha_method_is_read_alike(method):
    rng = np.random.default_rng(method)
    data = with_made_up_alpha(rng, made_up_file(rng, size=(13, 5), tame=True), method)
    assert np.array_equal(plain_decoder.decode(data)[0][..., -1], fic.decode(data)[..., -1])
