"""What every reader in `formats` returns, and `render` turns into a `Picture`."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.picture import Metadata, Pixels
from fic.picture.colour_space import ColourSpace

_BAND_SAMPLES = 1 << 20


class Samples(NamedTuple):
    """A picture's numbers as its file holds them, and what the file says that they mean."""

    colours: NDArray[Any]  # (H, W, channels), of any type of number, not multiplied by alpha
    alpha: Pixels | None = None  # (H, W)
    bits: int = 8  # of a sample in the file. Some decoders hand over only the highest 8.
    black: float = 0
    white: float = 255
    is_negative: bool = False  # whether the lowest sample is the brightest
    holes: NDArray[np.bool_] | None = None  # like `colours`: the samples that stand for no data
    is_lab: bool = False  # else one channel is gray, three are RGB and four are CMYK
    profile: bytes | None = None  # ICC
    space: ColourSpace | None = None  # as tags name it. It counts only without a profile.
    metadata: Metadata = Metadata()
    orientation: object = 1  # EXIF's
    is_turned: bool = False  # whether the decoder has already applied the orientation
    is_lossy: bool = False  # whether the file's compression loses detail
    unkept: tuple[str, ...] = ()  # the names of metadata for which a .fic file has no place

    @property
    def mode(self) -> str:
        """Pillow's name for the colour channels."""
        return "LAB" if self.is_lab else {1: "L", 3: "RGB", 4: "CMYK"}[self.colours.shape[2]]


def from_channels(channels: NDArray[Any], bits: int, white: float) -> Samples:
    """Split (H, W) or (H, W, 1 to 4) into gray or RGB, and the alpha that may follow it."""
    channels = np.atleast_3d(channels)
    if channels.shape[2] % 2:
        return Samples(channels, None, bits, white=white)
    return Samples(channels[..., :-1], to_bytes(channels[..., -1], white), bits, white=white)


def bands(array: NDArray[Any]) -> Iterator[slice]:
    """Cut a picture into bands of rows, so that working copies of it stay small."""
    rows = max(1, _BAND_SAMPLES // array[0].size)
    return (slice(top, top + rows) for top in range(0, len(array), rows))


@np.errstate(invalid="ignore")  # a signalling NaN is a NaN like any other
def to_bytes(values: NDArray[Any], top: float) -> Pixels:
    """Map 0..`top` to 0..255 and clip the rest, as is right for alpha and for palettes."""
    if values.dtype == np.uint8 and top == 255:
        return values
    levels = np.empty(values.shape, np.uint8)
    for rows in bands(values):
        levels[rows] = np.rint(np.nan_to_num(values[rows] / np.float64(top)).clip(0, 1) * 255)
    return levels


@np.errstate(invalid="ignore", over="ignore")  # floats may be anything
def unmultiplied(colours: NDArray[Any], alpha: NDArray[Any], opaque: float) -> NDArray[Any]:
    """Undo the multiplying of (H, W, channels) colours by (H, W) alpha."""
    result = np.empty_like(colours)
    for rows in bands(colours):
        share = alpha[rows, :, None] / np.float64(opaque)
        straight = np.divide(colours[rows], share, np.zeros(colours[rows].shape), where=share > 0)
        result[rows] = straight if colours.dtype.kind == "f" else np.rint(straight).clip(0, opaque)
    return result


def pixels_in_mode(image: Image.Image, mode: str) -> Pixels:
    """Return an image as (H, W, channels) in a mode. `np.array` would copy it whole three times."""
    width, height = image.size
    pixels = np.empty((height, width, Image.getmodebands(mode)), np.uint8)
    for rows in bands(pixels):
        band = image.crop((0, rows.start, width, min(rows.stop, height)))
        if band.mode in ("P", "La", "RGBa"):  # these convert properly only by way of plain alpha
            band = band.convert("LA" if band.mode == "La" else "RGBA")
        band.info = {}  # Pillow would convert a colour key too, and fail on a stale one
        converted = np.asarray(band if band.mode == mode else band.convert(mode))
        pixels[rows] = np.atleast_3d(converted)
    return pixels
