"""A hash of all the source that can go into a kernel. numba itself looks at one file only."""

import functools
import hashlib
import os
import re
import time
from pathlib import Path

from fic.kernels import IMPORTED_AT

PACKAGE = Path(__file__).absolute().parents[1]
_IMPORT = re.compile(rb"\n *(?:from|import) (fic\b[\w.]*)(?: import (\([^)]*\)|.*))?")


@functools.cache
def fingerprint(module: str) -> str:
    """Hash the source of a module and of the fic modules that it imports, and so on."""
    digests: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        if (name := waiting.pop()) not in digests:
            digests[name], imported = _scan(name)
            waiting += imported
    return hashlib.sha256(b"".join(digests[name] for name in sorted(digests))).hexdigest()[:16]


@functools.cache
def _scan(module: str) -> tuple[bytes, list[str]]:
    """Return the hash of one module, and the names that it imports, which may be modules."""
    stem = PACKAGE.parent.joinpath(*module.split("."))
    path = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
    if stem == PACKAGE or not path.is_file():  # the package's own imports lead to everything
        return b"", []
    source = path.read_bytes()
    if IMPORTED_AT < path.stat().st_ctime <= time.time():
        source += os.urandom(8)  # upgraded under this process, which may hold the old code
    imported = []
    for parent, names in _IMPORT.findall(b"\n" + source):
        imported.append(parent.decode())
        if PACKAGE.parent.joinpath(*imported[-1].split(".")).is_dir():
            imported += [f"{parent.decode()}.{name}" for name in re.findall(r"\w+", names.decode())]
    return hashlib.sha256(source).digest(), imported
