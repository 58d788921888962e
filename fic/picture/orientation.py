"""Turning a picture upright, and its metadata with it, so that no viewer turns it again."""

import re

from fic.picture import Metadata, Picture, Pixels, exif

#: By EXIF orientation: whether to transpose, and then the step down the rows and along them.
_ORIENTATIONS = {
    2: (False, 1, -1),
    3: (False, -1, -1),
    4: (False, -1, 1),
    5: (True, 1, 1),
    6: (True, 1, -1),
    7: (True, -1, -1),
    8: (True, -1, 1),
}
_UPRIGHT = False, 1, 1
_XMP_ORIENTATION = re.compile(rb"""(tiff:Orientation\s*(?:=\s*["']|>)\s*)[2-8]""")


def upright(picture: Picture, orientation: object) -> Picture:
    """Apply an EXIF orientation. Anything but 2 to 8 means upright."""
    transpose, down, along = _turn(orientation)

    def turned(plane: Pixels) -> Pixels:
        return (plane.swapaxes(0, 1) if transpose else plane)[::down, ::along]

    return picture._replace(
        pixels=turned(picture.pixels),
        alpha=None if picture.alpha is None else turned(picture.alpha),
        metadata=upright_metadata(picture.metadata, orientation),
    )


def upright_metadata(metadata: Metadata, orientation: object) -> Metadata:
    """Return the metadata of pixels to which an orientation has been applied."""
    turn = _turn(orientation)
    tags = exif.as_upright(metadata.exif, was_turned=turn != _UPRIGHT, was_transposed=turn[0])
    dpi = (metadata.dpi[1], metadata.dpi[0]) if metadata.dpi and turn[0] else metadata.dpi
    return Metadata(tags, _XMP_ORIENTATION.sub(rb"\g<1>1", metadata.xmp), dpi)


def _turn(orientation: object) -> tuple[bool, int, int]:
    return next((turn for key, turn in _ORIENTATIONS.items() if key == orientation), _UPRIGHT)
