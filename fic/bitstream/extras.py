"""All that a file holds of a picture besides its planes."""

import numpy as np

from fic.bitstream.alpha import pack_alpha, unpack_alpha
from fic.bitstream.container import VERSION, Header, Sections, pack_profile, unpack_profile
from fic.picture import Picture


def pack_extras(picture: Picture, mode: str) -> Sections:
    """Return the sections of a picture's file, with full chroma and an empty body."""
    height, width = picture.pixels.shape[:2]
    profile = pack_profile(picture.profile) if picture.profile else b""
    alpha = b"" if picture.alpha is None else pack_alpha(picture.alpha)
    colour = picture.pixels.ndim == 3
    header = Header(VERSION, mode, width, height, colour, False, bool(alpha), bool(profile))
    return Sections(header, profile, alpha, b"")


def unpack_extras(sections: Sections) -> Picture:
    """Return a file's picture, with no pixels as yet."""
    header = sections.header
    alpha = unpack_alpha(sections.alpha, header.width, header.height) if header.has_alpha else None
    profile = unpack_profile(sections.profile) if header.has_profile else None
    return Picture(np.zeros((0, 0), np.uint8), alpha, profile)
