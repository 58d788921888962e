import io
import sys

import numpy as np
import pillow_heif
import pytest
from PIL import Image, ImageOps

from fic.errors import FicError
from fic.picture import exif
from fic.picture.notices import MORE_FRAMES
from fic.picture.read import load
from tests.picture.samples import NOISE, assert_near, read

EXACT = {"quality": -1, "chroma": 444, "matrix_coefficients": 0, "enc_params": {"preset": "fast"}}


def heic(samples, mode="RGB", count=1, **settings):
    file, stream = pillow_heif.HeifFile(), io.BytesIO()
    for _ in range(count):
        file.add_frombytes(mode, samples.shape[1::-1], samples.tobytes())
    file.save(stream, **EXACT, **settings)
    return stream.getvalue()


@pytest.mark.parametrize("orientation", [1, 2, 6, 7])
def test_the_picture_is_turned_once_and_keeps_its_labels(orientation, swapped_profile):
    image = Image.fromarray(NOISE)
    image.getexif().update({274: orientation, 315: "Me"})
    labels = {"exif": image.getexif().tobytes(), "xmp": b"<x/>", "icc_profile": swapped_profile}
    picture, messages = read(heic(NOISE, "RGBA", **labels))
    assert np.array_equal(picture.to_array(), ImageOps.exif_transpose(image)) and not messages
    assert dict(exif.parse(picture.metadata.exif)) == {274: 1, 315: "Me"}
    assert (picture.profile, picture.metadata.xmp) == (swapped_profile, b"<x/>")


def test_deep_linear_light_is_converted_before_it_is_rounded():
    samples = np.full((16, 16, 3), 3 << 6, "<u2")  # 3 of 1023
    picture, messages = read(heic(samples, "RGB;16", transfer_characteristics=8))
    assert_near(picture.pixels[0, 0], [10, 10, 10])
    assert messages == ["10-bit samples are scaled to 8 bits"]


def test_premultiplied_alpha_is_undone():
    samples = np.full((16, 16, 4), (40, 20, 0, 51), np.uint8)
    assert_near(read(heic(samples, "RGBa"))[0].to_array()[0, 0], [200, 100, 0, 51])


def test_a_burst_gets_a_warning():
    assert read(heic(NOISE[..., :3], count=2))[1] == [MORE_FRAMES]


def test_without_the_plugin_the_refusal_names_the_extra(monkeypatch):
    data = heic(NOISE[..., :3])
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    with pytest.raises(FicError, match=r"HEIC needs pillow-heif.*formats"):
        read(data)


def test_an_image_from_the_plugin_is_turned_once_and_has_its_colour_tag():
    tags = Image.Exif()
    tags[274] = 6
    data = heic(np.full((16, 24, 3), 55, np.uint8), exif=tags.tobytes(), transfer_characteristics=8)
    image = pillow_heif.HeifImageFile(io.BytesIO(data))
    assert_near(load(image).pixels, np.full((24, 16, 3), 128))
