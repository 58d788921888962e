import itertools
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, features

from fic.picture.read import load
from tests.picture.samples import every_source, raw_png, read, saved

SRGB_POINTS = struct.pack(">8I", 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000)
SWAPPED_POINTS = struct.pack(">8I", 31270, 32900, 15000, 6000, 30000, 60000, 64000, 33000)
LINEAR = (100_000).to_bytes(4)
COLOURS = [[0, 0, 0], [55, 55, 55], [200, 30, 90], [255, 255, 255]]
needs_avif = pytest.mark.skipif(not features.check("avif"), reason="Pillow has no AVIF")


def tagged(colours, depth=8, **chunks):
    row = np.array(colours, f">u{depth // 8}").tobytes()
    return raw_png((len(colours), 1), depth, 2, row, **chunks)


def shown(colours, depth=8, **chunks):
    picture, messages = read(tagged(colours, depth, **chunks))
    return picture.pixels[0].astype(int), messages


def avif(colour, primaries, transfer, **settings):
    data = saved(Image.new("RGB", (16, 16), colour), "AVIF", quality=100, **settings)
    at = data.index(b"nclx") + 4
    return data[:at] + struct.pack(">2H", primaries, transfer) + data[at + 4 :]


@pytest.mark.parametrize(
    "chunks",
    [
        {"gAMA": (45455).to_bytes(4)},
        {"gAMA": (45000).to_bytes(4), "cHRM": SRGB_POINTS},
        {"sRGB": b"\0", "gAMA": LINEAR},
        {"cICP": bytes([1, 13, 0, 1]), "gAMA": LINEAR},
        {"gAMA": bytes(4)},
    ],
)
def test_the_usual_srgb_tags_change_nothing(chunks):
    pixels, messages = shown(COLOURS, **chunks)
    assert pixels.tolist() == COLOURS and not messages


@pytest.mark.parametrize("chunks", [{"gAMA": LINEAR}, {"cICP": bytes([1, 8, 0, 1])}])
def test_linear_light_is_shown_as_a_viewer_would(tmp_path, chunks):
    for source in every_source(tmp_path / "a.png", tagged([[0, 55, 255]], **chunks)):
        assert load(source).pixels.tolist() == [[[0, 128, 255]]]


@pytest.mark.parametrize(
    ("depth", "colour_type", "row", "more", "expected"),
    [
        (8, 0, b"\x37", {}, 128),
        (2, 0, b"\x40", {}, 156),
        (8, 4, b"\x37\x37", {}, [128, 55]),
        (8, 3, b"\0", {"PLTE": b"\x37\0\xff", "tRNS": b"\x37"}, [128, 0, 255, 55]),
        (16, 0, b"\0\xc8", {}, 10),
        (16, 4, b"\0\xc8\x37\x37", {}, [10, 55]),
        (16, 6, b"\0\xc8\0\0\xff\xff\x37\x37", {}, [10, 0, 255, 55]),
    ],
)
@pytest.mark.filterwarnings("ignore:.*16-bit samples")
def test_gamma_spares_alpha_and_uses_every_bit(tmp_path, depth, colour_type, row, more, expected):
    data = raw_png((1, 1), depth, colour_type, row, gAMA=LINEAR, **more)
    for source in every_source(tmp_path / "a.png", data):
        assert load(source).to_array().tolist() == [[expected]]


def test_chromaticities_are_applied():
    assert shown(COLOURS, cHRM=SWAPPED_POINTS)[0].tolist() == [rgb[::-1] for rgb in COLOURS]


def test_impossible_chromaticities_are_ignored_with_a_warning():
    pixels, messages = shown(COLOURS, cHRM=bytes(32))
    assert pixels.tolist() == COLOURS and "impossible" in messages[0]


def test_display_p3_is_converted_and_warns_only_if_it_must_clip():
    p3 = bytes([12, 13, 0, 1])
    pixels, messages = shown([[234, 51, 35], [128, 128, 128]], cICP=p3)  # sRGB's red, and gray
    assert abs(pixels - [[255, 0, 0], [128, 128, 128]]).max() <= 2 and not messages
    assert "strongest colours" in shown([[0, 255, 0]], cICP=p3)[1][0]


def test_narrow_range_is_stretched():
    assert shown([[16, 126, 235]], cICP=bytes([1, 13, 0, 0]))[0].tolist() == [[0, 128, 255]]


@pytest.mark.parametrize("depth", [8, 16])
@pytest.mark.parametrize(
    ("name", "transfer", "gray_card", "white"), [("PQ", 16, 0.38, 0.58), ("HLG", 18, 0.38, 0.75)]
)
def test_hdr_keeps_its_mid_tones_and_highlights(depth, name, transfer, gray_card, white):
    signals = np.rint(np.outer([0, gray_card, white, 1], [2**depth - 1] * 3))
    pixels, messages = shown(signals, depth, cICP=bytes([9, transfer, 0, 1]))
    assert abs(pixels - [[0], [101], [243], [254]]).max() <= 3
    assert messages[-1] == f"HDR ({name}) is mapped to sRGB"


def test_an_unknown_code_point_gets_a_warning():
    pixels, messages = shown(COLOURS, cICP=bytes([99, 99, 0, 1]))
    assert pixels.tolist() == COLOURS and "unknown" in messages[0]


def test_a_profile_outranks_gamma_and_yields_to_code_points(swapped_profile):
    profile = b"name\0\0" + zlib.compress(swapped_profile)
    picture, _ = read(tagged(COLOURS, iCCP=profile, gAMA=LINEAR))
    assert picture.profile == swapped_profile and picture.pixels.tolist() == [COLOURS]
    picture, _ = read(tagged([[55, 55, 55]], iCCP=profile, cICP=bytes([1, 8, 0, 1])))
    assert picture.profile is None and picture.pixels.tolist() == [[[128, 128, 128]]]


@needs_avif
@pytest.mark.filterwarnings("ignore:.*HDR")
@pytest.mark.parametrize(
    ("primaries", "transfer", "level", "expected"),
    [(1, 13, 55, 55), (2, 2, 55, 55), (1, 1, 55, 55), (1, 8, 55, 128), (9, 16, 148, 243)],
)
def test_avif_code_points(tmp_path, primaries, transfer, level, expected):
    data = avif((level,) * 3, primaries, transfer)
    # The last source is an image that is loaded from memory, and Pillow has let its file go.
    for source in itertools.islice(every_source(tmp_path / "a.avif", data), 5):
        assert abs(load(source).pixels.astype(int) - expected).max() <= 1
