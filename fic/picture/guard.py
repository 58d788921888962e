"""Pillow's guard against decompression bombs, for processes that fic owns."""

import warnings

from PIL import Image

from fic.limits import pixel_limit


def adopt_pixel_limit() -> None:
    """Move Pillow's pixel limit to fic's. This holds for the whole process, so the API never does.

    Pillow's check stays on because some of its readers allocate while they open a file.
    """
    Image.MAX_IMAGE_PIXELS = (pixel_limit() + 1) // 2  # it warns here, and refuses at twice this
    warnings.simplefilter("ignore", Image.DecompressionBombWarning)
