"""Reading and writing whole files, with errors that name the file and the cause."""

import contextlib
import os
import stat
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from fic.errors import FicError

PathLike = str | os.PathLike[str]

DRAFT_PATTERN = ".fic-*.part"
_EXISTS = "already exists (use -f to replace it)"
_ACL, _DEFAULT_ACL = "system.posix_acl_access", "system.posix_acl_default"
_ON_DISK = stat.S_IFREG, stat.S_IFDIR
_MOST_LINKS = 40
_writing = threading.Lock()
#: Set once an output turns out to be standard output, where nothing else may go from then on.
standard_output_is_taken = threading.Event()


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


# These return False for a name that is too long or out of reach, where Path's methods raise.
is_folder = os.path.isdir
is_link = os.path.islink


def is_stream(path: PathLike) -> bool:
    """Whether this is the like of /dev/null or a pipe, which is written to and never replaced."""
    try:
        return Path(path).is_char_device() or Path(path).is_fifo() or _descriptor(path) is not None
    except OSError:
        return False


def is_standard_output(path: PathLike) -> bool:
    """Whether this is /dev/stdout under any name, or the pipe that it leads to."""
    try:
        if _descriptor(path) == 1:
            return True
        is_same = os.path.samestat(Path(path).stat(), os.fstat(1))
        return is_same and is_stream(path) and not Path(path).is_char_device()
    except (OSError, ValueError):
        return False


def _descriptor(path: PathLike) -> int | None:
    """Return the number of the open file that a name such as /dev/fd/3 stands for."""
    tables = {os.path.realpath(each) for each in ("/dev/fd", "/proc/self/fd")}
    link = Path(path)
    for _ in range(_MOST_LINKS):
        if link.name.isdecimal() and os.path.realpath(link.parent) in tables:
            return int(link.name) if os.path.lexists(link) else None
        if not is_link(link):
            break
        link = link.parent / link.readlink()
    return None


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
        if target.is_file() and any(Path(p).exists() and target.samefile(p) for p in inputs):
            raise FicError("the output would replace its own input")
        if is_standard_output(path):
            standard_output_is_taken.set()
        if is_stream(path):
            return
        if os.path.lexists(target) and not replace:
            raise FicError(_EXISTS)
        if not target.parent.is_dir():
            raise FicError("its folder does not exist")
        if not _is_writable(target.parent):
            raise FicError("its folder is not writable")


def _is_writable(folder: Path) -> bool:
    """Try it, since `os.access` says yes to every folder on Windows."""
    if not os.access(folder, os.W_OK):
        return False
    trial = _draft_in(folder)
    with _writing:
        try:
            trial.touch(0o600, exist_ok=False)
        except PermissionError:
            return False
        trial.unlink()
    return True


def write_atomic(
    path: PathLike,
    data: bytes,
    *,
    replace: bool,
    sources: Sequence[PathLike] = (),
    modified_ns: int | None = None,
) -> None:
    """Write a file whole or not at all. An existing one is an error, unless `replace` is set.

    A new file is open to nobody who cannot read all the `sources` that it was made from, and a
    replaced one keeps its permissions. `modified_ns` is its modification time, if not the present.
    """
    with naming(path):
        if is_stream(path):
            _write_stream(path, data)
            return
        target = Path(os.path.realpath(path))
        draft = _draft_in(target.parent)
        with _writing:
            try:
                _write_draft(draft, data, target, 0o666 & allowed_mode(sources, target.parent))
                if modified_ns is not None:
                    os.utime(draft, ns=(draft.stat().st_atime_ns, modified_ns))
                _publish(draft, target, replace=replace)
            finally:
                draft.unlink(missing_ok=True)


def allowed_mode(sources: Iterable[PathLike], folder: Path) -> int:
    """Return the most permissions that what is made in a folder from these sources may have."""
    mode, place = 0o777, folder.stat()
    for source in filter(os.path.exists, sources):
        status = Path(source).stat()
        if sys.platform == "win32" or stat.S_IFMT(status.st_mode) not in _ON_DISK:
            continue  # Windows has no such permissions, and those of a pipe mean nothing
        inherits_group = sys.platform != "linux" or place.st_mode & stat.S_ISGID
        is_same_group = status.st_gid == (place.st_gid if inherits_group else os.getegid())
        if is_same_group and not _has_acl(source, _ACL) and not _has_acl(folder, _DEFAULT_ACL):
            mode &= status.st_mode | stat.S_IRWXU
        else:  # the group's permissions would go to other people, so give only what all have
            shared = status.st_mode >> 3 & status.st_mode & stat.S_IRWXO
            mode &= stat.S_IRWXU | shared << 3 | shared
    return mode


def write_standard_output(data: bytes) -> None:
    """Write a file's contents to standard output."""
    with naming("standard output"):
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()


def stop_writing(timeout: float) -> None:
    """Let a write under way finish and hold back all later ones, as the process is about to end."""
    _writing.acquire(timeout=timeout)


def _write_stream(path: PathLike, data: bytes) -> None:
    descriptor = _descriptor(path)
    if descriptor is None:
        Path(path).write_bytes(data)
    else:  # opened anew, the file would be emptied, though the shell was told to append
        with os.fdopen(descriptor, "wb", closefd=False) as file:
            file.write(data)


def _draft_in(folder: Path) -> Path:
    return folder / DRAFT_PATTERN.replace("*", os.urandom(6).hex())


def _write_draft(draft: Path, data: bytes, target: Path, new_mode: int) -> None:
    """Create `draft`. Where the system allows, it has no name until it is complete."""
    replaced = target if target.exists() else None
    # Whoever opens a file can read it from then on, so it must not start out more open.
    mode = 0o600 if replaced else new_mode
    try:
        with os.fdopen(os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, mode), "wb") as file:
            _fill(file, data, replaced)
            # Any `src_dir_fd` makes Python call linkat(), which follows the link in /proc.
            os.link(f"/proc/self/fd/{file.fileno()}", draft, src_dir_fd=file.fileno())
    except (AttributeError, OSError):  # no O_TMPFILE here; any other trouble comes up again
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            _fill(file, data, replaced)


def _fill(file: BinaryIO, data: bytes, replaced: Path | None) -> None:
    file.write(data)
    file.flush()
    if replaced and sys.platform != "win32":
        with contextlib.suppress(OSError):  # then it stays private
            _copy_access(replaced, file.fileno())
    os.fsync(file.fileno())


def _copy_access(source: Path, descriptor: int) -> None:
    """Open a private file to those who can reach `source`, and at no time to anyone else."""
    status = source.stat()
    for owner, group in (-1, status.st_gid), (status.st_uid, -1):
        with contextlib.suppress(OSError):
            os.fchown(descriptor, owner, group)
    keeps_group = os.fstat(descriptor).st_gid == status.st_gid
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.removexattr(descriptor, _ACL)  # which the folder may have handed down
        if keeps_group and _has_acl(source, _ACL):
            os.setxattr(descriptor, _ACL, os.getxattr(source, _ACL))
    os.fchmod(descriptor, status.st_mode & (0o777 if keeps_group else 0o777 & ~stat.S_IRWXG))


def _has_acl(path: PathLike, kind: str) -> bool:
    try:
        return sys.platform == "linux" and kind in os.listxattr(path)
    except OSError:
        return False


def _publish(draft: Path, target: Path, *, replace: bool) -> None:
    if replace:
        draft.replace(target)
        return
    try:
        os.link(draft, target)  # unlike a rename, this fails if another program got there first
    except OSError:
        if target.exists():
            raise FicError(_EXISTS) from None
        draft.replace(target)  # a file system without hard links
