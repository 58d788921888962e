"""Whether a file holds more pictures than the one that is taken."""

from typing import IO, Any

from PIL import Image

MORE_FRAMES = "only the first of several frames is taken"
_MP_ENTRIES = 0xB002
#: What Google, Apple and ISO 21496 put in the header of a gain map or a depth map.
_AUXILIARY_MARKS = b"hdrgm:", b"HDRGainMap", b"apdi:AuxiliaryImage", b"urn:iso:std:iso:ts:21496"


def has_more_frames(image: Image.Image, stream: IO[bytes] | None) -> bool:
    """Say so of an image's first frame only, since the caller has chosen any other."""
    try:
        if image.tell() != 0 or not getattr(image, "is_animated", False):
            return False
        return image.format != "MPO" or _has_more_views(image, stream)
    except Exception:  # there is a second frame, and it is damaged
        return True


def _has_more_views(image: Any, stream: IO[bytes] | None) -> bool:
    """A JPEG's further pictures may be other views, or only previews and gain maps of the first."""
    for frame, entry in enumerate(image.mpinfo[_MP_ENTRIES][1:], 1):
        kind = entry["Attribute"]["MPType"]
        if kind.startswith("Multi-Frame"):
            return True
        if not kind.startswith("Large Thumbnail") and not _is_auxiliary(stream, frame):
            return True
    return False


def _is_auxiliary(stream: IO[bytes] | None, frame: int) -> bool:
    if stream is None:
        return False
    twin: Any = Image.open(stream)
    area, mode = twin.width * twin.height, twin.mode
    twin.seek(frame)
    is_marked = any(mark in segment for _, segment in twin.applist for mark in _AUXILIARY_MARKS)
    return is_marked or twin.width * twin.height < area or twin.mode == "L" != mode
