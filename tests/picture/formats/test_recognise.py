import pytest
from PIL import Image

from fic.errors import FicError
from fic.picture.formats.recognise import is_picture
from fic.picture.read import load
from tests.picture.samples import box, saved


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.HEIC", b"", "not a picture in a known format"),
        ("a", box(b"ftyp", b"heic\0\0\0\0mif1"), "cannot read"),
        ("a.bin", b"\xff\x0a", "cannot read"),
        (".a", saved(Image.new("L", (9, 9)), "PNG")[:20], "cannot read|header is damaged"),
        ("a.raw", b"anything", "camera raw"),
        ("a", b"v/1\x01\2\0\0\0", "OpenEXR"),
        ("a.jxr", b"anything", "JPEG XR"),
        ("IM0001", bytes(128) + b"DICM", "DICOM"),
        ("logo", b'<?xml version="1.0"?>\n<svg/>', "SVG"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_picture_that_cannot_be_read_is_taken_and_refused(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    assert is_picture(tmp_path / name)
    with pytest.raises(FicError, match=f"{name}: .*({cause})"):
        load(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("notes.txt", b"P1 is the first priority\n"),
        ("a.mov", box(b"ftyp", b"qt  \0\0\0\0qt  ")),
        ("a.mpg", b"\0\0\1\xb3\x10\1\0" + bytes(20)),
        ("a.xmp", b'<?xml version="1.0"?><x:xmpmeta/>'),
        ("a.pdf", b"%PDF-1.7"),
        ("._a.heic", b"\0\5\x16\7" + bytes(30)),
        ("empty", b""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_plainly_no_picture_is_not_taken(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    assert not is_picture(tmp_path / name)
