"""Time Mario Polvere's Mars 1.0, from the user's own `encmars`."""

import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import seconds_of
from fic.compare.matching import nearest_setting
from fic.picture import Pixels

PROGRAM = "encmars"
EXHAUSTIVE = "-F -f -s -m 8 -M 8 -d 8"
SAUPE_FISHER = "-Z -M 32 -a 1.5 -r {}"
THRESHOLDS = (13, 9, 6, 4, 2.5)  # of `-r`, smallest file first


class Run(NamedTuple):
    size: int
    seconds: float


def run(folder: Path, pixels: Pixels, settings: str) -> Run:
    height, width = pixels.shape
    # Mars keeps a path in 50 bytes, so it is given short names in a folder of its own.
    options = f"{settings} -W {width} -H {height} in.raw out.ifs".split()
    command = [folder.resolve() / PROGRAM, *options]
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "in.raw").write_bytes(pixels.tobytes())
        seconds = seconds_of(subprocess.check_call, command, cwd=scratch, stdout=subprocess.DEVNULL)
        return Run(Path(scratch, "out.ifs").stat().st_size, seconds)


def settings_near(folder: Path, pixels: Pixels, size: float) -> str:
    """Return the Saupe–Fisher search with the threshold whose file is nearest to `size` bytes."""

    def size_at(threshold: float) -> int:
        return run(folder, pixels, SAUPE_FISHER.format(threshold)).size

    return SAUPE_FISHER.format(nearest_setting(THRESHOLDS, size_at, size))
