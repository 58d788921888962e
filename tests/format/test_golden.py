"""Files of format version 1 must decode alike in every release."""

import hashlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import fic
from fic.codec import decode_picture
from fic.options import DecodeOptions
from tests.format.make_golden import GOLDEN, RECIPES

PRIORS = Path(fic.__file__).parent / "bitstream" / "priors.txt"
PRIORS_SHA256 = "920f7b1060863e57d419885417833fe66770d9177f0aa9f9564071f0867e3e63"


@pytest.mark.parametrize("name", RECIPES)
def test_a_golden_file_gives_its_pixels_alpha_and_profile(name):
    data = (GOLDEN / f"{name}.fic").read_bytes()
    assert_is_golden(name, fic.decode(data), decode_picture(data, DecodeOptions()).picture.profile)


def assert_is_golden(name, pixels, profile):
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


def test_the_priors_never_change():
    """Both decoders read this table, and the golden files do not reach all of its rows."""
    lines = PRIORS.read_text().splitlines()
    table = "\n".join(line for line in lines if not line.startswith("#"))
    assert hashlib.sha256(table.encode()).hexdigest() == PRIORS_SHA256
