"""Whether two names lead to one file, which need not exist yet.

macOS and Windows are taken to ignore case. Elsewhere that depends on the disk, as memory cards and
network shares do ignore it. So when two names are that alike, the disk is asked.
"""

import os
import sys
import tempfile
import unicodedata
from collections import defaultdict
from pathlib import Path

from fic.files import DRAFT_PATTERN, is_folder


class Names:
    """The names that have come up so far."""

    def __init__(self) -> None:
        self._alike: dict[str, list[Path]] = defaultdict(list)

    def key(self, name: str) -> Path:
        """Return what is the same for all names of one file."""
        path = Path(os.path.realpath(name))
        alike = self._alike[folded(str(path))]
        for other in alike:
            if _is_same(path, other):
                return other
        alike.append(path)
        return path


def same_name(one: str, other: str) -> bool:
    """Whether two names lead to one file."""
    names = Names()
    return names.key(one) == names.key(other)


def folded(name: str) -> str:
    """Return a name without what a disk may ignore: case, and how accents are composed."""
    return unicodedata.normalize("NFD", name.upper().casefold())


def _is_same(one: Path, other: Path) -> bool:
    """Compare two real paths that are the same when folded."""
    if one == other or one == one.parent or sys.platform in ("darwin", "win32"):
        return True
    if not _is_same(one.parent, other.parent):
        return False
    try:
        return one.name == other.name or _disk_confuses(one.parent, one.name, other.name)
    except OSError:
        return True  # the answer that loses no file


def _disk_confuses(folder: Path, one: str, other: str) -> bool:
    found = [os.path.lexists(folder / name) for name in (one, other)]
    if any(found):
        return all(found) and not {one, other} <= {entry.name for entry in folder.iterdir()}
    nearest = next(filter(is_folder, (folder, *folder.parents)), folder)
    prefix, suffix = DRAFT_PATTERN.split("*")
    with tempfile.TemporaryDirectory(suffix, prefix, nearest) as trial:
        Path(trial, one).touch()
        return os.path.lexists(Path(trial, other))
