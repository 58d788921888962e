"""Lay pictures out in a grid, each above its caption."""

import functools
import importlib.util
import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageFont

from fic.picture import Picture

PAPER = "white"
INK = "black"
GAP = 8
FONT_SIZE = 16
LINE_HEIGHT = 21
LEAST_CELL_WIDTH = 256  # room for a caption under a tall, thin picture


class Panel(NamedTuple):
    image: Image.Image
    caption: Sequence[str] = ()  # lines


def on_paper(picture: Picture) -> Image.Image:
    """Return a gray or RGB image of the picture, with the paper showing through its alpha."""
    image = Image.fromarray(picture.pixels)
    if picture.alpha is None:
        return image
    paper = Image.new(image.mode, image.size, PAPER)
    return Image.composite(image, paper, Image.fromarray(picture.alpha))


def fit(image: Image.Image, side: int) -> Image.Image:
    """Make the longer side `side` pixels. A small image keeps its pixels square and sharp."""
    scale = side / max(image.size)
    size = max(1, round(image.width * scale)), max(1, round(image.height * scale))
    return image.resize(size, Image.Resampling.LANCZOS if scale < 1 else Image.Resampling.NEAREST)


def arrange(rows: Sequence[Sequence[Panel]]) -> Image.Image:
    """Return the rows one below the other, in columns of one width."""
    panels = list(itertools.chain.from_iterable(rows))
    width = max(LEAST_CELL_WIDTH, *(panel.image.width for panel in panels))
    heights = [max(p.image.height + LINE_HEIGHT * len(p.caption) for p in row) for row in rows]
    tops = list(itertools.accumulate((height + GAP for height in heights), initial=GAP))
    mode = "L" if all(panel.image.mode == "L" for panel in panels) else "RGB"
    page = Image.new(mode, (GAP + max(map(len, rows)) * (width + GAP), tops.pop()), PAPER)
    draw = ImageDraw.Draw(page)
    for top, row in zip(tops, rows, strict=True):
        for column, (image, caption) in enumerate(row):
            left = GAP + column * (width + GAP)
            page.paste(image, (left, top))
            for number, line in enumerate(caption):
                y = top + image.height + GAP // 2 + number * LINE_HEIGHT
                draw.text((left, y), _shorten(printable(line), width), INK, _font())
    return page


def key(entries: Sequence[tuple[tuple[int, int, int], str]]) -> Panel:
    """Return a line for each colour: a swatch, and what it stands for."""
    width = LINE_HEIGHT + max(int(_font().getlength(text)) + 1 for _, text in entries)
    image = Image.new("RGB", (width, LINE_HEIGHT * len(entries)), PAPER)
    draw = ImageDraw.Draw(image)
    for top, (colour, text) in zip(itertools.count(0, LINE_HEIGHT), entries):
        draw.rectangle((0, top + 2, FONT_SIZE - 2, top + FONT_SIZE), colour, INK)
        draw.text((LINE_HEIGHT, top), text, INK, _font())
    return Panel(image)


def printable(text: str) -> str:
    """Replace what no font can draw, such as a file name's undecodable bytes."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def _shorten(line: str, width: int) -> str:
    while _font().getlength(line) > width:
        line = "…" + line[2:]  # file names differ most at their ends
    return line


@functools.cache
def _font() -> ImageFont.FreeTypeFont:
    """Borrow Matplotlib's font without importing it: Pillow's own has little more than ASCII."""
    matplotlib = importlib.util.find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    fonts = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    return ImageFont.truetype(fonts / "DejaVuSans.ttf", FONT_SIZE)
