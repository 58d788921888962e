import struct

import pytest

from tests.picture.samples import read


def tga(alpha, alpha_bits=8, alpha_kind=3, aspect=(0, 0), gamma=(0, 0)):
    header = struct.pack("<2xB9x2H2B", 2, 1, 1, 32, alpha_bits)
    extension = struct.pack("<H472x4H12xB", 495, *aspect, *gamma, alpha_kind)
    footer = struct.pack("<I4x", 22) + b"TRUEVISION-XFILE.\0"
    return header + bytes([0, 20, 40, alpha]) + extension + footer


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"alpha": 51}, [40, 20, 0, 51]),
        ({"alpha": 51, "alpha_kind": 4}, [200, 100, 0, 51]),
        ({"alpha": 51, "alpha_kind": 1}, [40, 20, 0]),
        ({"alpha": 0, "alpha_bits": 0}, [40, 20, 0]),
    ],
)
def test_the_fourth_byte_is_what_the_file_says(settings, expected):
    assert read(tga(**settings))[0].to_array().tolist() == [[expected]]


def test_the_shape_of_pixels_is_kept_and_an_unusual_gamma_is_named():
    picture, messages = read(tga(255, aspect=(2, 1), gamma=(18, 10)))
    assert picture.metadata.pixel_aspect == 2 and "gamma of 1.8" in messages[0]
