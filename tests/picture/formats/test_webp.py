import struct

import pytest
from PIL import Image

from fic.errors import FicError
from tests.picture.samples import read, samples_of, saved, with_bytes

BLANK = Image.new("RGB", (512, 512))


@pytest.mark.parametrize("is_lossless", [False, True])
def test_the_kind_of_compression_is_told(is_lossless):
    data = saved(BLANK, "WEBP", lossless=is_lossless, quality=0, xmp=b"odd")
    assert samples_of(data).is_lossy != is_lossless


def test_a_small_file_that_claims_to_be_huge_is_refused():
    with pytest.raises(FicError, match="fewer pixels"):
        read(with_bytes(saved(BLANK, "WEBP"), 26, struct.pack("<2H", 9000, 9000)))
