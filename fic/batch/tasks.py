"""What is done to each file. The codec is imported late, as only the workers need it."""

import dataclasses
import io
import time
from pathlib import Path
from typing import IO, Any, ClassVar, NamedTuple, Protocol

from PIL import Image

from fic.bitstream.container import HEADER_LIMIT, SIGNATURE, read_header, split
from fic.errors import FicError
from fic.kernels.workers import Progress, unwatched
from fic.limits import pixel_limit
from fic.options import DecodeOptions, EncodeOptions
from fic.picture import Picture, formats
from fic.picture.fidelity import SPOILT, is_default_mode, is_spoilt
from fic.picture.formats.recognise import is_picture
from fic.picture.notices import DAMAGE
from fic.picture.read import warn_of_unkept
from fic.picture.render import render
from fic.picture.write import find_format, prepare_output


class Product(NamedTuple):
    """An output file, and what there is to say about it."""

    data: bytes
    facts: dict[str, Any]  # by the names in `Task.facts`
    warnings: list[str]
    dropped_metadata: bool = False  # whether the input had EXIF or XMP that the output lacks
    keeps_time: bool = False  # whether the output takes the input's modification time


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

    def convert(self, data: bytes, threads: int, progress: Progress = unwatched) -> Product:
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
        stem = path.name.removesuffix(Decoding.ending)
        if stem != path.name and path.with_name(stem + self.ending).exists():
            return False  # fic's own decode of the file beside it
        return is_picture(path)  # one that cannot be read is taken in order to be refused by name

    def is_finished(self, output: Path) -> bool:
        try:
            split(output.read_bytes())
        except FicError:
            return False
        return True

    def measure(self, stream: IO[bytes]) -> float:
        width, height = formats.measure_file(stream)
        return width * height

    def convert(self, data: bytes, threads: int, progress: Progress = unwatched) -> Product:
        from fic.codec import encode_picture

        start = time.perf_counter()
        warnings: list[str] = []
        samples, input_size = formats.read_file(io.BytesIO(data), warnings.append), len(data)
        del data  # which may be larger than the picture
        if self.options.keep_metadata:
            warn_of_unkept(samples, warnings.append)
        gray, stretch, is_lossy = self.options.gray, self.options.stretch, samples.is_lossy
        picture = render(samples, warnings.append, gray=gray, stretch=stretch)
        del samples  # as may they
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
        if size > input_size and not is_lossy:
            warnings.append(
                f"the output is larger than this lossless input: {size} bytes against {input_size}"
            )
        is_dropped = (
            bool(picture.metadata.exif or picture.metadata.xmp) and not options.keep_metadata
        )
        return Product(encoded.data, facts, warnings, is_dropped, keeps_time=options.keep_metadata)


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
        # A hidden file is judged by its contents: macOS leaves a `._a.fic` that is no .fic file.
        if path.suffix.lower() == Encoding.ending and not path.name.startswith("."):
            return True
        with path.open("rb") as stream:
            return stream.read(len(SIGNATURE)) == SIGNATURE

    def is_finished(self, output: Path) -> bool:
        try:
            with Image.open(output, formats=["PNG"]) as image:
                image.verify()
        except DAMAGE:
            return False
        return True

    def measure(self, stream: IO[bytes]) -> float:
        header = read_header(stream.read(HEADER_LIMIT))
        _, _, *size = self.options.region or (0, 0, header.width, header.height)
        width, height = (side * self.options.scale for side in size)
        if width * height <= pixel_limit():  # or else the decoder refuses it for that
            find_format(self.suffix).check_fit(int(width), int(height))
        return width * height

    def convert(self, data: bytes, threads: int, progress: Progress = unwatched) -> Product:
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
