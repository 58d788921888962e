import sys

import numpy as np
import pillow_jxl
import pytest
from PIL import Image

from fic.errors import FicError
from fic.picture import exif, formats
from fic.picture.read import load
from tests.picture.samples import NOISE, every_source, read, samples_of, saved

TAGS = Image.Exif()
TAGS.update({274: 6, 315: "Me"})


def jxl(pixels, **settings):
    return saved(Image.fromarray(pixels), "JXL", **{"lossless": True, "effort": 1, **settings})


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_every_layout_is_read_with_no_needless_profile(channels):
    pixels = NOISE[..., :channels].squeeze()
    picture, messages = read(jxl(pixels))
    assert np.array_equal(picture.to_array(), pixels) and not messages and not picture.profile


@pytest.mark.parametrize("light", [np.array([[0, 200, 65535]], "u2"), np.float32([[0, 0.003, 1]])])
def test_deep_gray_keeps_its_depth_until_it_is_converted(light):
    picture, messages = read(jxl(light))  # which the plugin labels as linear
    assert picture.pixels.tolist() == [[0, 10, 255]] and "scaled to 8 bits" in messages[0]


@pytest.mark.parametrize("is_packed", [False, True])
def test_metadata_is_read_and_its_orientation_is_not_the_pictures(is_packed):
    picture, _ = read(jxl(NOISE, exif=TAGS.tobytes(), xmp=b"<x/>", compress_metadata=is_packed))
    assert np.array_equal(picture.to_array(), NOISE) and picture.metadata.xmp == b"<x/>"
    assert dict(exif.parse(picture.metadata.exif)) == {274: 1, 315: "Me"}


def test_an_image_from_the_plugin_is_read_as_its_file_is(tmp_path):
    for source in every_source(tmp_path / "a", jxl(NOISE, exif=TAGS.tobytes())):
        assert np.array_equal(load(source).to_array(), NOISE)


def test_a_recompressed_jpeg_is_read_as_that_jpeg():
    jpeg = saved(Image.fromarray(NOISE[..., :3]), "JPEG", exif=TAGS)
    settings = {"lossless": False, "quality": 90, "decoding_speed": 0, "effort": 3}
    settings |= {"use_container": True, "use_original_profile": False, "num_threads": 1}
    data = pillow_jxl.Encoder(mode="RGB", **settings)(jpeg, 24, 16, jpeg_encode=True)
    assert np.array_equal(read(data)[0].pixels, read(jpeg)[0].pixels)


@pytest.mark.parametrize("shape", [(8, 8), (9, 12), (7, 600), (256, 128), (513, 3)])
@pytest.mark.parametrize("is_lossless", [False, True])
def test_the_header_gives_the_size_and_whether_it_is_lossy(tmp_path, shape, is_lossless):
    data = jxl(np.zeros((*shape, 4), np.uint8), lossless=is_lossless, use_container=shape[0] > 8)
    (tmp_path / "a").write_bytes(data)
    with (tmp_path / "a").open("rb") as stream:
        assert formats.measure_file(stream) == shape[::-1]
    assert samples_of(data).is_lossy != is_lossless


def test_the_limit_is_checked_before_the_plugin_is_needed(monkeypatch):
    data = jxl(NOISE)
    monkeypatch.setitem(sys.modules, "pillow_jxl", None)
    with pytest.raises(FicError, match=r"JPEG XL needs pillow-jxl-plugin.*formats"):
        read(data)
    monkeypatch.setenv("FIC_MAX_PIXELS", "100")
    with pytest.raises(FicError, match="24×16 is past the limit"):
        read(data)
