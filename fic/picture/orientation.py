"""Turning a picture upright, and its metadata with it, so that no viewer turns it again."""

import contextlib
import re
import struct

from PIL.ExifTags import IFD, Base

from fic.picture import Metadata, Picture, Pixels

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
#: The tags that change places when rows become columns.
_ACROSS_AND_DOWN = (
    (Base.ImageWidth, Base.ImageLength),
    (Base.XResolution, Base.YResolution),
    (Base.ExifImageWidth, Base.ExifImageHeight),
)
_ENTRY_BYTES, _SHORT = 12, 3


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
    exif, xmp, dpi = metadata
    turn = _turn(orientation)
    patched = bytearray(exif)
    with contextlib.suppress(struct.error):  # no reader finds an orientation in such EXIF either
        _patch_exif(patched, turn)
    if dpi and turn[0]:
        dpi = dpi[1], dpi[0]
    return Metadata(bytes(patched), _XMP_ORIENTATION.sub(rb"\g<1>1", xmp), dpi)


def _turn(orientation: object) -> tuple[bool, int, int]:
    return next((turn for key, turn in _ORIENTATIONS.items() if key == orientation), _UPRIGHT)


def _patch_exif(exif: bytearray, turn: tuple[bool, int, int]) -> None:
    """Change EXIF in place. Writing it anew would break the offsets in a maker's note."""
    order = "<" if exif.startswith(b"II") else ">"

    def number(form: str, at: int) -> int:
        return struct.unpack_from(order + form, exif, at)[0]

    def directory(pointer: int) -> tuple[dict[int, int], int]:
        """Return where each tag's entry is, and where the pointer to the next directory is."""
        first = number("I", pointer) + 2
        end = first + _ENTRY_BYTES * number("H", first - 2)
        places = range(first, min(end, len(exif) - _ENTRY_BYTES + 1), _ENTRY_BYTES)
        return {number("H", at): at for at in places}, end

    entries, thumbnail_pointer = directory(4)
    if Base.Orientation in entries:
        struct.pack_into(order + "HIH2x", exif, entries[Base.Orientation] + 2, _SHORT, 1, 1)
    if turn != _UPRIGHT:
        struct.pack_into("4x", exif, thumbnail_pointer)  # the thumbnail is still on its side
    if turn[0]:
        entries |= directory(entries[IFD.Exif] + 8)[0] if IFD.Exif in entries else {}
        for pair in _ACROSS_AND_DOWN:
            if all(tag in entries for tag in pair):
                one, other = (slice(entries[tag] + 2, entries[tag] + _ENTRY_BYTES) for tag in pair)
                exif[one], exif[other] = exif[other], exif[one]
