"""All that a file holds of a picture besides its planes."""

import numpy as np

from fic.bitstream.alpha import pack_alpha, unpack_alpha
from fic.bitstream.container import VERSION, Header, Sections, deflate, inflate
from fic.bitstream.metadata import pack_metadata, unpack_metadata
from fic.picture import Metadata, Picture

_PROFILE = "ICC profile"


def pack_extras(picture: Picture, mode: str) -> Sections:
    """Return the sections of a picture's file, with full chroma and an empty body."""
    height, width = picture.pixels.shape[:2]
    profile = deflate(picture.profile, _PROFILE) if picture.profile else b""
    alpha = b"" if picture.alpha is None else pack_alpha(picture.alpha)
    metadata = pack_metadata(picture.metadata)
    header = Header(
        version=VERSION,
        mode=mode,
        width=width,
        height=height,
        colour=picture.pixels.ndim == 3,
        half_chroma=False,
        has_alpha=bool(alpha),
        has_profile=bool(profile),
        has_metadata=bool(metadata),
    )
    return Sections(header, profile, alpha, b"", metadata)


def unpack_extras(sections: Sections) -> Picture:
    """Return a file's picture, with no pixels as yet."""
    header, alpha = sections.header, None
    if header.has_alpha:
        alpha = unpack_alpha(sections.alpha, header.width, header.height, header.version)
    return Picture(np.zeros((0, 0), np.uint8), alpha, *unpack_labels(sections))


def unpack_labels(sections: Sections) -> tuple[bytes | None, Metadata]:
    """Return a file's ICC profile and its metadata."""
    header = sections.header
    profile = inflate(sections.profile, _PROFILE) if header.has_profile else None
    return profile, unpack_metadata(sections.metadata) if header.has_metadata else Metadata()
