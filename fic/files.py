"""Reading and writing whole files, with errors that name the file and the cause."""

import contextlib
import os
import shutil
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path

from fic.errors import FicError

PathLike = str | os.PathLike[str]

DRAFT_PATTERN = ".fic-*.part"
_EXISTS = "already exists (use -f to replace it)"
_writing = threading.Lock()


@contextlib.contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Turn what goes wrong with one file into a `FicError` that starts with the file's name."""
    try:
        yield
    except (ValueError, OSError, MemoryError) as error:
        raise FicError(f"{os.fspath(path)}: {cause(error)}") from error


def cause(error: BaseException) -> str:
    """Say in one line what went wrong."""
    if isinstance(error, FicError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror[0].lower() + error.strerror[1:]
    return " ".join(str(error).splitlines()) or type(error).__name__


# Path's own tests raise on a name that is too long or out of reach, where these say no.
is_folder = os.path.isdir
is_link = os.path.islink


def is_stream(path: PathLike) -> bool:
    """Whether this is the like of /dev/null or a pipe, which is written to and never replaced."""
    try:
        return Path(path).is_char_device() or Path(path).is_fifo()
    except OSError:
        return False


def read_bytes(path: PathLike) -> bytes:
    """Return the contents of a file."""
    with naming(path):
        return Path(path).read_bytes()


def check_output(path: PathLike, inputs: Iterable[PathLike] = (), *, replace: bool) -> None:
    """Refuse, before any work is done, an output that would lose a file or cannot be written."""
    target = Path(path)
    with naming(path):
        if target.is_dir():
            raise FicError("is a folder")
        if is_stream(path):
            return
        if target.exists() and any(Path(p).exists() and target.samefile(p) for p in inputs):
            raise FicError("the output would replace its own input")
        if os.path.lexists(target) and not replace:
            raise FicError(_EXISTS)
        if not target.parent.is_dir():
            raise FicError("its folder does not exist")
        if not os.access(target.parent, os.W_OK):
            raise FicError("its folder is not writable")


def write_atomic(path: PathLike, data: bytes, *, replace: bool) -> None:
    """Write a file whole or not at all. An existing one is an error, unless `replace` is set."""
    with naming(path):
        if is_stream(path):
            Path(path).write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(DRAFT_PATTERN.replace("*", os.urandom(6).hex()))
        with _writing:
            try:
                _write_draft(draft, data)
                _publish(draft, target, replace)
            finally:
                draft.unlink(missing_ok=True)


def stop_writing(timeout: float) -> None:
    """Let a write under way finish and hold back all later ones, as the process is about to end."""
    _writing.acquire(timeout=timeout)


def _write_draft(draft: Path, data: bytes) -> None:
    """Create `draft`. Where the system allows, it has no name until it is complete."""
    try:
        _write_unnamed(draft, data)
    except (AttributeError, OSError):  # no O_TMPFILE here; any other trouble comes up again
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())


def _write_unnamed(draft: Path, data: bytes) -> None:
    descriptor = os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
    with os.fdopen(descriptor, "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(descriptor)
        # Any `src_dir_fd` makes Python call linkat(), which follows the link in /proc.
        os.link(f"/proc/self/fd/{descriptor}", draft, src_dir_fd=descriptor)


def _publish(draft: Path, target: Path, replace: bool) -> None:
    if replace:
        with contextlib.suppress(OSError):  # a private file stays private
            shutil.copymode(target, draft)
        draft.replace(target)
        return
    try:
        os.link(draft, target)  # unlike a rename, this fails if another program got there first
    except OSError:
        if target.exists():
            raise FicError(_EXISTS) from None
        draft.replace(target)  # a file system without hard links
