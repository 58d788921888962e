import struct

import pytest

from tests.picture.samples import read


def bmp(kind, ends=(0,) * 9, gamma=0, profile=b""):
    """Write one pixel of (55, 0, 255) with a header of version 5."""
    header = struct.pack("<I2i2H40x4s", 124, 1, 1, 1, 24, kind[::-1])
    header += struct.pack("<9i", *(round(each * 2**30) for each in ends))
    header += struct.pack("<3I4x2I4x", *[round(gamma * 65536)] * 3, 128, len(profile))
    return b"BM" + struct.pack("<I4xI", 0, 138) + header + bytes([255, 0, 55, 0]) + profile


def test_an_embedded_profile_is_kept(swapped_profile):
    assert read(bmp(b"MBED", profile=swapped_profile))[0].profile == swapped_profile


@pytest.mark.parametrize(
    ("data", "expected", "warnings"),
    [
        (bmp(b"sRGB", gamma=1), [55, 0, 255], 0),
        (bmp(bytes(4)), [55, 0, 255], 0),
        (bmp(bytes(4), gamma=2.2), [55, 0, 255], 0),
        (bmp(bytes(4), gamma=1), [128, 0, 255], 0),
        (bmp(bytes(4), (0.15, 0.06, 0.79, 0.3, 0.6, 0.1, 0.64, 0.33, 0.03)), [255, 0, 55], 0),
        (bmp(b"LINK", profile=b"a.icc"), [55, 0, 255], 1),
    ],
    ids=["srgb", "unset", "usual", "linear", "swapped", "linked"],
)
def test_a_calibrated_space_is_converted(data, expected, warnings):
    picture, messages = read(data)
    assert picture.pixels.tolist() == [[expected]] and len(messages) == warnings
