"""How near a decode is to its original. Pixels under alpha 0 cannot be seen, and do not count."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from fic.options import EncodeOptions
from fic.picture import Picture, Pixels
from fic.picture.notices import Warn, issue_warning

PEAK = 255
_TILE = 8  # pixels a side: about a letter of small text
_BAND_ROWS = 8 * _TILE  # compared at a time, to keep the differences small in memory
_BUSY_CONTRAST, _SPOILT_ERROR = 32, 32  # in levels
_STROKE = 160  # levels of rise and fall within a tile, such as a thin line of half that contrast
#: `classic` has done badly if the PSNR is below this, or if it has spoilt more than this share.
_POOR_PSNR, _POOR_SHARE = 25, 0.1
SPOILT = (
    "the default mode, classic, has lost much of this picture's detail, such as small text:"
    " give {option} or more to keep it"
)


def warn_if_spoilt(
    picture: Picture,
    options: EncodeOptions,
    decode: Callable[[], Pixels],
    warn: Warn = issue_warning,
) -> None:
    """Warn a Python caller who chose no mode, if the default one has ruined fine detail.

    `decode` gives the pixels of the file, with or without alpha. It is called only for a picture
    with many thin strokes.
    """
    if is_default_mode(options) and _has_many_strokes(picture.pixels, picture.alpha):
        channels = picture.pixels[0, 0].size
        decoded = np.atleast_3d(decode())[..., :channels].reshape(picture.pixels.shape)
        compared = picture.pixels, decoded, picture.alpha
        if is_spoilt(psnr(*compared), spoilt_share(*compared)):
            warn(SPOILT.format(option="quality=75"))


def is_default_mode(options: EncodeOptions) -> bool:
    """Whether the mode is `classic` only because the caller asked for nothing else."""
    return options.mode is None and options.chosen_mode == "classic"


def is_spoilt(decibels: float, share: float) -> bool:
    """Judge a decode by its `psnr` and its `spoilt_share`."""
    return decibels < _POOR_PSNR or share > _POOR_SHARE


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
        is_lost = _tiles(squares).mean(axis=(1, 3), dtype=np.float32) > _SPOILT_ERROR**2
        seen = np.atleast_3d(original[rows])[..., original.ndim - 2 :][..., :1]  # green, or gray
        tiles = _tiles(seen if alpha is None else seen * (alpha[rows, :, None] > 0))
        is_busy = np.ptp(tiles, axis=(1, 3)) > _BUSY_CONTRAST
        busy, spoilt = busy + int((is_busy | is_lost).sum()), spoilt + int(is_lost.sum())
    return spoilt / busy if busy else 0


def _has_many_strokes(pixels: Pixels, alpha: Pixels | None) -> bool:
    """Look along one row and one column of each tile for levels that go one way and then back."""
    height, width = (side - side % _TILE for side in pixels.shape[:2])
    middle = slice(_TILE // 2, None, _TILE)
    whole = np.atleast_3d(pixels)[:height, :width]
    rows = np.array([whole[middle, at::_TILE] for at in range(_TILE)], np.int16)
    columns = np.array([whole[at::_TILE, middle] for at in range(_TILE)], np.int16)
    is_busy = has_stroke = np.zeros(rows.shape[1:], bool)
    for lines in rows, columns:
        there_and_back = abs(np.diff(lines, axis=0)).sum(0, np.int16) - abs(lines[-1] - lines[0])
        has_stroke = has_stroke | (there_and_back > _STROKE)
        is_busy = is_busy | (np.ptp(lines, axis=0) > _BUSY_CONTRAST)
    seen = ... if alpha is None else alpha[:height, :width][middle, middle] > 0
    # Text that is drawn in alpha alone is kept exactly, so only the colours matter.
    return bool(has_stroke[seen].sum() > _POOR_SHARE * is_busy[seen].sum())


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
