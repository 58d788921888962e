import io
import struct

import pytest
from PIL import Image

from fic.errors import FicError
from fic.picture.notices import MORE_FRAMES
from tests.picture.samples import box, rdf, read, samples_of, saved, with_bytes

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
    assert "gain map" in samples_of(data).unkept[0]


@pytest.mark.parametrize("kind", [STEREO, UNDEFINED])
def test_another_view_is_a_frame(kind):
    assert read(with_second(PHOTO, kind))[1] == [MORE_FRAMES]


@pytest.mark.parametrize(
    ("at", "new", "cause"),
    [
        (1, b"\xc1\0\x11\x0c", "12-bit JPEG"),
        (1, b"\xf7", "JPEG-LS"),
        (1, b"\xc5", "hierarchical"),
        (5, bytes(2), "height"),
        (5, struct.pack(">2H", 9000, 9000), "too short for 9000×9000"),
    ],
)
def test_a_refusal_gives_its_real_cause(at, new, cause):
    data = saved(PHOTO, "JPEG")
    with pytest.raises(FicError, match=cause):
        read(with_bytes(data, data.index(b"\xff\xc0") + at, new))


@pytest.mark.parametrize(
    ("packet", "trailer"),
    [
        (rdf('<rdf:Description GCamera:MicroVideo="1"/>'), b""),
        (rdf("<rdf:Description><Camera:MotionPhoto>1</Camera:MotionPhoto></rdf:Description>"), b""),
        (b"", b"MotionPhoto_Data" + box(b"ftyp", b"mp42", bytes(4))),
    ],
)
def test_a_motion_photo_gets_a_warning(packet, trailer):
    picture, messages = read(saved(PHOTO, "JPEG", xmp=packet) + trailer)
    assert messages == ["this is a motion photo, and its video is dropped"]
    assert b"Camera" not in picture.metadata.xmp
