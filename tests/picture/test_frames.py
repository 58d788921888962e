import io
import struct

import pytest
from PIL import Image

from fic.picture.notices import MORE_FRAMES
from tests.picture.samples import read, saved

PHOTO = Image.new("RGB", (32, 24), "red")
UNDEFINED, LARGE_THUMBNAIL, STEREO = 0, 0x010001, 0x020002


def with_second(second, kind, **settings):
    """Return a JPEG with a second picture, of one of the kinds of the Multi-Picture Format."""
    data = saved(PHOTO, "MPO", save_all=True, append_images=[second], **settings)
    entry = Image.open(io.BytesIO(data)).mpinfo[0xB002][1]
    at = data.index(struct.pack("<II", entry["Size"], entry["DataOffset"])) - 4
    return data[:at] + struct.pack("<I", kind) + data[at + 4 :]


@pytest.mark.parametrize(
    "data",
    [
        with_second(PHOTO, LARGE_THUMBNAIL),
        with_second(PHOTO.resize((8, 6)), UNDEFINED),
        with_second(PHOTO.convert("L"), UNDEFINED),
        with_second(PHOTO, UNDEFINED, xmp=b"<hdrgm:Version>1.0</hdrgm:Version>"),
    ],
    ids=["preview", "small-map", "gray-map", "marked-map"],
)
def test_a_preview_or_a_gain_map_is_no_frame(data):
    picture, messages = read(data)
    assert picture.pixels.shape == (24, 32, 3) and not messages


@pytest.mark.parametrize("kind", [STEREO, UNDEFINED])
def test_another_view_is_a_frame(kind):
    assert read(with_second(PHOTO, kind))[1] == [MORE_FRAMES]
