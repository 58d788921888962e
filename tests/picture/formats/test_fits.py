import gzip

import numpy as np
import pytest

from fic.errors import FicError
from fic.picture.notices import MORE_FRAMES
from tests.picture.samples import NOISE, read

GRAY = NOISE[..., 0].copy()
GRAY[0, :2] = 0, 255


def unit(content, **cards):
    lines = [f"{keyword:8}= {value:>20} / a comment".ljust(80) for keyword, value in cards.items()]
    header = ("".join(lines) + "END").ljust(2880).encode()
    return header + content + bytes(-len(content) % 2880)


def fits(stored, first="SIMPLE", **cards):
    bits = 8 * stored.itemsize * (-1 if stored.dtype.kind == "f" else 1)
    axes = {f"NAXIS{n + 1}": side for n, side in enumerate(stored.shape[::-1])}
    start = {first: "T" if first == "SIMPLE" else "'IMAGE   '", "BITPIX": bits}
    content = stored.astype(stored.dtype.newbyteorder(">")).tobytes()
    return unit(content, **start, NAXIS=stored.ndim, **axes, **cards)


@pytest.mark.parametrize(
    ("stored", "cards"),
    [
        (GRAY, {}),
        ((GRAY * np.int32(257) - 32768).astype("i2"), {"BZERO": 32768, "BSCALE": 1}),
        ((GRAY * np.int64(257) - 2**31).astype("i4"), {"BZERO": "2.147483648D9"}),
        (GRAY.astype("i8"), {}),
        (np.rint(GRAY / 255 * 32767).astype("i2"), {}),
        ((255 - GRAY).astype("i2"), {"BZERO": 1, "BSCALE": f"{-1 / 255:.9f}"}),
        (GRAY, {"BZERO": -128}),
        (GRAY / np.float32(255), {}),
        (GRAY / 510, {"BSCALE": 2}),
    ],
)
def test_every_type_is_scaled_as_its_header_says_and_starts_at_the_bottom(stored, cards):
    assert np.array_equal(read(fits(stored, **cards))[0].pixels, GRAY[::-1])


def test_three_planes_are_colours_and_rows_may_go_down():
    picture, messages = read(fits(np.moveaxis(NOISE[..., :3], 2, 0), ROWORDER="'TOP-DOWN'"))
    assert np.array_equal(picture.pixels, NOISE[..., :3]) and not messages


def test_blank_is_black_and_leaves_the_range_alone():
    assert read(fits(np.array([[-999, 0, 200]], "i2"), BLANK=-999))[0].pixels.tolist() == [
        [0, 0, 200]
    ]


EMPTY = unit(b"", SIMPLE="T", BITPIX=8, NAXIS=0)


@pytest.mark.parametrize(
    ("data", "messages"),
    [
        (EMPTY + fits(GRAY, "XTENSION"), []),
        (fits(GRAY) + fits(GRAY.T, "XTENSION"), [MORE_FRAMES]),
        (fits(np.stack([GRAY, ~GRAY])), [MORE_FRAMES]),
    ],
    ids=["extension", "two", "cube"],
)
def test_the_first_picture_is_taken(data, messages):
    picture, given = read(data)
    assert np.array_equal(picture.pixels, GRAY[::-1]) and given == messages


def compressed(method):
    heap = b"".join(gzip.compress(row.tobytes()) for row in GRAY)
    table = {"BITPIX": 8, "NAXIS": 2, "NAXIS1": 8, "NAXIS2": 16, "PCOUNT": len(heap)}
    picture = {"ZIMAGE": "T", "ZBITPIX": 8, "ZNAXIS": 2, "ZNAXIS1": 24, "ZNAXIS2": 16}
    cards = {"XTENSION": "'BINTABLE'", **table, **picture, "ZCMPTYPE": f"'{method}'"}
    return EMPTY + unit(bytes(8 * 16) + heap, **cards)


def test_rows_under_gzip_are_read():
    assert np.array_equal(read(compressed("GZIP_1"))[0].pixels, GRAY[::-1])


@pytest.mark.parametrize(
    ("data", "cause"),
    [(compressed("RICE_1"), "RICE_1"), (EMPTY, "no picture"), (fits(GRAY)[:2900], "truncated")],
    ids=["rice", "empty", "short"],
)
def test_what_cannot_be_read_gets_its_real_cause(data, cause):
    with pytest.raises(FicError, match=cause):
        read(data)
