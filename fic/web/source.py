"""What a page can be made from."""

from fic.bitstream.container import SIGNATURE
from fic.errors import FicError

#: As in fic.mjs: what a browser can be expected to hold.
MAX_PIXELS = 1 << 26
#: What a page calls a source that has no name.
UNNAMED = "picture"
OWN_ORIGINAL = "a picture is its own original: only a .fic file can be given another"


def is_fic(name: str, start: bytes) -> bool:
    """Whether a file is meant to be a .fic, though it may be too damaged to start like one."""
    return start.startswith(SIGNATURE) or name.lower().endswith(".fic")


def check_pixels(pixels: float) -> None:
    """Refuse a picture that is too large for a page."""
    if pixels > MAX_PIXELS:
        raise FicError(f"its {pixels:.0f} pixels are past the page's limit of {MAX_PIXELS}")
