"""The share of the processor that Linux's cgroups allow, as under `docker run --cpus`."""

import contextlib
import functools
import math
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


@functools.cache
def cpu_quota(process: Path = Path("/proc/self")) -> float:
    """Return the tightest quota in cores on a process's cgroup and its ancestors, or infinity."""
    try:
        return min(map(_quota_of, _cgroup_folders(process)), default=math.inf)
    except (OSError, ValueError):  # not Linux, or a sandbox that imitates it loosely
        return math.inf


def _cgroup_folders(process: Path) -> Iterator[Path]:
    """Yield the folders of the cgroup and its ancestors, as far as they are mounted."""
    groups: dict[str, PurePosixPath] = {}  # by controller, which is "" in version 2
    for line in _lines(process / "cgroup"):
        _, controllers, group = line.split(":", 2)
        groups |= dict.fromkeys(controllers.split(","), PurePosixPath(group))
    for line in _lines(process / "mountinfo"):
        mount, _, system = line.partition(" - ")
        kind, options = system.split(" ")[0], system.split(" ")[-1].split(",")
        if kind != "cgroup2" and not (kind == "cgroup" and "cpu" in options):
            continue
        root, place = map(_unescaped, mount.split(" ")[3:5])
        own = groups.get("" if kind == "cgroup2" else "cpu", PurePosixPath(root))
        inside = own.relative_to(root) if own.is_relative_to(root) else PurePosixPath()
        yield from (Path(place, each) for each in (inside, *inside.parents))


def _quota_of(folder: Path) -> float:
    for names in ("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us"):
        with contextlib.suppress(OSError, ValueError):  # no limit reads "max", or -1
            quota, period = (int(word) for name in names for word in _words(folder / name))
            if quota > 0 and period > 0:
                return quota / period
    return math.inf


def _lines(path: Path) -> list[str]:
    return path.read_text(errors="surrogateescape").splitlines()


def _words(path: Path) -> list[str]:
    return path.read_text().split()


def _unescaped(field: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), field)
