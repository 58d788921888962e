"""Tiny pictures, and files of one in every version of the format.

The files let a decode warm up without the encoder, and beside it. When the format changes,
`python -m fic.warmup.samples` writes those of the present version. Older ones stay.
"""

from pathlib import Path

import numpy as np

from fic.bitstream.container import VERSION
from fic.codec import compress
from fic.options import MODES, EncodeOptions
from fic.picture import Picture

FOLDER = Path(__file__).with_name("files")
SIDE = 48
QUALITY = 30  # so low that the encoder chooses every smoothing filter


def sample_picture(colour: bool = True, alpha: bool = False) -> Picture:
    """Return slopes, edges and grain, so that the encoder has a use for each of its tools."""
    y, x = np.mgrid[:SIDE, :SIDE]
    disc = np.hypot(x - 20, y - 26) < 15
    grain = np.random.default_rng(0).integers(0, 24, x.shape) * (x > y)
    planes = 2 * x + 120 * disc + grain, 128 + 90 * np.sin(x * y / 150) + grain, 4 * y + 40 * disc
    pixels = np.dstack(planes) if colour else planes[1]
    return Picture(pixels.astype(np.uint8), (4 * x * disc).astype(np.uint8) if alpha else None)


def harsh_picture() -> Picture:
    """Return ever finer black and white rings, whose best maps diverge and have to be weakened."""
    y, x = np.mgrid[:SIDE, :SIDE]
    return Picture((255 * ((x * x + y * y) // 40 % 2)).astype(np.uint8))


def graphic_picture() -> Picture:
    """Return a pattern on a flat ground, for which the encoder looks for repeats."""
    y, x = np.mgrid[:SIDE, :SIDE]
    return Picture((200 * (x % 12 < y % 12) * (y < SIDE // 2)).astype(np.uint8))


def sample_files(version: int | str = "*", mode: str = "*") -> list[bytes]:
    """Return the files of a version and a mode, or of any."""
    return [path.read_bytes() for path in sorted(FOLDER.glob(f"v{version}-{mode}.fic"))]


def _write_files() -> None:
    for mode in MODES:
        data = compress(sample_picture(), EncodeOptions(mode, quality=QUALITY))
        (FOLDER / f"v{VERSION}-{mode}.fic").write_bytes(data)


if __name__ == "__main__":
    _write_files()
