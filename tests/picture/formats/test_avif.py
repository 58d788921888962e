import struct

import numpy as np
import pytest
from PIL import Image, ImageOps, features

from fic.errors import FicError
from fic.picture.read import load
from tests.picture.samples import NOISE, box, read, saved, with_bytes

pytestmark = pytest.mark.skipif(not features.check("avif"), reason="Pillow has no AVIF")

IMAGE = Image.fromarray(NOISE[..., :3])


def with_property(data, new):
    """Add an essential property to the first item, ahead of its rotation and its mirroring."""
    data = bytearray(data)

    def grow(at, by):
        data[at : at + 4] = (int.from_bytes(data[at : at + 4]) + by).to_bytes(4)

    at = data.index(b"iloc") + 12
    for _ in range(int.from_bytes(data[at - 2 : at])):  # each item has one extent
        grow(at + 6, len(new) + 1)
        at += 14
    table = data.index(b"ipma") - 4
    count, at = 0, data.index(b"ipco") + 4
    while at < table:
        count, at = count + 1, at + int.from_bytes(data[at : at + 4])
    data[table + 18] += 1
    data.insert(table + 23, 0x80 | count + 1)  # after ispe, pixi, av1C and colr
    data[table:table] = new
    for kind, by in {
        b"meta": len(new) + 1,
        b"iprp": len(new) + 1,
        b"ipco": len(new),
        b"ipma": 1,
    }.items():
        grow(data.index(kind) - 4, by)
    return bytes(data)


def clap(width, height, right, down):
    return box(b"clap", struct.pack(">4IiIiI", width, 1, height, 1, 2 * right, 2, down, 1))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_the_crop_comes_before_the_turn(tmp_path, orientation):
    tags = Image.Exif()
    tags[274] = orientation
    data = saved(IMAGE, "AVIF", exif=tags.tobytes(), subsampling="4:4:4", speed=10)
    (tmp_path / "whole").write_bytes(data)
    expected = Image.open(tmp_path / "whole").crop((2, 6, 14, 14))
    expected.getexif()[274] = orientation
    (tmp_path / "cropped").write_bytes(with_property(data, clap(12, 8, -4, 2)))
    for source in tmp_path / "cropped", Image.open(tmp_path / "cropped"):
        assert np.array_equal(load(source).to_array(), ImageOps.exif_transpose(expected))


def test_an_impossible_crop_gets_a_warning():
    data = saved(IMAGE, "AVIF", speed=10)
    picture, messages = read(with_property(data, clap(12, 8, 20, 0)))
    assert picture.pixels.shape == (16, 24, 3) and "clap" in messages[0]


def test_the_shape_of_pixels_is_read():
    data = saved(IMAGE, "AVIF", speed=10)
    picture, _ = read(with_property(data, box(b"pasp", struct.pack(">2I", 2, 1))))
    assert picture.metadata.pixel_aspect == 2


def test_a_small_picture_that_claims_to_be_huge_is_refused(monkeypatch):
    monkeypatch.setattr("fic.picture.formats.avif._SUSPECT_PIXELS_A_BYTE", 0)
    data = saved(IMAGE, "AVIF", speed=10)
    assert read(data)[0].pixels.shape == (16, 24, 3)
    with pytest.raises(FicError, match="fewer pixels"):
        read(with_bytes(data, data.index(b"ispe") + 8, struct.pack(">2I", 900, 900)))
