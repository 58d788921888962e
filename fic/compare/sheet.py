"""The original and each decode side by side, above a magnified crop."""

import math
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw

from fic.compare.metrics import SSIMULACRA2, Metric
from fic.compare.roundtrip import RoundTrip
from fic.figures.panels import Panel, fit
from fic.picture import Pixels

PANEL_SIDE = 384
CROP_SIDE = 64
CROP_OUTLINE = "yellow"

Box = tuple[int, int, int, int]  # left, top, right, bottom


def sheet_rows(name: str, trips: Sequence[RoundTrip], metric: Metric) -> list[list[Panel]]:
    """Return one picture's two rows of panels: whole and captioned, then cropped."""
    original = trips[0].original
    box = busiest_crop(original)
    images = [Image.fromarray(pixels) for pixels in (original, *(t.decoded for t in trips))]
    whole = [Panel(_outlined(images[0], box), (name, f"{images[0].width}×{images[0].height}"))]
    for image, trip in zip(images[1:], trips, strict=True):
        whole.append(Panel(fit(image, PANEL_SIDE), _caption(trip, metric)))
    return [whole, [Panel(fit(image.crop(box), PANEL_SIDE)) for image in images]]


def busiest_crop(pixels: Pixels) -> Box:
    """Return the tile with the most edges. The original alone decides, so no codec is favoured."""
    height, width = (min(side, CROP_SIDE) for side in pixels.shape[:2])

    def edges(box: Box) -> int:
        tile = pixels[box[1] : box[3], box[0] : box[2]].astype(int)
        return sum(np.abs(np.diff(tile, axis=axis)).sum() for axis in (0, 1))

    tiles = (
        (left, top, left + width, top + height)
        for top in range(0, pixels.shape[0] - height + 1, height)
        for left in range(0, pixels.shape[1] - width + 1, width)
    )
    return max(tiles, key=edges)


def _outlined(image: Image.Image, box: Box) -> Image.Image:
    panel = fit(image, PANEL_SIDE).convert("RGB")
    scale = PANEL_SIDE / max(image.size)
    ImageDraw.Draw(panel).rectangle([edge * scale for edge in box], outline=CROP_OUTLINE, width=2)
    return panel


def _caption(trip: RoundTrip, metric: Metric) -> tuple[str, str]:
    psnr = "exact" if math.isinf(trip.psnr) else f"{trip.psnr:.2f} dB"
    if metric == SSIMULACRA2:
        name, score, decimals = metric.label, trip.ssimulacra2, 1
    else:
        name, score, decimals = "SSIM", trip.ssim, 3
    likeness = "" if math.isnan(score) else f", {name} {score:.{decimals}f}"
    return f"{trip.label}, {trip.size:,} bytes", psnr + likeness
