import numpy as np
import pytest

from fic.errors import FicError
from fic.picture.notices import MORE_FRAMES
from tests.picture.samples import read


def pam(depth, top, kind):
    return f"P7\nWIDTH 1\nHEIGHT 1\nDEPTH {depth}\nMAXVAL {top}\nTUPLTYPE {kind}\nENDHDR\n".encode()


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"P5 3 1 15\n\0\5\17", [[0, 85, 255]]),
        (b"P5\n# 9 9\n2 # wide\n1\n255\n\n\r", [[10, 13]]),
        (b"P6 1 1 1023\n\0\0\2\0\3\xff", [[[0, 128, 255]]]),
        (b"P2 2 2 1000\n0 200 # 7\n400\n1000", [[0, 51], [102, 255]]),
        (b"P3 1 1 3 1 2 3\n", [[[85, 170, 255]]]),
        (b"P1 2 1 0 1", [[255, 0]]),
        (pam(2, 1, "BLACKANDWHITE_ALPHA") + b"\1\0", [[[255, 0]]]),
        (pam(4, 65535, "RGB_ALPHA") + b"\1\1\2\2\3\3\4\4", [[[1, 2, 3, 4]]]),
        (pam(4, 255, "CMYK") + b"\xff\0\0\0", [[[0, 255, 255]]]),
        (b"Pf 1 2 -1.0\n" + np.array([0.2, 1], "<f4").tobytes(), [[255], [51]]),
        (b"PF 1 1 1.0\n" + np.array([0, 0.2, 1], ">f4").tobytes(), [[[0, 51, 255]]]),
    ],
)
def test_every_kind_is_scaled_by_its_maxval(data, expected):
    assert read(data)[0].to_array().tolist() == expected


@pytest.mark.parametrize("data", [b"P5 1 1 255\n\7", b"P2 1 1 255\n7\n"])
def test_a_second_picture_gets_a_warning(data):
    assert not read(data)[1] and read(2 * data)[1] == [MORE_FRAMES]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"P6 9000 9000 65535\n\0\0", "truncated"),
        (b"P3 9000 9000 255\n1 2", "truncated"),
        (b"P2 1 1 9\n10", "past its maxval"),
        (b"P5 1 1 0\n\0", "maxval"),
        (b"P5 1 1", "header"),
    ],
)
def test_what_cannot_be_read_gets_its_real_cause(data, cause):
    with pytest.raises(FicError, match=cause):
        read(data)
