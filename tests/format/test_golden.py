"""Files of format version 1 must decode alike in every release, and as docs/format.md says."""

import hashlib

import numpy as np
import pytest
from PIL import Image

import fic
from fic.codec import decode_picture
from fic.options import DecodeOptions
from tests.format import plain_decoder
from tests.format.make_golden import GOLDEN, RECIPES

PRIORS_SHA256 = "920f7b1060863e57d419885417833fe66770d9177f0aa9f9564071f0867e3e63"


def fic_decode(data):
    return fic.decode(data), decode_picture(data, DecodeOptions()).picture.profile


@pytest.mark.parametrize("decode", [fic_decode, plain_decoder.decode], ids=["fic", "plain"])
@pytest.mark.parametrize("name", RECIPES)
def test_a_golden_file_gives_its_pixels_alpha_and_profile(name, decode):
    pixels, profile = decode((GOLDEN / f"{name}.fic").read_bytes())
    with Image.open(GOLDEN / f"{name}.png") as image:
        expected = np.asarray(image, int)
        assert pixels.shape == expected.shape
        assert np.abs(pixels - expected).max() <= 1
        assert profile == image.info.get("icc_profile")
        if image.has_transparency_data:
            assert np.array_equal(pixels[..., -1], expected[..., -1])


def test_every_recipe_has_its_two_files_and_there_are_no_others():
    expected = {name + suffix for name in RECIPES for suffix in (".fic", ".png")}
    assert {path.name for path in GOLDEN.iterdir()} == expected


def test_the_golden_files_use_all_of_the_format():
    files = [plain_decoder.parse(path.read_bytes()) for path in GOLDEN.glob("*.fic")]
    planes = [plane for file in files for plane in file.planes]
    blocks = [block for plane in planes for block in plane.blocks]
    alphas = [file.alpha for file in files if file.alpha]
    methods = {alpha[0] for alpha in alphas if len(alpha) > 1}

    assert {plane.kind for plane in planes} == set(range(6))
    assert {file.half_chroma for file in files if len(file.planes) == 3} == {False, True}
    assert any(file.profile for file in files)
    assert any(len(alpha) == 1 for alpha in alphas)
    assert {method >> 3 for method in methods} == {0, 1, 2}
    assert all(any(method & bit for method in methods) for bit in (1, 2, 4))
    assert any(plane.W % 2 and plane.H % 2 and min(plane.W, plane.H) > 64 for plane in planes)
    assert any(plane.ramp_strength and plane.shrinkage_strength for plane in planes)
    assert {block.w for block in blocks} == {block.h for block in blocks} == {2, 4, 8, 16, 32, 64}
    assert {block.isometry for block in blocks if block.w != block.h} == set(range(8))
    assert {block.contrast for block in blocks} == set(range(-8, 9))
    assert any(block.grid for block in blocks)
    assert any(abs(block.dx) > 512 for block in blocks)
    assert any(block.activity and np.abs(block.levels).max() > 100 for block in blocks)


def test_the_priors_never_change():
    """Both decoders read this table, and the golden files do not reach all of its rows."""
    lines = plain_decoder.PRIORS.read_text().splitlines()
    table = "\n".join(line for line in lines if not line.startswith("#"))
    assert hashlib.sha256(table.encode()).hexdigest() == PRIORS_SHA256
