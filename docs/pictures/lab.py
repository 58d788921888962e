"""Run the experiments of docs/lab.md and draw their pictures: python docs/pictures/lab.py"""

import re
from pathlib import Path

from PIL import Image

import fic
from fic.figures.panels import Panel, arrange

HERE = Path(__file__).parent
HEAD = 128, 32, 384, 288

page, results = (HERE.parent / "lab.md").read_text(encoding="utf-8"), {}
exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), results)

blocks = [
    Panel(Image.fromarray(fic.decode(data)).crop(HEAD), [f"{side}×{side}, {len(data):,} bytes"])
    for side, data in zip((4, 8, 16, 32), results["files"], strict=True)
]
zooms = [
    Panel(Image.fromarray(frame), [f"{scale}×"])
    for scale, frame in zip((1, 4, 32, 4096), results["frames"], strict=True)
]
arrange([blocks]).save(HERE / "lab-blocks.png", optimize=True)
arrange([zooms]).save(HERE / "lab-zoom.png", optimize=True)
