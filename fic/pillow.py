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
from fic.picture import exif, formats, xmp
from fic.picture.fidelity import warn_if_spoilt
from fic.picture.formats.pillow_image import has_more_frames
from fic.picture.metadata import checked_dpi, with_metadata
from fic.picture.notices import DAMAGE, issue_warning
from fic.picture.read import warn_of_unkept
from fic.picture.render import render
from fic.picture.samples import Samples

__all__: list[str] = []

_FORMAT = "FIC"
_MODES = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}  # by the count of channels
_SAVE_OPTIONS = (*TARGETS, "effort", "gray", "threads", "tune", "keep_metadata", "stretch")
_METADATA_OPTIONS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "exif": (exif.to_bytes, "an Image.Exif or its bytes"),
    "xmp": (xmp.to_bytes, "bytes or a string"),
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
            profile, (tags, packet, dpi) = unpack_labels(front)
        labels = {
            "icc_profile": profile,
            "exif": tags and exif.PREFIX + tags,
            "xmp": packet,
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
    options = _options(given)
    samples = formats.read_image(image, issue_warning)
    if options.keep_metadata:
        warn_of_unkept(samples, issue_warning)
    samples = _with_given_labels(samples, given)
    picture = render(samples, issue_warning, gray=options.gray, stretch=options.stretch)
    if not options.keep_metadata:  # then only what the caller has named is stored
        named = {name: getattr(picture.metadata, name) for name in _METADATA_OPTIONS & given.keys()}
        picture = picture._replace(metadata=picture.metadata.essential()._replace(**named))
    data = compress(picture, dataclasses.replace(options, keep_metadata=True))
    file.write(data)
    warn_if_spoilt(picture, options, lambda: fic.decode(data, threads=options.threads))


def _save_all(image: Image.Image, file: IO[bytes], filename: str | bytes) -> None:
    if list(image.encoderinfo.get("append_images") or ()) or has_more_frames(image):
        raise fic.FicError("a .fic file holds one picture: save each frame to a file of its own")
    _save(image, file, filename)


def _options(given: Mapping[str, Any]) -> EncodeOptions:
    """imageio takes `mode` for one of Pillow's own, so `fic_mode` is another name for fic's."""
    mode = given.get("fic_mode", given.get("mode"))
    mode = None if isinstance(mode, str) and mode in Image.MODES else mode
    return EncodeOptions(mode, **{name: given[name] for name in _SAVE_OPTIONS if name in given})


def _with_given_labels(samples: Samples, given: Mapping[str, Any]) -> Samples:
    """Put the caller's profile and metadata in place of the image's own."""
    samples = with_metadata(samples, **_given_metadata(given))
    if "icc_profile" in given:
        samples = samples._replace(profile=given["icc_profile"])
    if given.get("exif") and (orientation := _orientation(samples.metadata.exif)):
        samples = samples._replace(orientation=orientation)
    return samples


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


def _orientation(tags: bytes) -> object:
    try:
        return exif.parse(tags).get(ExifTags.Base.Orientation)
    except DAMAGE as error:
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
Image.register_save_all(_FORMAT, _save_all)
Image.register_extension(_FORMAT, ".fic")
Image.register_mime(_FORMAT, "image/x-fic")
