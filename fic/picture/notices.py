"""Telling the caller what of a picture could not be read or kept."""

import contextlib
import inspect
import lzma
import struct
import warnings
import zlib
from collections.abc import Callable, Iterator

from PIL import Image, UnidentifiedImageError

from fic.errors import FicError, FicWarning
from fic.files import cause
from fic.limits import PIXEL_LIMIT_VARIABLE, pixel_limit

#: Takes one line. Code that works on several files at once passes its own, since the `warnings`
#: module cannot tell one thread's warnings from another's.
Warn = Callable[[str], None]

MORE_FRAMES = "only the first of several frames is taken"

#: What a parser raises when it trips over a bad value. The messages mean nothing to a user.
_SLIPS = (TypeError, AttributeError, LookupError, ArithmeticError, AssertionError, struct.error)
_OBSCURE_STARTS = "decoder error", "invalid literal", "could not convert", "Generic Error"
#: All that Pillow, its plugins, tifffile and fic's own readers raise on damaged data.
DAMAGE = (
    *(OSError, ValueError, SyntaxError, EOFError, RuntimeError, zlib.error, lzma.LZMAError),
    *(Image.DecompressionBombError, *_SLIPS),
)


def issue_warning(message: str) -> None:
    """The usual `Warn`, which issues a `FicWarning` at the line that called fic."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("fic."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, FicWarning, stacklevel=level)


def missing_extra(format_name: str, package: str) -> FicError:
    return FicError(f"reading {format_name} needs {package}, which fic's `formats` extra installs")


@contextlib.contextmanager
def explaining_damage() -> Iterator[None]:
    """Turn what a decoder raises into a `FicError` that gives the cause."""
    try:
        yield
    except FicError:
        raise
    except UnidentifiedImageError as error:
        raise FicError("not a picture in a known format, or its header is damaged") from error
    except Image.DecompressionBombError as error:
        limit, setting = min(
            (pixel_limit(), PIXEL_LIMIT_VARIABLE),
            (2 * (Image.MAX_IMAGE_PIXELS or 0), "PIL.Image.MAX_IMAGE_PIXELS"),
        )
        raise FicError(f"past the limit of {limit} pixels (set {setting} to raise it)") from error
    except DAMAGE as error:
        is_obscure = isinstance(error, _SLIPS) or str(error).startswith(_OBSCURE_STARTS)
        reason = "the file is damaged" if is_obscure else cause(error)
        raise FicError(f"cannot read the picture: {reason}") from error
