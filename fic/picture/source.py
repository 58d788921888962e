"""Getting at the bytes behind what a caller passes: a file object, or a Pillow image."""

import contextlib
import io
import os
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from fic.errors import FicError
from fic.files import cause, naming


def name_of(source: object) -> str:
    """Return a path, or the name of an open file. It is empty if there is none."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else ""


def naming_source(source: object) -> contextlib.AbstractContextManager[None]:
    """Put a source's name, if it has one, before any error about its content."""
    name = name_of(source)
    return naming(name) if name or isinstance(source, str) else contextlib.nullcontext()


def open_seekable(path: Path) -> IO[bytes]:
    """Open a file so that it can be read twice. A pipe cannot, so it is read into memory."""
    file = path.open("rb")
    if file.seekable():
        return file
    with file:
        return io.BytesIO(file.read())


def read_file_object(file: Any) -> bytes:
    """Read from a file's position on, or from its start if it stands at its end. It stays open."""
    try:
        content = None if isinstance(file, io.TextIOBase) else file.read()
        if content == b"" and hasattr(file, "seekable") and file.seekable():
            file.seek(0)
            content = file.read()
    except (OSError, ValueError) as error:
        raise FicError(f"cannot read the file: {cause(error)}") from error
    if not isinstance(content, bytes | bytearray):
        raise FicError("a file must be open in binary mode")
    return bytes(content)


@contextlib.contextmanager
def file_of(image: Any) -> Iterator[IO[bytes] | None]:
    """Lend the file that a Pillow image came from, if that can still be reached.

    Pillow passes over some tags, and forgets others once it has loaded the pixels.
    """
    if image.format == "JXL" and hasattr(image, "fc"):  # where its plugin keeps the whole file
        yield io.BytesIO(image.fc)
        return
    # Formats that can hold several frames keep the file as `_fp`. AVIF reuses `fp` for pixels.
    for attribute in ("fp", "_fp") if image.format != "AVIF" or image.tile else ():
        try:
            stream = getattr(image, attribute)
            position = stream.tell()
        except (AttributeError, OSError, ValueError):
            continue
        try:
            yield stream
        finally:
            with contextlib.suppress(ValueError):  # Pillow closes its own file once it has loaded
                stream.seek(position)
        return
    with contextlib.ExitStack() as stack:
        stream, path = None, Path(os.fsdecode(getattr(image, "filename", None) or ""))
        with contextlib.suppress(OSError):
            if path.is_file() and path.stat().st_size:  # Pillow empties a file to save over it
                stream = stack.enter_context(path.open("rb"))
        yield stream


def read_at(stream: IO[bytes], offset: int, count: int) -> bytes:
    stream.seek(offset)
    return stream.read(count)
