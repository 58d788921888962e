"""From a path, a file, a Pillow image or an array to the `Picture` that a viewer would show."""

import io
import os
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.errors import FicError
from fic.picture import Picture, formats
from fic.picture.formats import array
from fic.picture.notices import Warn, issue_warning
from fic.picture.render import render
from fic.picture.samples import Samples
from fic.picture.source import name_of, naming_source, open_seekable, read_file_object

ImageLike = (
    str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | Image.Image | NDArray[Any]
)


def load(
    image: ImageLike, gray: bool = False, stretch: bool = False, *, keep_metadata: bool = False
) -> Picture:
    """Read a picture. Errors and warnings about a file start with its name.

    The metadata is always read. `keep_metadata` adds a warning of what cannot be kept.
    """
    name = name_of(image)

    def warn(message: str) -> None:
        issue_warning(f"{name}: {message}" if name else message)

    with naming_source(image):
        if isinstance(image, np.ndarray):
            samples = array.read(np.asarray(image), stretch=stretch)
        elif isinstance(image, Image.Image):
            samples = formats.read_image(image, warn)
        else:
            with _open(image) as stream:
                samples = formats.read_file(stream, warn, name)
        if keep_metadata:
            warn_of_unkept(samples, warn)
        return render(samples, warn, gray=gray, stretch=stretch)


def load_stream(
    stream: IO[bytes], gray: bool, warn: Warn, name: str = "", *, stretch: bool = False
) -> Picture:
    """Read a picture file. Its name serves only to say what it is, if it cannot be read."""
    return render(formats.read_file(stream, warn, name), warn, gray=gray, stretch=stretch)


def warn_of_unkept(samples: Samples, warn: Warn) -> None:
    """Tell a caller who wants the metadata what of it a .fic file has no place for."""
    if samples.unkept:
        warn(f"a .fic file has no place for this, which is dropped: {', '.join(samples.unkept)}")


def _open(source: object) -> IO[bytes]:
    """Return a stream that can seek, and that is fic's to close."""
    if isinstance(source, str | os.PathLike):
        return open_seekable(Path(source))
    if isinstance(source, bytes | bytearray | memoryview):
        return io.BytesIO(bytes(source))
    if hasattr(source, "read"):
        return io.BytesIO(read_file_object(source))
    kinds = "a path, a file or its bytes, a Pillow image or a NumPy array"
    raise FicError(f"a picture is {kinds}, not {type(source).__name__}")
