"""One module a format, each of which turns a file into `Samples`.

Most formats are decoded by Pillow, and their modules add what Pillow passes over:
`read(image, stream, warn)`. Where Pillow would lose samples or misread them, the module takes
the file itself: `size(stream)` and `read(stream, warn)`.
"""

import importlib
import os
import re
from typing import IO, Any

from PIL import Image

from fic.errors import FicError
from fic.limits import check_size
from fic.picture import xmp
from fic.picture.formats import avif, bmp, camera_raw, gif, heif, jpeg, pillow_image, png, tga, webp
from fic.picture.formats.recognise import PREFIX_BYTES, refuse_by_name
from fic.picture.metadata import with_metadata
from fic.picture.notices import DAMAGE, Warn, explaining_damage
from fic.picture.samples import Samples
from fic.picture.source import file_of, name_of, read_at

#: The modules that take the file itself, by how it starts. Each is imported when it is needed.
_OWN_DECODERS = {
    "tiff": rb"II[*+]\0|MM\0[*+]",
    "pnm": rb"P[23567Ff]\s",
    "fits": rb"SIMPLE  =",
    "jpeg2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "jpeg_xl": rb"\0\0\0\x0cJXL |\xff\x0a",
}
#: By Pillow's name for the format. Any other is taken as Pillow gives it.
_PILLOW_READERS = {
    "AVIF": avif.read,
    "BMP": bmp.read,
    "DIB": bmp.read,
    "GIF": gif.read,
    "HEIF": heif.read_plugin_image,
    "JPEG": jpeg.read,
    "MPO": jpeg.read,
    "PNG": png.read,
    "TGA": tga.read,
    "WEBP": webp.read,
}


def measure_file(stream: IO[bytes], name: str = "") -> tuple[int, int]:
    """Return a picture file's size by its header, or refuse it as `read_file` would."""
    name = name or name_of(stream)
    with explaining_damage():
        decoder = _own_decoder(stream, name)
        size = decoder.size(stream) if decoder else _open(stream, name).size
    check_size(*size)
    return size


def read_file(stream: IO[bytes], warn: Warn, name: str = "") -> Samples:
    """Read a file of any known format. Its name serves only to say what it is, if it is refused."""
    with explaining_damage():
        if decoder := _own_decoder(stream, name):
            check_size(*decoder.size(stream))
            return _without_pointers(decoder.read(stream, warn))
        return _without_pointers(_read_with_pillow(_open(stream, name), stream, warn))


def read_image(image: Image.Image, warn: Warn) -> Samples:
    """Read the current frame of a caller's image, going back to its file where Pillow errs."""
    check_size(*image.size)
    with explaining_damage():
        with file_of(image) as stream:
            samples = _read_again(image, stream, warn) if stream else None
        if samples is None:
            with file_of(image) as stream:  # back at its position, on which some formats rely
                samples = _read_with_pillow(image, stream, warn)
    return _without_pointers(samples)


def _own_decoder(stream: IO[bytes], name: str) -> Any:
    """Return the module that takes this file itself, or None. Refuse a camera's raw file."""
    prefix = read_at(stream, 0, PREFIX_BYTES)
    module = next((each for each, start in _OWN_DECODERS.items() if re.match(start, prefix)), None)
    if camera_raw.has_signature(prefix) or (module == "tiff" and camera_raw.has_suffix(name)):
        raise camera_raw.refusal()
    if heif.is_heif(prefix):
        return heif
    return module and importlib.import_module(f"{__name__}.{module}")


def _open(stream: IO[bytes], name: str) -> Image.Image:
    """Have Pillow read a header. Refuse what it does not know, or what is past the pixel limit."""
    jpeg.check_header(stream)
    try:
        with explaining_damage():
            image = Image.open(stream)
    except FicError:
        refuse_by_name(read_at(stream, 0, PREFIX_BYTES), name)
        raise
    check_size(*image.size)
    return image


def _read_with_pillow(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    return _PILLOW_READERS.get(image.format or "", pillow_image.read)(image, stream, warn)


def _read_again(image: Image.Image, stream: IO[bytes], warn: Warn) -> Samples | None:
    """Read an image's file with fic's own decoder, unless the caller has changed the pixels."""
    decoder = _own_decoder(stream, os.fsdecode(getattr(image, "filename", None) or ""))
    if decoder is None or decoder is heif:  # whose plugin gives all that there is to know
        return None
    try:
        twin = pillow_image.unchanged_twin(image, stream)
    except DAMAGE:  # the file has changed since
        return None
    if twin is None:
        return None
    samples = (
        decoder.read(stream, warn, image.tell()) if image.tell() else decoder.read(stream, warn)
    )
    return pillow_image.with_callers_edits(samples, image, twin)


def _without_pointers(samples: Samples) -> Samples:
    return with_metadata(samples, xmp=xmp.without_pointers(samples.metadata.xmp))
