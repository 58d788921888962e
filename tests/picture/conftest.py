import struct

import pytest
from PIL import ImageCms


def _profile(kind, space, connection, tag, body):
    """Build an ICC version 2 profile that has one tag."""
    white = struct.pack(">3i", 63190, 65536, 54061)
    header = struct.pack(">I4xI", 144 + len(body), 0x02100000) + kind + space + connection
    header = (header.ljust(36, b"\0") + b"acsp").ljust(68, b"\0") + white
    return header.ljust(128, b"\0") + struct.pack(">I4sII", 1, tag, 144, len(body)) + body


@pytest.fixture
def swapped_profile():
    """sRGB with its red and blue primaries swapped, so that red pixels look blue."""
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return srgb.replace(b"rXYZ", b"?XYZ").replace(b"bXYZ", b"rXYZ").replace(b"?XYZ", b"bXYZ")


@pytest.fixture
def linear_gray_profile():
    """Gray with a gamma of 1, so that 128 looks like sRGB's 188."""
    return _profile(b"mntr", b"GRAY", b"XYZ ", b"kTRC", b"curv" + bytes(8))


@pytest.fixture
def gray_ink_profile():
    """A press on which all but black ink comes out as L* = 50, which is sRGB's 119."""
    identity = b"".join(struct.pack(">i", 65536 * (i % 4 == 0)) for i in range(9))
    ramp = bytes(range(256))
    grid = bytes([128, 128, 128, 0, 128, 128]) * 2**3
    table = b"mft1" + bytes([0, 0, 0, 0, 4, 3, 2, 0]) + identity + 4 * ramp + grid + 3 * ramp
    return _profile(b"prtr", b"CMYK", b"Lab ", b"A2B0", table)
