import numpy as np
import pytest
from PIL import Image

from fic.errors import FicError
from fic.picture.read import load
from tests.picture.samples import every_source, read, retagged, saved, tiff, with_bytes

PREVIEW, SENSOR = np.zeros((6, 8, 3), np.uint8), np.zeros((24, 32), np.uint16)
MOSAIC = SENSOR, {"photometric": "cfa"}


@pytest.mark.parametrize(
    "data",
    [
        tiff(PREVIEW, extratags=[(50706, "B", 4, (1, 4, 0, 0))]),
        tiff(PREVIEW, MOSAIC, subfiletype=1, subifds=1),
        tiff(PREVIEW, (PREVIEW, {}), MOSAIC, subifds=2, byteorder=">"),
        tiff(PREVIEW, MOSAIC),
    ],
    ids=["dng", "nef", "unmarked-previews", "later-page"],
)
def test_a_raw_tiff_is_refused_under_any_name(tmp_path, data):
    for source in every_source(tmp_path / "a.tif", data):
        with pytest.raises(FicError, match="camera raw file: develop it"):
            load(source)


@pytest.mark.parametrize(
    "start",
    [b"II*\0\x10\0\0\0CR\2\0", b"\0\0\0\x18ftypcrx ", b"IIRO\x08", b"IIU\0", b"FUJIFILMCCD-RAW "],
)
def test_the_makers_own_formats_are_refused_as_raw(start):
    with pytest.raises(FicError, match="camera raw"):
        read(start + bytes(100))


def test_a_makers_compression_marks_a_raw_file():
    with pytest.raises(FicError, match="camera raw"):
        read(retagged(tiff(SENSOR), Compression=34713))


def test_a_raw_extension_counts_against_a_tiff_but_not_against_a_jpeg(tmp_path):
    path = tmp_path / "a.NEF"
    path.write_bytes(tiff(PREVIEW))
    with pytest.raises(FicError, match=r"a\.NEF: this is a camera raw"):
        load(path)
    path.write_bytes(saved(Image.fromarray(PREVIEW), "JPEG"))
    assert np.array_equal(load(path).pixels, PREVIEW)


def test_a_developed_picture_that_names_its_camera_is_taken():
    data = tiff(PREVIEW, extratags=[(271, "s", 0, "NIKON"), (272, "s", 0, "D850")])
    assert np.array_equal(read(data)[0].pixels, PREVIEW)


@pytest.mark.parametrize("start", [b"IIII", b"CR\2\0", b"CR", b"MMMM"])
def test_a_makers_mark_counts_only_where_it_is_not_pixels(start):
    pixels = np.frombuffer(start.ljust(64, b"x"), np.uint8).reshape(8, 8)
    data = saved(Image.fromarray(pixels), "TIFF", compression="packbits")  # pixels come first
    plain = retagged(with_bytes(data, 8, start), Compression=1, ImageWidth=4, ImageLength=1)
    assert read(plain)[0].pixels.tobytes().startswith(start)
    with pytest.raises(FicError, match="camera raw"):
        read(retagged(plain, StripOffsets=12))
