import bz2
import contextlib
import lzma

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from PIL import Image, ImageDraw
from scipy.ndimage import gaussian_filter
from skimage import data

from fic.bitstream.alpha import pack_alpha, unpack_alpha
from fic.errors import FicError
from tests.bitstream.plain_alpha import plain_alpha


def text():
    image = Image.new("L", (203, 150))
    lines = "The quick brown fox\njumps over the lazy dog,\nand then over the fox.\n" * 3
    ImageDraw.Draw(image).text((3, 3), lines, 255, font_size=15)
    return np.array(image)


ROWS, COLUMNS = np.mgrid[:150, :203]
RADIUS = np.hypot(ROWS - 70, COLUMNS - 99.6)
OUTLINE = gaussian_filter(data.camera()[60:210, 120:323].astype(float), 2) - 100
PLANES = {
    name: plane.clip(0, 255).astype(np.uint8)
    for name, plane in {
        "mask": (OUTLINE > 0) * 255,
        "antialiased": OUTLINE * 20,
        "feathered": gaussian_filter((OUTLINE > 0) * 255.0, 2),
        "shadow": np.maximum((40 - RADIUS) * 255, gaussian_filter((RADIUS < 50) * 120.0, 8)),
        "radial gradient": 230 - RADIUS * 1.5,
        "text": text(),
    }.items()
}


@given(st.lists(st.integers(0, 255), min_size=1, max_size=6), st.data())
def test_any_plane_comes_back_exactly_and_is_never_enlarged(levels, source):
    shapes = array_shapes(min_dims=2, max_dims=2, max_side=40)
    plane = source.draw(arrays(np.uint8, shapes, elements=st.sampled_from(levels)))
    packed, size = pack_alpha(plane), plane.shape[::-1]
    assert len(packed) <= plane.size
    assert np.array_equal(unpack_alpha(packed, *size, 2), plane)
    assert np.array_equal(plain_alpha(packed, *size), plane)


def test_a_constant_plane_is_one_byte_and_noise_is_raw():
    assert pack_alpha(np.full((300, 400), 255, np.uint8)) == b"\xff"
    noise = np.random.default_rng(0).integers(0, 256, (30, 40), np.uint8)
    assert pack_alpha(noise) == noise.tobytes()
    assert np.array_equal(unpack_alpha(noise.tobytes(), 40, 30, 2), noise)


@pytest.mark.parametrize("name", PLANES)
def test_a_cut_out_is_read_as_the_format_says(name):
    packed = pack_alpha(PLANES[name])
    assert np.array_equal(unpack_alpha(packed, 203, 150, 2), PLANES[name])
    assert np.array_equal(plain_alpha(packed, 203, 150), PLANES[name])


@pytest.mark.parametrize("name", PLANES)
def test_a_cut_out_is_smaller_than_under_the_compressors_of_version_1(name):
    plane, zero = PLANES[name], np.uint8(0)
    along, down = (np.diff(plane, axis=axis, prepend=zero) for axis in (1, 0))
    forms = plane, along, down, np.diff(along, axis=0, prepend=zero)
    filters = [{"id": lzma.FILTER_LZMA2, "preset": 1}]
    sizes = [len(bz2.compress(form)) for form in forms]
    sizes += [len(lzma.compress(form, lzma.FORMAT_RAW, filters=filters)) for form in forms]
    assert len(pack_alpha(plane)) < min(sizes)


def test_a_stream_of_the_wrong_length_or_levels_is_refused():
    good = pack_alpha(PLANES["text"])
    for bad in b"", good[:2], good[: len(good) // 2], good + b"\0", good[1::-1] + good[2:]:
        with pytest.raises(FicError, match="alpha"):
            unpack_alpha(bad, 203, 150, 2)


@given(st.binary(min_size=1, max_size=60), st.integers(1, 40), st.integers(1, 12))
def test_any_bytes_give_the_plane_of_the_format_or_an_error(stream, width, height):
    for length in range(1, len(stream) + 1):
        section = b"\3\xf0" + stream[:length]
        with contextlib.suppress(FicError):
            plane = unpack_alpha(section, width, height, 2)
            assert np.array_equal(plane, plain_alpha(section, width, height))
