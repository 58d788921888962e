import tracemalloc

import pytest

from fic.bitstream.alpha import unpack_alpha
from fic.errors import FicError
from tests.format.made_up import COMPRESSORS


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
