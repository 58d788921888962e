"""Watch a seed turn into the picture. `frames` are the seed and then each iteration."""

import io
import itertools
from collections.abc import Iterable

import numpy as np
from PIL import Image

from fic.figures.panels import Panel, arrange, fit, on_paper
from fic.picture import Picture

STRIP_STEPS = (1, 2, 3, 5, 50)
STRIP_SIDE = 256
LARGEST_GIF_SIDE = 2048  # Pillow holds every frame of a GIF in memory

# Nearly all that the eye can see happens in the first few iterations.
SLOW_FRAMES = 6
SLOW_MS, FAST_MS, LAST_MS = 700, 100, 2000


def animation_bytes(frames: Iterable[Picture]) -> bytes:
    """Return a looping GIF of the frames."""
    images = [_gif_frame(frame) for frame in frames]
    durations = [SLOW_MS if step < SLOW_FRAMES else FAST_MS for step in range(len(images))]
    durations[-1] = LAST_MS
    gif = io.BytesIO()
    images[0].save(gif, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0)
    return gif.getvalue()


def strip_image(frames: Iterable[Picture]) -> Image.Image:
    """Return the seed and the iterations of `STRIP_STEPS`, each with how much it changed."""
    frames = iter(frames)
    last = next(frames)
    panels = [_panel(last, "seed")]
    step = 0
    for step, frame in enumerate(itertools.islice(frames, STRIP_STEPS[-1]), start=1):
        if step in STRIP_STEPS:
            change = f"change {_rms_change(last, frame):.2f} levels (RMS)"
            panels.append(_panel(frame, f"iteration {step}", change))
        last = frame
    for later in STRIP_STEPS[len(panels) - 1 :]:
        panels.append(_panel(last, f"iteration {later}", f"no change: converged at {step}"))
    return arrange([panels])


def _gif_frame(frame: Picture) -> Image.Image:
    image = on_paper(frame)
    if max(image.size) > LARGEST_GIF_SIDE:
        image = fit(image, LARGEST_GIF_SIDE)
    return image if image.mode == "L" else image.quantize()


def _panel(frame: Picture, *caption: str) -> Panel:
    return Panel(fit(on_paper(frame), STRIP_SIDE), caption)


def _rms_change(before: Picture, after: Picture) -> float:
    difference = np.subtract(after.pixels, before.pixels, dtype=np.float32)
    return float(np.sqrt(np.mean(np.square(difference, out=difference), dtype=np.float64)))
