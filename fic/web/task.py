"""What `fic view` does to its file, as a task of `fic.batch`."""

import dataclasses
from pathlib import Path
from typing import IO, ClassVar

from fic.batch.tasks import Decoding, Encoding, Product
from fic.bitstream.container import SIGNATURE
from fic.errors import FicError
from fic.kernels.workers import Progress, unwatched
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture
from fic.web.source import OWN_ORIGINAL, check_pixels, is_fic

_DECODING, _ENCODING = Decoding(DecodeOptions()), Encoding(EncodeOptions())


@dataclasses.dataclass(frozen=True)
class Viewing:
    """The `Task` from a .fic file or a picture to a page."""

    name: str  # of the input, without its folder
    original: Picture | None = None

    takes: ClassVar[str] = ".fic files or pictures"
    ending: ClassVar[str] = ".html"
    facts: ClassVar[tuple[str, ...]] = ("mode", "width", "height", "bytes", "psnr")

    def wants(self, path: Path) -> bool:
        return _DECODING.wants(path) or _ENCODING.wants(path)

    def is_finished(self, output: Path) -> bool:
        return output.read_bytes().endswith(b"</html>\n")

    def measure(self, stream: IO[bytes]) -> float:
        is_picture = not is_fic(self.name, stream.read(len(SIGNATURE)))
        stream.seek(0)
        pixels = (_ENCODING if is_picture else _DECODING).measure(stream)
        if is_picture and self.original is not None:
            raise FicError(OWN_ORIGINAL)
        check_pixels(pixels)
        return pixels

    def convert(self, data: bytes, threads: int, progress: Progress = unwatched) -> Product:
        from fic.web.view import make_page  # a refusal need not wait for numba

        warnings: list[str] = []
        made = make_page(self.name, data, self.original, warnings.append, threads, progress)
        facts = {
            "mode": made.info.mode,
            "width": made.info.width,
            "height": made.info.height,
            "bytes": len(made.document),
            "psnr": made.psnr,
        }
        return Product(made.document, facts, warnings)
