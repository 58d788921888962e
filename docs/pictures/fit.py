"""Draw one range block's best map, as textbook.py finds it: `python docs/pictures/fit.py`."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

HERE = Path(__file__).parent
X, Y = 248, 168  # the range block's corner

textbook = SimpleNamespace(**runpy.run_path(HERE.parent / "textbook.py"))
picture = np.asarray(Image.open(HERE.parent.parent / "images" / "camera.png"), dtype=float)
block = picture[Y : Y + 8, X : X + 8]
pool = textbook.domain_pool(picture)
((row, contrast, offset),) = textbook.search([block], pool)
domain, turned = textbook.domains(picture)[row // 8], pool[row].reshape(8, 8)

stages = {
    "the best domain,\n16×16": domain,
    "shrunk\nto 8×8": textbook.shrink(domain)[0],
    "turned or\nflipped": turned,
    f"contrast {contrast:.2g},\nbrightness {block.mean():.0f}": contrast * turned + offset,
    "the range block\nthat it stands for": block,
}
figure = Figure(figsize=(8, 2.3), layout="constrained")
for axes, (title, stage) in zip(figure.subplots(1, 5), stages.items(), strict=True):
    axes.imshow(stage, cmap="gray", vmin=0, vmax=255)
    axes.set_title(title, fontsize=11)
    axes.set_axis_off()
figure.savefig(HERE / "fit.png")
