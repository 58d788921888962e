"""GIF. This adds the shape of the pixels, and the extensions for an ICC profile and for XMP."""

import re
from typing import IO

from PIL import Image

from fic.picture.formats import pillow_image
from fic.picture.metadata import dpi_of_density, with_metadata
from fic.picture.notices import Warn
from fic.picture.samples import Samples
from fic.picture.source import read_at

_ASPECT_BYTE = 12  # unless it is 0, a pixel's width ÷ its height = (this + 15) ÷ 64
_PROFILE = b"!\xff\x0bICCRGBG1012"
_XMP = re.compile(rb"!\xff\x0bXMP DataXMP([^\x01]*)\x01")  # it alone is not cut into sub-blocks


def read(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    content = read_at(stream, 0, -1) if stream else b""
    samples = pillow_image.read(image, stream, warn)
    if len(content) > _ASPECT_BYTE and content[_ASPECT_BYTE]:
        samples = with_metadata(samples, dpi=dpi_of_density((64, content[_ASPECT_BYTE] + 15)))
    if packet := _XMP.search(content):
        samples = with_metadata(samples, xmp=packet[1])
    if (start := content.find(_PROFILE)) >= 0:
        samples = samples._replace(profile=_sub_blocks(content, start + len(_PROFILE)))
    return samples


def _sub_blocks(content: bytes, at: int) -> bytes:
    """Join the blocks from `at` on. Each starts with its length, and an empty one ends them."""
    blocks = []
    while length := content[at]:
        blocks.append(content[at + 1 : at + 1 + length])
        at += 1 + length
    return b"".join(blocks)
