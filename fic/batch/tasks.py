"""What is done to each file. Imports are late, so that each side of a job pays for its own."""

import dataclasses
import io
import time
from pathlib import Path
from typing import IO, Any, ClassVar, NamedTuple, Protocol

from PIL import Image

from fic.bitstream.container import HEADER_LIMIT, SIGNATURE, read_header, split
from fic.errors import FicError
from fic.kernels.workers import Progress
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture
from fic.picture.fidelity import SPOILT, is_default_mode, is_spoilt
from fic.picture.write import FORMATS, prepare_output


class Product(NamedTuple):
    """An output file, and what there is to say about it."""

    data: bytes
    facts: dict[str, Any]  # by the names in `Task.facts`
    warnings: list[str]
    dropped_metadata: bool = False  # whether the input had EXIF or XMP that the output lacks


class Task(Protocol):
    """One direction of the codec, with its options."""

    takes: ClassVar[str]  # what the inputs are called
    ending: ClassVar[str]  # of an output's name, in place of the input's extension
    facts: ClassVar[tuple[str, ...]]

    def wants(self, path: Path) -> bool:
        """Whether a file that is found in a folder is an input."""

    def is_finished(self, output: Path) -> bool:
        """Whether an existing file is a whole output of this kind."""

    def measure(self, stream: IO[bytes]) -> float:
        """Return the pixels to work on, by the header alone. Refuse a foreign or oversize file."""

    def convert(self, data: bytes, threads: int, progress: Progress | None = None) -> Product:
        """Turn an input file into an output file."""


@dataclasses.dataclass(frozen=True)
class Encoding:
    """The `Task` from pictures to .fic files."""

    options: EncodeOptions

    takes: ClassVar[str] = "pictures"
    ending: ClassVar[str] = ".fic"
    facts: ClassVar[tuple[str, ...]] = (
        *("mode", "width", "height", "channels"),
        *("bytes", "bpp", "ratio", "psnr", "seconds"),
    )

    def wants(self, path: Path) -> bool:
        from fic.picture.camera_raw import has_raw_suffix
        from fic.picture.read import is_tiff_or_raw

        stem = path.name.removesuffix(Decoding.ending)
        if stem != path.name and path.with_name(stem + self.ending).exists():
            return False  # fic's own decode of the file beside it
        # A raw file is taken in order to be refused: to pass over it would look like success.
        if (path.suffix.lower() in FORMATS or has_raw_suffix(path.name)) and not _is_hidden(path):
            return True
        try:
            if is_tiff_or_raw(path):
                return True
            with Image.open(path) as image:
                return image.format != "FIC"  # which Pillow knows once the plugin is imported
        except Exception as error:
            return isinstance(error, Image.DecompressionBombError)  # a picture, to be refused

    def is_finished(self, output: Path) -> bool:
        try:
            split(output.read_bytes())
        except FicError:
            return False
        return True

    def measure(self, stream: IO[bytes]) -> float:
        from fic.picture.read import measure_stream

        width, height = measure_stream(stream)
        return width * height

    def convert(self, data: bytes, threads: int, progress: Progress | None = None) -> Product:
        from fic.codec import encode_picture
        from fic.picture.read import load_stream

        start = time.perf_counter()
        warnings: list[str] = []
        gray, stretch = self.options.gray, self.options.stretch
        picture = load_stream(io.BytesIO(data), gray, warnings.append, stretch=stretch)
        del data  # which may be larger than the picture
        options = dataclasses.replace(self.options, threads=threads)
        encoded = encode_picture(picture, options, progress)
        height, width = picture.pixels.shape[:2]
        size = len(encoded.data)
        facts = {
            "mode": encoded.mode,
            "width": width,
            "height": height,
            "channels": picture.channels,
            "bytes": size,
            "bpp": 8 * size / (width * height),
            "ratio": width * height * picture.channels / size,
            "psnr": encoded.psnr,
            "seconds": time.perf_counter() - start,
        }
        if is_default_mode(options) and is_spoilt(encoded.psnr, encoded.spoilt_share):
            warnings.append(SPOILT.format(option="--quality 75"))
        has_metadata = bool(picture.metadata.exif or picture.metadata.xmp)
        return Product(encoded.data, facts, warnings, has_metadata and not options.keep_metadata)


@dataclasses.dataclass(frozen=True)
class Decoding:
    """The `Task` from .fic files to pictures, in the format of `suffix`."""

    options: DecodeOptions
    seed: str | Picture = "gray"
    suffix: str = ".png"

    takes: ClassVar[str] = ".fic files"
    ending: ClassVar[str] = ".decoded.png"
    facts: ClassVar[tuple[str, ...]] = ("width", "height", "iterations", "converged", "seconds")

    def wants(self, path: Path) -> bool:
        if path.suffix.lower() == Encoding.ending and not _is_hidden(path):
            return True
        with path.open("rb") as stream:
            return stream.read(len(SIGNATURE)) == SIGNATURE

    def is_finished(self, output: Path) -> bool:
        try:
            with Image.open(output, formats=["PNG"]) as image:
                image.verify()
        except Exception:
            return False
        return True

    def measure(self, stream: IO[bytes]) -> float:
        header = read_header(stream.read(HEADER_LIMIT))
        return (header.width * self.options.scale) * (header.height * self.options.scale)

    def convert(self, data: bytes, threads: int, progress: Progress | None = None) -> Product:
        from fic.codec import decode_picture

        start = time.perf_counter()
        warnings: list[str] = []
        options = dataclasses.replace(self.options, threads=threads)
        picture, iterations, converged = decode_picture(data, options, self.seed, progress)
        output = prepare_output(picture, self.suffix, warnings.append)
        del picture  # Pillow has its own copy, and the file is about to take as much again
        content = output.to_bytes()
        facts = {
            "width": output.image.width,
            "height": output.image.height,
            "iterations": iterations,
            "converged": converged,
            "seconds": time.perf_counter() - start,
        }
        return Product(content, facts, warnings)


def _is_hidden(path: Path) -> bool:
    """Hidden files are judged by their contents: macOS leaves a `._a.jpg` that is no picture."""
    return path.name.startswith(".")
