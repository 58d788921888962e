"""Motion photos: JPEG, HEIF or AVIF files with a short video after the picture."""

import re
from typing import IO

from fic.picture import xmp
from fic.picture.notices import Warn
from fic.picture.source import read_at

#: The first box of an MP4 or QuickTime file: its kind, the zeros of its size before, and a brand.
_VIDEO_START = re.compile(rb"ftyp(?<=\0\0\0.ftyp)(?:mp4|iso|qt  |avc1|3gp|M4V|MSNV)", re.DOTALL)


def warn_of_video(stream: IO[bytes] | None, packet: object, warn: Warn) -> None:
    """Look in the XMP and in the file, as some phones do not announce the video."""
    is_announced = xmp.announces_video(xmp.to_bytes(packet))
    if is_announced or (stream and _VIDEO_START.search(read_at(stream, 0, -1))):
        warn("this is a motion photo, and its video is dropped")
