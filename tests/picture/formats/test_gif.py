from PIL import Image

from tests.picture.samples import read, saved


def test_a_profile_and_xmp_are_read_from_their_extensions(swapped_profile):
    pieces = (swapped_profile[at : at + 255] for at in range(0, len(swapped_profile), 255))
    profile = b"!\xff\x0bICCRGBG1012" + b"".join(bytes([len(each)]) + each for each in pieces)
    packet = b"!\xff\x0bXMP DataXMP<x/>\1" + bytes(range(255, -1, -1))
    data = saved(Image.new("RGB", (2, 2), "red"), "GIF")
    at = data.index(b",\0\0\0\0")
    picture, _ = read(data[:at] + profile + b"\0" + packet + b"\0" + data[at:])
    assert (picture.profile, picture.metadata.xmp) == (swapped_profile, b"<x/>")
