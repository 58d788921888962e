import bz2
import io
import lzma
import tracemalloc
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from PIL import Image

from fic.bitstream.alpha import pack_alpha, unpack_alpha
from fic.errors import FicError

ROWS, COLUMNS = np.mgrid[:150, :203]
RADIUS = np.hypot(ROWS - 70.3, COLUMNS - 99.6)
PLANES = {
    "mask": (np.sin(ROWS / 7) + np.cos(COLUMNS * ROWS / 900) > 0.3) * 255,
    "antialiased": (60 - RADIUS) * 255,
    "soft edge": (70 - RADIUS) * 9,
    "radial gradient": 255 - RADIUS * 2,
}
COMPRESSORS = (
    lambda raw: zlib.compress(raw, wbits=-15),
    bz2.compress,
    lambda raw: lzma.compress(
        raw, lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA2, "preset": 1}]
    ),
)


@given(st.lists(st.integers(0, 255), min_size=1, max_size=6), st.data())
def test_any_plane_comes_back_exactly(levels, source):
    shapes = array_shapes(min_dims=2, max_dims=2, max_side=20)
    plane = source.draw(arrays(np.uint8, shapes, elements=st.sampled_from(levels)))
    assert np.array_equal(unpack_alpha(pack_alpha(plane), *plane.shape[::-1], 2), plane)


def test_detail_outside_the_sample_of_a_large_plane_is_kept():
    plane = np.full((1100, 1000), 255, np.uint8)
    plane[20, 5], plane[21, 5] = 0, 77
    assert np.array_equal(unpack_alpha(pack_alpha(plane), 1000, 1100, 2), plane)


def test_a_constant_plane_is_one_byte():
    assert pack_alpha(np.full((300, 400), 255, np.uint8)) == b"\xff"


@pytest.mark.parametrize("name", PLANES)
def test_a_plane_is_smaller_than_its_png(name):
    plane = PLANES[name].clip(0, 255).astype(np.uint8)
    png = io.BytesIO()
    Image.fromarray(plane > 0 if name == "mask" else plane).save(png, "PNG", optimize=True)
    assert len(pack_alpha(plane)) < png.tell()


@pytest.mark.parametrize("compressor", range(3))
@pytest.mark.parametrize(
    ("head", "raw", "plane"),
    [
        ([0], [1, 2, 3, 255], [[1, 2], [3, 255]]),
        ([1], [1, 2, 3, 255], [[1, 3], [3, 2]]),
        ([2], [1, 2, 3, 255], [[1, 2], [4, 1]]),
        ([3], [1, 2, 3, 255], [[1, 3], [4, 5]]),
        ([4, 9, 200], [0x80, 0xFF], [[200, 9], [200, 200]]),
        ([7, 9, 200], [0x80, 0xFF], [[200, 200], [9, 200]]),
    ],
)
def test_data_written_from_the_specification_is_read(compressor, head, raw, plane):
    data = bytes([head[0] | compressor << 3, *head[1:]]) + COMPRESSORS[compressor](bytes(raw))
    assert unpack_alpha(data, 2, 2, 1).tolist() == plane


@pytest.mark.parametrize("compressor", range(3))
def test_data_of_the_wrong_length_or_method_is_refused(compressor):
    method, compress = bytes([compressor << 3]), COMPRESSORS[compressor]
    good = method + compress(bytes(range(16)))
    cut = [good[:length] for length in range(len(good)) if length != 1]
    wrong_size = [method + compress(bytes(size)) for size in (15, 17)]
    for data in [*cut, *wrong_size, good + b"\0", b"\x18" + good[1:], method + b"\x7f" * 20]:
        with pytest.raises(FicError, match="alpha"):
            unpack_alpha(data, 4, 4, 1)


@pytest.mark.parametrize("compressor", range(3))
def test_no_more_than_the_plane_is_unpacked(compressor):
    data = bytes([compressor << 3]) + COMPRESSORS[compressor](bytes(16 << 20))
    tracemalloc.start()
    try:
        with pytest.raises(FicError):
            unpack_alpha(data, 4, 4, 1)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 8 << 20
