"""`fic.view`: the page of `fic view`, for a notebook or a file."""

import html
import io
import os
from pathlib import Path
from typing import NamedTuple

from fic.bitstream.container import split
from fic.bitstream.describe import Info, describe
from fic.codec import compress
from fic.errors import FicError
from fic.files import PathLike, check_output, read_bytes, write_atomic
from fic.kernels.workers import Progress, unwatched
from fic.options import EncodeOptions
from fic.picture import Picture
from fic.picture.notices import Warn, issue_warning
from fic.picture.read import ImageLike, load, load_stream
from fic.picture.source import name_of, naming_source, read_file_object
from fic.web.comparison import compare
from fic.web.document import html_document
from fic.web.source import OWN_ORIGINAL, UNNAMED, check_pixels, is_fic

#: The page may run its script and save files. It cannot reach the notebook around it.
_FRAME = (
    '<iframe sandbox="allow-scripts allow-downloads" title="{title}" srcdoc="{document}" '
    'style="width: 100%; height: 800px; border: 0"></iframe>'
)


class Page:
    """A web page that decodes one file. A notebook shows it, and `save` writes it."""

    def __init__(self, name: str, document: bytes, inputs: tuple[Path, ...]) -> None:
        self._name, self._document, self._inputs = name, document, inputs

    def __repr__(self) -> str:
        return f"<fic page of {self._name!r}, {len(self._document)} bytes>"

    def _repr_html_(self) -> str:
        title = html.escape(self._name.encode(errors="replace").decode())
        return _FRAME.format(title=title, document=html.escape(self._document.decode()))

    def save(self, path: PathLike) -> None:
        """Write the page as one HTML file, whole or not at all. It replaces an existing file.

        A new file is open to nobody who cannot read the files that the page was made from.

        Raises:
            FicError: The file cannot be written, or is one that the page was made from.
        """
        check_output(path, self._inputs, replace=True)
        write_atomic(path, self._document, replace=True, sources=self._inputs)


def view(source: ImageLike, *, original: ImageLike | None = None) -> Page:
    """Return a page that decodes a file in the browser, round by round and block by block.

    Args:
        source: A .fic file, as a path, bytes or a binary file. Or a picture, given as in `encode`,
            which is encoded first and serves as the original.
        original: The picture that the .fic file was made from, to compare it and JPEG with.

    Raises:
        FicError: A file or a picture is bad, or the original does not go with the file.
    """
    full_name = name_of(source)
    name = Path(full_name).name or UNNAMED

    def warn(message: str) -> None:
        issue_warning(f"{full_name}: {message}" if full_name else message)

    content = _content(source)
    reference = None if original is None else load(original)
    with naming_source(source):
        document = make_page(name, content, reference, warn).document
    return Page(name, document, (*_files_behind(source), *_files_behind(original)))


def _files_behind(source: object) -> list[Path]:
    """Return the file of a path, an open file or a Pillow image, if it has one."""
    name = name_of(source) or name_of(getattr(source, "filename", None))
    return [Path(name).absolute()] if name else []


def _content(source: ImageLike) -> bytes | Picture:
    """Return the bytes of a file, or the picture of an image or an array."""
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        return read_bytes(source)
    if hasattr(source, "read"):
        with naming_source(source):
            return read_file_object(source)
    return load(source)


class Made(NamedTuple):
    """A page's HTML, and what is known of the .fic file in it."""

    document: bytes
    info: Info
    psnr: float | None  # if there is an original


def make_page(
    name: str,
    source: bytes | Picture,
    original: Picture | None,
    warn: Warn,
    threads: int | None = None,
    progress: Progress = unwatched,
) -> Made:
    """Make the page of a .fic file, or of a picture or its file, which is encoded first."""
    if isinstance(source, bytes) and is_fic(name, source):
        data, header = source, split(source).header
        check_pixels(header.width * header.height)
    elif original is not None:
        raise FicError(OWN_ORIGINAL)
    else:
        if isinstance(source, bytes):
            source = load_stream(io.BytesIO(source), False, warn, name)
        original = source
        check_pixels(original.pixels.shape[0] * original.pixels.shape[1])
        data = compress(original, EncodeOptions(threads=threads), progress)
    info = describe(data)
    comparison = None if original is None else compare(data, info, original, warn)
    psnr = comparison.scores[0].psnr if comparison else None
    return Made(html_document(name, data, comparison), info, psnr)
