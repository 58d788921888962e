import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fic.bitstream.metadata import pack_metadata, unpack_metadata
from fic.errors import FicError
from fic.limits import LABEL_LIMIT
from fic.picture import Metadata

PACKED_A = zlib.compress(b"a", wbits=-15)


@given(st.binary(min_size=1), st.binary(), st.floats(1e-3, 4e9), st.floats(1, 5000))
def test_metadata_comes_back(exif, xmp, across, down):
    result = unpack_metadata(pack_metadata(Metadata(exif, xmp, (across, down))))
    assert result[:2] == (exif, xmp)
    assert result.dpi == pytest.approx((across, down), rel=1e-7, abs=1e-4)


def test_no_metadata_takes_no_bytes():
    assert pack_metadata(Metadata()) == b""


def test_a_section_written_from_the_specification_is_read():
    section = bytes([5, 0xCC, 1, 1, 49, 2, len(PACKED_A)]) + PACKED_A
    assert unpack_metadata(section) == Metadata(b"", b"a", (204, 24.5))


@pytest.mark.parametrize(
    "section",
    [b"", b"\0", b"\x08", b"\1\1\1\1", b"\1\1\0\1\1", b"\1\0\1\1\1", b"\1\1\1\1\1\1", b"\2\1\7"],
)
def test_a_damaged_section_is_refused(section):
    with pytest.raises(FicError, match=r"damaged|cut short"):
        unpack_metadata(section)


def test_metadata_has_a_limit():
    with pytest.raises(FicError, match="XMP data is past the limit"):
        pack_metadata(Metadata(xmp=bytes(LABEL_LIMIT + 1)))
