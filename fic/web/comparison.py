"""Measuring a .fic file against its original, and JPEG at the same size."""

from fic.bitstream.describe import Info
from fic.codec import decode_picture
from fic.compare.matching import match_peer
from fic.compare.peers import JPEG
from fic.errors import FicError
from fic.options import DecodeOptions
from fic.picture import Picture
from fic.picture.fidelity import psnr
from fic.picture.hidden import fill_hidden
from fic.picture.notices import Warn
from fic.picture.profile import to_gray
from fic.picture.write import picture_bytes
from fic.web.document import Comparison, Score

#: The parts of a file that the JPEG is not asked to hold.
_EXTRAS = ("alpha", "profile", "metadata")


def compare(data: bytes, info: Info, original: Picture, warn: Warn) -> Comparison:
    """Compare a file, which `info` describes, with the picture that it was made from."""
    height, width = original.pixels.shape[:2]
    if (width, height) != (info.width, info.height):
        raise FicError(f"it is {info.width}×{info.height}, but the original is {width}×{height}")
    decoded = decode_picture(data, DecodeOptions()).picture.pixels
    # JPEG gets the same cheap colours under alpha 0 as fic did.
    pixels = fill_hidden(to_gray(original, warn) if decoded.ndim == 2 else original).pixels
    if pixels.ndim != decoded.ndim:
        raise FicError("it is in colour, but the original is gray")

    size = len(data) - sum(info.byte_shares.get(part, 0) for part in _EXTRAS)
    score = Score("fic", size, psnr(pixels, decoded, original.alpha))
    png = picture_bytes(Picture(pixels), ".png")
    try:
        jpeg = match_peer(pixels, JPEG, size)
    except FicError as error:
        warn(f"JPEG is left out: {error}")
        return Comparison(png, b"", [score])
    rival = Score("JPEG", jpeg.size, psnr(pixels, jpeg.decoded, original.alpha))
    return Comparison(png, jpeg.data, [score, rival])
