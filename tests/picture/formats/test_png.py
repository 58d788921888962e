import numpy as np
import pytest
from PIL import Image, PngImagePlugin

from fic.errors import FicError
from fic.picture import exif
from tests.picture.samples import NOISE, raw_png, read, samples_of, saved

TAGS = exif.from_tags({274: 6, 33432: "©"}) + b"a maker's note"


def with_raw_profile(kind, content):
    chunks = PngImagePlugin.PngInfo()
    digits = content.hex("\n", -36)
    chunks.add_text(f"Raw profile type {kind}", f"\n{kind}\n{len(content):8}\n{digits}\n", zip=True)
    return saved(Image.fromarray(NOISE), "PNG", pnginfo=chunks)


@pytest.mark.parametrize("kind", ["exif", "APP1"])
def test_imagemagicks_exif_is_applied_and_kept(kind):
    picture, _ = read(with_raw_profile(kind, exif.PREFIX + TAGS))
    assert picture.pixels.shape == (24, 16, 3)
    assert picture.metadata.exif.endswith(b"a maker's note")


def test_imagemagicks_xmp_and_profile_are_kept_and_its_iptc_is_listed(swapped_profile):
    assert read(with_raw_profile("xmp", b"<x/>"))[0].metadata.xmp == b"<x/>"
    assert read(with_raw_profile("icm", swapped_profile))[0].profile == swapped_profile
    assert samples_of(with_raw_profile("iptc", b"\x1c\2")).unkept == ("IPTC",)


def test_16_bit_colours_are_read_whole():
    row = np.array([100, 110, 120, 130, 140, 151], ">u2").tobytes()
    data = raw_png((2, 1), 16, 2, row)
    assert "fill only 100 to 151" in read(data)[1][0]
    assert read(data, stretch=True)[0].pixels.tolist() == [[[0, 50, 100], [150, 200, 255]]]


@pytest.mark.parametrize("size", [(1, 2), (9000, 9000)])
def test_a_file_with_too_few_rows_is_refused(size):
    with pytest.raises(FicError, match="fewer pixels"):
        read(raw_png(size, 8, 0, bytes(size[0])))
