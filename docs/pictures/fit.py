"""Find one range block's best map in plain NumPy, and draw it: `python docs/pictures/fit.py`."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image

HERE = Path(__file__).parent
X, Y = 248, 168  # the range block's corner

picture = np.asarray(Image.open(HERE.parent.parent / "images" / "camera.png"), dtype=float)
block = picture[Y : Y + 8, X : X + 8]
brightness = block.mean()


def isometries(square):
    return [np.rot90(side, turns) for side in (square, square.T) for turns in range(4)]


def fits(domain):
    """Yield the squared error and the stages of each of one domain's eight maps."""
    shrunk = domain.reshape(8, 2, 8, 2).mean(axis=(1, 3))
    for turned in isometries(shrunk):
        shape = turned - turned.mean()
        contrast = np.sum(shape * block) / max(np.sum(shape * shape), 1e-9)
        contrast = np.clip(np.round(4 * contrast) / 4, -2, 2)
        rebuilt = brightness + contrast * shape
        yield np.sum((block - rebuilt) ** 2), contrast, (domain, shrunk, turned, rebuilt)


domains = sliding_window_view(picture, (16, 16))[::8, ::8].reshape(-1, 16, 16)
_, contrast, stages = min((fit for domain in domains for fit in fits(domain)), key=lambda f: f[0])

titles = (
    "the best domain,\n16×16",
    "shrunk\nto 8×8",
    "turned or\nflipped",
    f"contrast {contrast:g},\nbrightness {brightness:.0f}",
    "the range block\nthat it stands for",
)
figure = Figure(figsize=(8, 2.3), layout="constrained")
for axes, stage, title in zip(figure.subplots(1, 5), (*stages, block), titles, strict=True):
    axes.imshow(stage, cmap="gray", vmin=0, vmax=255)
    axes.set_title(title, fontsize=11)
    axes.set_axis_off()
figure.savefig(HERE / "fit.png")
