import struct

import numpy as np
import pytest
from PIL import Image

from fic.errors import FicError
from fic.picture.read import load
from tests.picture.samples import NOISE, assert_near, box, every_source, read, saved, with_bytes

RGB = NOISE[..., :3]
FIRST_DEPTH = 42  # in a codestream


def codestream(pixels, **settings):
    return saved(Image.fromarray(pixels), "JPEG2000", no_jp2=True, **settings)


def jp2(code, *header, after=b"", size=(24, 16)):
    count = code[FIRST_DEPTH - 1]
    first = box(b"ihdr", struct.pack(">2IH4B", *size[::-1], count, code[FIRST_DEPTH], 7, 0, 0))
    start = box(b"jP  ", b"\r\n\x87\n") + box(b"ftyp", b"jp2 \0\0\0\0jp2 ")
    return start + box(b"jp2h", first, *header) + box(b"jp2c", code) + after


def numbered(space):
    return box(b"colr", b"\1\0\0", space.to_bytes(4))


def roles(*entries):
    return box(b"cdef", len(entries).to_bytes(2), np.array(entries, ">u2").tobytes())


def with_depth(code, bits):
    for component in range(code[FIRST_DEPTH - 1]):
        code = with_bytes(code, FIRST_DEPTH + 3 * component, bytes([bits - 1]))
    return code


def test_the_profile_the_resolution_and_the_xmp_are_kept(tmp_path, swapped_profile):
    resolution = box(b"res ", box(b"resd", struct.pack(">4H2b", 1, 1, 2, 1, 3, 3)))
    packet = box(b"uuid", bytes.fromhex("be7acfcb97a942e89c71999491e3afac"), b"<x/>")
    data = jp2(codestream(RGB), box(b"colr", b"\2\0\0", swapped_profile), resolution, after=packet)
    for source, _ in zip(every_source(tmp_path / "a", data), range(5), strict=False):
        picture = load(source)
        assert np.array_equal(picture.pixels, RGB) and picture.profile == swapped_profile
        assert picture.metadata[1:] == (b"<x/>", pytest.approx((50.8, 25.4)))


def test_channels_are_taken_in_their_stated_roles():
    order = roles((0, 1, 0), (1, 0, 3), (2, 0, 2), (3, 0, 1))
    picture, _ = read(jp2(codestream(NOISE), numbered(16), order))
    assert np.array_equal(picture.to_array(), NOISE[..., ::-1])


@pytest.mark.parametrize(("kind", "expected"), [(2, [200, 100, 0, 51]), (65535, [40, 20, 0])])
def test_a_fourth_channel_may_be_premultiplied_or_no_alpha(kind, expected):
    code = codestream(np.full((16, 24, 4), (40, 20, 0, 51), np.uint8))
    picture, messages = read(jp2(code, roles((0, 0, 1), (1, 0, 2), (2, 0, 3), (3, kind, 0))))
    assert picture.to_array()[0, 0].tolist() == expected and len(messages) == (kind != 2)


@pytest.mark.parametrize("bits", [8, 16])
def test_a_palette_with_repeated_colours(bits):
    colours = np.random.default_rng(1).integers(0, 2, (256, 3)) * 255
    entries = (colours * (257 if bits == 16 else 1)).astype(f">u{bits // 8}")
    palette = box(b"pclr", b"\1\0\3", bytes([bits - 1] * 3), entries.tobytes())
    uses = box(b"cmap", *(struct.pack(">H2B", 0, 1, column) for column in (2, 1, 0)))
    picture, _ = read(jp2(codestream(NOISE[..., 0]), numbered(16), palette, uses))
    assert np.array_equal(picture.pixels, colours[NOISE[..., 0], ::-1])


@pytest.mark.parametrize(("space", "mode"), [(18, "YCbCr"), (12, "CMYK")])
def test_numbered_colour_spaces(space, mode):
    stored = NOISE[..., : Image.getmodebands(mode)]
    expected = Image.frombytes(mode, (24, 16), stored.tobytes()).convert("RGB")
    assert_near(read(jp2(codestream(stored), numbered(space)))[0].pixels, np.asarray(expected), 2)


def test_few_bits_reach_white():
    code = with_depth(codestream(np.array([[120, 125, 135]], np.uint8)), 4)  # about 128, then 8
    assert read(code)[0].pixels.tolist() == [[0, 85, 255]]


def test_12_bit_and_signed_gray():
    code = with_depth(codestream(np.array([[-2048, 0, 2047]]).astype("u2") + np.uint16(32768)), 12)
    for data in code, with_bytes(code, FIRST_DEPTH, b"\x8b"):
        picture, messages = read(data)
        assert picture.pixels.tolist() == [[0, 128, 255]]
        assert messages == ["12-bit samples are scaled to 8 bits"]


def test_deep_white_does_not_wrap_to_black():
    # Pillow writes no deep colours. With a lossy wavelet, a claim of more bits scales the samples.
    code = codestream((RGB > 127) * np.uint8(255), irreversible=True, quality_layers=[3])
    picture, messages = read(with_depth(code, 12))
    assert_near(picture.pixels, read(code)[0].pixels)
    assert messages == ["12-bit samples are scaled to 8 bits"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (jp2(codestream(RGB), numbered(14)), "colour space 14"),
        (jp2(codestream(RGB), size=(9000, 9000)), "different sizes"),
        (with_bytes(codestream(RGB), 8, struct.pack(">2I", 9000, 9000)), "tiles are missing"),
    ],
    ids=["lab", "header", "codestream"],
)
def test_what_cannot_be_read_gets_its_real_cause(data, cause):
    with pytest.raises(FicError, match=cause):
        read(data)
