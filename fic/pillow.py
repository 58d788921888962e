"""Importing this module lets Pillow open and save `.fic` files.

>>> import fic.pillow
>>> Image.open("a.png").save("a.fic", quality=60)
"""

import contextlib
from collections.abc import Iterator
from typing import IO, Any, BinaryIO, cast

from PIL import Image, ImageFile

import fic
from fic.bitstream.container import SIGNATURE, read_front
from fic.bitstream.extras import unpack_labels
from fic.options import TARGETS

__all__: list[str] = []

_FORMAT = "FIC"
_MODES = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}  # by the count of channels
_SAVE_OPTIONS = ("mode", *TARGETS, "effort", "gray", "threads", "tune", "keep_metadata")


class FicImageFile(ImageFile.ImageFile):
    format = _FORMAT
    format_description = "Fractal image code"

    def _open(self) -> None:
        assert self.fp is not None
        start = self.fp.tell()
        with _as_os_error():
            front = read_front(cast(BinaryIO, self.fp))
            profile, _ = unpack_labels(front)
        if profile:
            self.info["icc_profile"] = profile
        header = front.header
        self._size = header.width, header.height
        self._mode = _MODES[header.channels]
        self.tile = [ImageFile._Tile(_FORMAT, (0, 0, *self.size), start)]

    def verify(self) -> None:
        """Parse the whole file and check its checksum."""
        assert self.fp is not None
        self.fp.seek(self.tile[0].offset)
        with _as_os_error():
            fic.info(self.fp.read())
        super().verify()


class _Decoder(ImageFile.PyDecoder):
    _pulls_fd = True

    def decode(self, buffer: Any) -> tuple[int, int]:
        assert self.fd is not None
        with _as_os_error():
            self.set_as_raw(fic.decode(self.fd.read()).tobytes())
        return -1, 0  # finished, with no error


def _save(image: Image.Image, file: IO[bytes], _filename: str | bytes) -> None:
    given = image.encoderinfo
    if "icc_profile" in given:
        image = image.copy()
        image.info["icc_profile"] = given["icc_profile"]
    file.write(fic.encode(image, **{name: given[name] for name in _SAVE_OPTIONS if name in given}))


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
