"""NumPy arrays."""

from typing import Any

from numpy.typing import NDArray

from fic.errors import FicError
from fic.limits import check_size
from fic.picture.depth import usual_range
from fic.picture.samples import Samples, from_channels

_FLOAT_SLACK = 0.5 / 255  # filters overshoot 0 and 1 by a rounding error


def read(array: NDArray[Any], *, stretch: bool) -> Samples:
    """Take (H, W) or (H, W, 1 to 4). Samples that are to be stretched may have any range."""
    if array.ndim != 2 and not (array.ndim == 3 and 1 <= array.shape[2] <= 4):
        raise FicError(f"an array must have shape (H, W) or (H, W, 1 to 4), not {array.shape}")
    check_size(array.shape[1], array.shape[0])
    kind, bits = array.dtype.kind, 1 if array.dtype == bool else 8 * array.itemsize
    has_known_range = kind in "bf" or (kind == "u" and bits <= 16)
    if not has_known_range and not (stretch and kind in "iu"):
        raise FicError(f"an array must hold uint8, uint16, bool or floats, not {array.dtype}")
    if kind == "f" and not stretch:
        low, high = array.min(), array.max()
        if not -_FLOAT_SLACK <= low <= high <= 1 + _FLOAT_SLACK:
            raise FicError(f"a float array must lie in 0–1, not {low:g} to {high:g}")
    return from_channels(array, bits, usual_range(array, bits).high)
