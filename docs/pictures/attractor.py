"""Draw the best collage beside a better attractor: `python docs/pictures/attractor.py`."""

from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import fic
from fic.encoder.pure.plans import Aim, Check, Plan, Trial, plan_for
from fic.picture.fidelity import psnr

HERE = Path(__file__).parent
PART = np.s_[110:230, 215:335]


def plan_without_feedback(mode, effort):
    """Return fic's own searches, each fitted to the picture itself."""
    plan = plan_for(mode, effort)
    runs = [
        [
            step.search if isinstance(step, Trial) else step
            for step in run
            if not isinstance(step, Aim | Check)
        ]
        for run in plan.runs
    ]
    return Plan(*runs)


picture = np.asarray(Image.open(HERE.parent.parent / "images" / "camera.png"))
encode = partial(fic.encode, picture, mode="adaptive", bpp=0.1)
with mock.patch("fic.encoder.pure.frame.plan_for", plan_without_feedback):
    files = {"fitted to the picture": encode()}
files["fitted to the moved target"] = encode()
figure = Figure(figsize=(8, 5.9), layout="constrained")
for row, (name, file) in zip(figure.subplots(2, 3), files.items(), strict=True):
    stages = {
        "collage": fic.decode(file, seed=picture, iters=1, smooth=False),
        "attractor": fic.decode(file, smooth=False),
        "as shown": fic.decode(file),
    }
    for axes, (stage, pixels) in zip(row, stages.items(), strict=True):
        axes.imshow(pixels[PART], cmap="gray", vmin=0, vmax=255, interpolation="nearest")
        axes.set(title=f"{stage}: {psnr(picture, pixels):.2f} dB", xticks=[], yticks=[])
    row[0].set_ylabel(f"{name}\n{len(file):,} bytes", fontsize=11)
figure.savefig(HERE / "attractor.png")
