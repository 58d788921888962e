"""Importing this module lets Pillow open and save `.fic` files.

>>> import fic.pillow
>>> Image.open("a.png").save("a.fic", quality=60)
"""

import contextlib
import dataclasses
import reprlib
from collections.abc import Callable, Iterator, Mapping, Sized
from typing import IO, Any, BinaryIO, cast

from PIL import ExifTags, Image, ImageFile

import fic
from fic.bitstream.container import SIGNATURE, read_front
from fic.bitstream.extras import unpack_labels
from fic.options import TARGETS, EncodeOptions
from fic.picture.images import Stored
from fic.picture.metadata import EXIF_PREFIX, checked_dpi, exif_bytes, parse_exif, xmp_bytes
from fic.picture.notices import issue_warning
from fic.picture.read import finish, read_image

__all__: list[str] = []

_FORMAT = "FIC"
_MODES = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}  # by the count of channels
_SAVE_OPTIONS = ("mode", *TARGETS, "effort", "gray", "threads", "tune", "keep_metadata")
_METADATA_OPTIONS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "exif": (exif_bytes, "an Image.Exif or its bytes"),
    "xmp": (xmp_bytes, "bytes or a string"),
    "dpi": (checked_dpi, "a pair of positive numbers"),
}


class FicImageFile(ImageFile.ImageFile):
    format = _FORMAT
    format_description = "Fractal image code"

    def _open(self) -> None:
        assert self.fp is not None
        start = self.fp.tell()
        with _as_os_error():
            front = read_front(cast(BinaryIO, self.fp))
            profile, (exif, xmp, dpi) = unpack_labels(front)
        labels = {
            "icc_profile": profile,
            "exif": exif and EXIF_PREFIX + exif,
            "xmp": xmp,
            "dpi": dpi,
        }
        self.info.update((name, value) for name, value in labels.items() if value)
        self._size = front.header.width, front.header.height
        self._mode = _MODES[front.header.channels]
        self.tile = [ImageFile._Tile(_FORMAT, (0, 0, *self.size), start)]

    def load(self) -> Any:
        if self.tile:
            self._file()
        return super().load()

    def load_seek(self, position: int) -> None:
        """Having this tells `ImageFile.Parser` to collect the whole file before decoding it."""
        self._file().seek(position)

    def verify(self) -> None:
        """Parse the whole file and check its checksum, unless loading has already done so."""
        if self.tile:
            self._file().seek(self.tile[0].offset)
            with _as_os_error():
                fic.info(self._file().read())
        super().verify()

    def _file(self) -> IO[bytes]:
        if self.fp is None:
            raise OSError("the file is closed, as it is after verify(): open it again")
        return self.fp


class _Decoder(ImageFile.PyDecoder):
    _pulls_fd = True

    def decode(self, buffer: Any) -> tuple[int, int]:
        assert self.fd is not None
        with _as_os_error():
            self.set_as_raw(fic.decode(self.fd.read()).tobytes())
        return -1, 0  # finished, with no error


def _save(image: Image.Image, file: IO[bytes], _filename: str | bytes) -> None:
    from fic.codec import compress  # numba is slow to import, and opening a file needs none

    given = image.encoderinfo
    if given.get("lossless"):
        raise fic.FicError("fic has no lossless mode: quality=100 comes nearest")
    options = EncodeOptions(**{name: given[name] for name in _SAVE_OPTIONS if name in given})
    overrides = {"icc_profile": given["icc_profile"]} if "icc_profile" in given else {}
    picture, orientation = read_image(image, overrides, issue_warning)
    own = picture.metadata if options.keep_metadata else picture.metadata.essential()
    metadata = own._replace(**_given_metadata(given))
    if given.get("exif") and metadata.exif:
        orientation = _orientation(metadata.exif) or orientation
    stored = Stored(picture._replace(metadata=metadata), orientation)
    options = dataclasses.replace(options, keep_metadata=True)  # all that is left was asked for
    file.write(compress(finish(stored, options.gray, issue_warning), options))


def _given_metadata(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields of `Metadata` that the caller has named. An empty value stores none."""
    fields = {}
    for name, (convert, wanted) in _METADATA_OPTIONS.items():
        if name in given:
            value = given[name]
            fields[name] = convert(value)
            is_empty = value is None or (isinstance(value, Sized) and not len(value))
            if not fields[name] and not is_empty:
                raise fic.FicError(f"{name} must be {wanted}, not {reprlib.repr(value)}")
    return fields


def _orientation(exif: bytes) -> object:
    try:
        return parse_exif(exif).get(ExifTags.Base.Orientation)
    except Exception as error:
        raise fic.FicError("the given exif is damaged") from error


@contextlib.contextmanager
def _as_os_error() -> Iterator[None]:
    try:
        yield
    except fic.FicError as error:
        raise OSError(str(error)) from error


Image.register_open(_FORMAT, FicImageFile, lambda prefix: prefix.startswith(SIGNATURE))
Image.register_decoder(_FORMAT, _Decoder)
Image.register_save(_FORMAT, _save)
Image.register_extension(_FORMAT, ".fic")
Image.register_mime(_FORMAT, "image/x-fic")
