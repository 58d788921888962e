"""What `fic view` does to its file, as a task of `fic.batch`."""

import dataclasses
import io
from pathlib import Path
from typing import IO, ClassVar

from fic.batch.tasks import Decoding, Encoding, Product
from fic.bitstream.container import SIGNATURE
from fic.errors import FicError
from fic.kernels.workers import Progress
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture
from fic.picture.read import load_stream
from fic.web.document import MAX_PIXELS, html_document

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
        is_fic = self._is_fic(stream.read(len(SIGNATURE)))
        stream.seek(0)
        pixels = (_DECODING if is_fic else _ENCODING).measure(stream)
        if self.original is not None and not is_fic:
            raise FicError("a picture is its own original, so --original needs a .fic file")
        if pixels > MAX_PIXELS:
            raise FicError(f"its {pixels:.0f} pixels are past the page's limit of {MAX_PIXELS}")
        return pixels

    def convert(self, data: bytes, threads: int, progress: Progress | None = None) -> Product:
        from fic.bitstream.describe import describe
        from fic.codec import compress

        warnings: list[str] = []
        original, comparison = self.original, None
        if not self._is_fic(data):
            original = load_stream(io.BytesIO(data), False, warnings.append, self.name)
            data = compress(original, EncodeOptions(threads=threads), progress)
        info = describe(data)
        if original is not None:
            from fic.web.comparison import compare

            comparison = compare(data, info, original, warnings.append)
        page = html_document(self.name, data, comparison)
        facts = {
            "mode": info.mode,
            "width": info.width,
            "height": info.height,
            "bytes": len(page),
            "psnr": comparison.scores[0].psnr if comparison else None,
        }
        return Product(page, facts, warnings)

    def _is_fic(self, start: bytes) -> bool:
        return start.startswith(SIGNATURE) or self.name.lower().endswith(Encoding.ending)
