"""How near a decode is to its original. Pixels under alpha 0 cannot be seen, and do not count."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from fic.picture import Pixels

PEAK = 255
_TILE = 8  # pixels a side: about a letter of small text
_BAND_ROWS = 8 * _TILE  # compared at a time, to keep the differences small in memory
_BUSY_CONTRAST, _SPOILT_ERROR = 32, 32  # in levels


def psnr(original: Pixels, decoded: Pixels, alpha: Pixels | None = None) -> float:
    """Return the PSNR in dB, from one mean squared error over all channels."""
    total = sum(int(band.sum(dtype=np.int64)) for _, band in _squares(original, decoded, alpha))
    count = original.size if alpha is None else np.count_nonzero(alpha) * original[0, 0].size
    return 10 * math.log10(PEAK**2 * int(count) / total) if total else math.inf


def spoilt_share(original: Pixels, decoded: Pixels, alpha: Pixels | None = None) -> float:
    """Return the share of the tiles with something in them that have lost it.

    A PSNR says little of this, since a few ruined lines of text hardly move that of a blank page.
    """
    busy = spoilt = 0
    for rows, squares in _squares(original, decoded, alpha):
        is_spoilt = _tiles(squares).mean(axis=(1, 3), dtype=np.float32) > _SPOILT_ERROR**2
        seen = np.atleast_3d(original[rows])[..., original.ndim - 2 :][..., :1]  # green, or gray
        tiles = _tiles(seen if alpha is None else seen * (alpha[rows, :, None] > 0))
        is_busy = np.ptp(tiles, axis=(1, 3)) > _BUSY_CONTRAST
        busy, spoilt = busy + int((is_busy | is_spoilt).sum()), spoilt + int(is_spoilt.sum())
    return spoilt / busy if busy else 0


def _squares(
    original: Pixels, decoded: Pixels, alpha: Pixels | None
) -> Iterator[tuple[slice, NDArray[np.uint16]]]:
    """Yield each band's rows and its squared errors, as (rows, W, channels)."""
    for top in range(0, len(original), _BAND_ROWS):
        rows = slice(top, top + _BAND_ROWS)
        errors = np.atleast_3d(original[rows].astype(np.int16) - decoded[rows])
        if alpha is not None:
            errors *= alpha[rows, :, None] > 0
        yield rows, np.square(np.abs(errors).view(np.uint16))


def _tiles(band: NDArray[np.unsignedinteger]) -> NDArray[np.unsignedinteger]:
    """Return the whole tiles of a band as (down, _TILE, along, _TILE × channels)."""
    down, along = len(band) // _TILE, band.shape[1] // _TILE
    return band[: down * _TILE, : along * _TILE].reshape(down, _TILE, along, _TILE * band.shape[2])
