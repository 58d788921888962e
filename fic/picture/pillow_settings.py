"""Pillow's settings for a process that fic owns. They are global, so the API never touches them."""

import contextlib
import ctypes
import logging
import warnings

from PIL import Image, PngImagePlugin, _imaging

from fic.limits import LABEL_LIMIT, pixel_limit


def configure_pillow() -> None:
    """Move Pillow's limits to fic's, and leave it to fic to say what is wrong with a file."""
    # Pillow warns here and refuses at twice this. Its check stays on because some of its readers
    # allocate while they open a file, before fic sees the size.
    Image.MAX_IMAGE_PIXELS = (pixel_limit() + 1) // 2
    PngImagePlugin.MAX_TEXT_CHUNK = LABEL_LIMIT  # which also bounds a PNG's ICC profile
    # The complaints of Pillow and libtiff name no file, and come on top of fic's own line.
    warnings.filterwarnings("ignore", module=r"PIL\.")
    logging.getLogger("PIL").setLevel(logging.CRITICAL)
    with contextlib.suppress(OSError, AttributeError):  # libtiff is absent or linked statically
        ctypes.CDLL(_imaging.__file__).TIFFSetErrorHandler(None)
