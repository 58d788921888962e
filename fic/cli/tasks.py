"""The laboratory's work on one file. Imports are late, as in `fic.batch.tasks`."""

import dataclasses
import io
import time
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, ClassVar

from fic.batch.tasks import Encoding, Product
from fic.bitstream.container import read_header
from fic.kernels.workers import Progress, unwatched
from fic.lab.options import BuildOptions, SearchOptions
from fic.options import DecodeOptions

if TYPE_CHECKING:
    from fic.lab.template import Template


@dataclasses.dataclass(frozen=True)
class Textbook(Encoding):
    """The `Task` of `fic encode --textbook`."""

    search: SearchOptions

    def convert(self, data: bytes, threads: int, progress: Progress = unwatched) -> Product:
        from fic.codec import decode_picture
        from fic.lab.textbook import textbook_file
        from fic.picture.fidelity import psnr
        from fic.picture.read import load_stream

        start = time.perf_counter()
        warnings: list[str] = []
        picture = load_stream(io.BytesIO(data), True, warnings.append, stretch=self.options.stretch)
        if picture.alpha is not None and picture.alpha.min() < 255:
            warnings.append("the textbook search drops the alpha")
        search = dataclasses.replace(self.search, threads=threads)
        file = textbook_file(picture.pixels, search, warnings.append, progress)
        decoded = decode_picture(file, DecodeOptions(threads=threads)).picture
        facts = _facts(file, start) | {"psnr": psnr(picture.pixels, decoded.pixels)}
        return Product(file, facts, warnings)


@dataclasses.dataclass(frozen=True)
class Building:
    """The `Task` of `fic build`, which takes one table and no folders."""

    options: BuildOptions
    like: "Template | None" = None

    takes: ClassVar[str] = "tables"
    ending: ClassVar[str] = Encoding.ending
    facts: ClassVar[tuple[str, ...]] = tuple(name for name in Encoding.facts if name != "psnr")

    def wants(self, path: Path) -> bool:
        return False

    def is_finished(self, output: Path) -> bool:
        return False

    def measure(self, stream: IO[bytes]) -> float:
        return 0  # a table has no header that would tell

    def convert(self, data: bytes, threads: int, progress: Progress = unwatched) -> Product:
        from fic.lab.build import build
        from fic.lab.spreadsheet import read_csv

        start = time.perf_counter()
        warnings: list[str] = []
        file = build(read_csv(data), self.options, self.like, warnings.append)
        return Product(file, _facts(file, start), warnings)


def _facts(file: bytes, start: float) -> dict[str, Any]:
    header = read_header(file)
    pixels = header.width * header.height
    return {
        **{name: getattr(header, name) for name in ("mode", "width", "height", "channels")},
        "bytes": len(file),
        "bpp": 8 * len(file) / pixels,
        "ratio": pixels * header.channels / len(file),
        "seconds": time.perf_counter() - start,
    }
