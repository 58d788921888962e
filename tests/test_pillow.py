import io

import numpy as np
import pytest
from PIL import Image, ImageCms
from skimage import data

import fic
import fic.pillow

PHOTO = Image.fromarray(data.astronaut()[60:121, 180:255])
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def saved(image, **options):
    file = io.BytesIO()
    image.save(file, "FIC", **options)
    return file.getvalue()


def opened(file):
    return Image.open(io.BytesIO(file))


@pytest.mark.parametrize("mode", ["L", "LA", "RGB", "RGBA"])
def test_a_path_round_trips_as_it_does_through_the_api(mode, tmp_path):
    image, path = PHOTO.convert(mode), tmp_path / "a.FIC"
    if mode.endswith("A"):
        image.putalpha(PHOTO.getchannel("B"))
    image.save(path)
    assert path.read_bytes() == fic.encode(image)
    with Image.open(path) as result:
        assert (result.format, result.mode, result.size) == ("FIC", mode, image.size)
        assert np.array_equal(result, fic.decode(path))


@pytest.mark.parametrize(
    "options", [{"quality": 60, "effort": 1}, {"mode": "adaptive", "bpp": 1}, {"gray": True}]
)
def test_the_encoders_options_are_passed_on_and_other_formats_ones_ignored(options):
    assert saved(PHOTO, optimize=True, **options) == fic.encode(PHOTO, **options) != saved(PHOTO)


def test_a_bad_option_leaves_no_file(tmp_path):
    with pytest.raises(ValueError, match="quality"):
        PHOTO.save(tmp_path / "a.fic", quality=0)
    assert not list(tmp_path.iterdir())


def test_a_profile_is_kept_unless_the_caller_drops_it():
    image = opened(saved(PHOTO, icc_profile=PROFILE))
    assert "icc_profile" not in PHOTO.info
    assert image.info["icc_profile"] == PROFILE
    assert opened(saved(image)).info["icc_profile"] == PROFILE
    assert "icc_profile" not in opened(saved(image, icc_profile=None)).info


def test_opening_reads_only_the_header():
    whole = saved(PHOTO, quality=95)
    file = io.BytesIO(whole)
    assert Image.open(file).size == PHOTO.size
    assert file.tell() <= 64 < len(whole)


def test_every_truncated_or_altered_file_raises_os_error():
    whole = saved(PHOTO.resize((16, 16)), icc_profile=PROFILE)
    for at in range(len(whole)):
        for damaged in whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]:
            with pytest.raises(OSError):
                opened(damaged).load()


def test_verify_finds_damage_that_opening_cannot():
    whole = saved(PHOTO)
    opened(whole).verify()
    image = opened(whole[:-1])
    with pytest.raises(OSError):
        image.verify()
