"""Which samples stand for black and white. Deep samples are scaled to 8 bits, and never clipped."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.picture.samples import Samples, bands


class Range(NamedTuple):
    low: float
    high: float


def usual_range(values: NDArray[Any], bits: int) -> Range:
    """Guess black and white for samples of so many bits, in a file that does not name them."""
    kind = values.dtype.kind
    if kind == "f":
        return Range(0, 1)
    top = (1 << bits - (kind == "i")) - 1
    if kind != "i" and bits < 32:
        return Range(0, top)
    highest = int(values.max(initial=0))
    if bits < 32 and values.min(initial=0) < 0:
        return Range(0, highest)  # measurements, such as heights, which have no white
    return Range(0, min(255 if highest < 256 else 65535, top))  # mostly a shallower picture


@np.errstate(invalid="ignore")  # a signalling NaN is a NaN like any other
def extremes(samples: Samples) -> Range | None:
    """Return the lowest and the highest sample, but for holes, NaN, infinity and alpha 0."""
    lows, highs = [], []
    for rows in bands(samples.colours):
        values = samples.colours[rows]
        counts = np.isfinite(values)
        if samples.holes is not None:
            counts &= ~samples.holes[rows]
        if samples.alpha is not None:
            counts &= samples.alpha[rows, :, None] > 0
        if counts.any():
            values = values if counts.all() else values[counts]
            lows.append(float(values.min()))
            highs.append(float(values.max()))
    return Range(min(lows), max(highs)) if lows else None


@np.errstate(invalid="ignore")
def signal(samples: Samples, rows: slice) -> NDArray[np.floating[Any]]:
    """Return some rows with black at 0 and white at 1. NaN and holes are black."""
    low, high = samples.black, samples.white
    values = samples.colours[rows].astype(np.float64).clip(low, high)
    # In halves, as the difference of two doubles may be past the largest double.
    share = (values / 2 - low / 2) / (high / 2 - low / 2 or 1)
    share = 1 - share if samples.is_negative else share
    share[np.isnan(share)] = 0
    if samples.holes is not None:
        share[samples.holes[rows]] = 0
    return share


def scaling_notice(samples: Samples, narrow: Range | None) -> str:
    """Say that deep samples lose their depth, and whether they fill only a `narrow` range."""
    is_float = samples.colours.dtype.kind == "f"
    kind = "floating-point" if is_float else f"{samples.bits}-bit"
    top = (1 << samples.bits) - 1
    is_reduced = samples.colours.itemsize == 1 and samples.bits > 8
    scale = top / 255 if is_reduced else 1  # from the decoder's 8 bits back to the file's samples

    def span(low: float, high: float) -> str:
        low, high = (round(each * scale) if is_reduced else each for each in (low, high))
        return f"{low:g} to {high:g}" if is_float else f"{low:.0f} to {high:.0f}"

    whole = span(samples.black, samples.white)
    if narrow:
        return (
            f"{kind} samples are scaled to 8 bits from {whole}, but fill only"
            f" {'about ' * is_reduced}{span(*narrow)}:"
            " --stretch (stretch=True in Python) makes that black to white"
        )
    return f"{kind} samples {f'from {whole} ' * (whole != f'0 to {top}')}are scaled to 8 bits"
