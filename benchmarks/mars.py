"""Time Mario Polvere's Mars 1.0, from the user's own `encmars`."""

import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from fic.compare.matching import nearest_setting
from fic.picture import Pixels

PROGRAM = "encmars"
EXHAUSTIVE = "-F -f -s -m 8 -M 8 -d 8"
SAUPE_FISHER = "-Z -M 32 -a 1.5"
THRESHOLDS = (13, 9, 6, 4, 2.5)  # of `-r`, smallest file first


class Run(NamedTuple):
    size: int
    seconds: float


def run(folder: Path, pixels: Pixels, settings: str) -> Run:
    height, width = pixels.shape
    # Mars keeps a path in 50 bytes, so it is given short names in a folder of its own.
    command = f"{settings} -W {width} -H {height} in.raw out.ifs".split()
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "in.raw").write_bytes(pixels.tobytes())
        start = time.perf_counter()
        subprocess.run(
            [folder.resolve() / PROGRAM, *command],
            cwd=scratch,
            stdout=subprocess.DEVNULL,
            check=True,
        )
        return Run(Path(scratch, "out.ifs").stat().st_size, time.perf_counter() - start)


def run_near(folder: Path, pixels: Pixels, size: float) -> Run:
    """Run the Saupe–Fisher search at the threshold whose file is nearest to `size` bytes."""
    runs = {}

    def size_at(threshold: float) -> int:
        runs[threshold] = run(folder, pixels, f"{SAUPE_FISHER} -r {threshold}")
        return runs[threshold].size

    return runs[nearest_setting(THRESHOLDS, size_at, size)]
