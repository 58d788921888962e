"""Draw a code's range blocks over its picture, with a sample of its maps as arrows."""

import cmath
import itertools
from collections.abc import Sequence

from PIL import Image, ImageDraw

from fic.bitstream.describe import Range
from fic.figures.panels import Panel, arrange, on_paper
from fic.picture import Picture

LEAST_SIDE = 1024  # smaller pictures are magnified, or the lines would hide the smallest blocks
SAMPLE_GRID = 4  # one map is drawn in each of this many cells, across and down
LEGIBLE = 8  # pixels: the sample prefers ranges this thick, and arrows this long
ARROWHEAD = cmath.rect(11, 0.4)  # one barb: its length in pixels and its angle to the shaft

BLOCK_EDGE = (0, 0, 0, 110)
MAP_TINT = (255, 160, 0, 60)
DOMAIN_EDGE = (0, 200, 255)
RANGE_EDGE = (255, 40, 40)
ARROW = (255, 255, 0)
LEGEND = ("Tinted blocks have a map.", "Arrows: blue domain to red range.")

Box = tuple[int, int, int, int]  # x, y, width, height


def partition_image(picture: Picture, ranges: Sequence[Range]) -> Image.Image:
    image = on_paper(picture).convert("RGB")
    sample = sample_maps(ranges, *image.size)
    zoom = max(1, LEAST_SIDE // max(image.size))
    image = image.resize((image.width * zoom, image.height * zoom), Image.Resampling.NEAREST)
    draw = ImageDraw.Draw(image, "RGBA")
    for block in ranges:
        left, top, right, bottom = _corners(block[:4], zoom)
        if block.domain:
            draw.rectangle((left, top, right, bottom), fill=MAP_TINT)
        draw.line([(left, bottom), (left, top), (right, top)], BLOCK_EDGE)
    for domain, target in sample:
        draw.rectangle(_corners(domain, zoom), outline=DOMAIN_EDGE, width=2)
        draw.rectangle(_corners(target, zoom), outline=RANGE_EDGE, width=2)
        _draw_arrow(draw, _centre(domain) * zoom, _centre(target) * zoom)
    return arrange([[Panel(image, LEGEND)]])


def sample_maps(ranges: Sequence[Range], width: int, height: int) -> list[tuple[Box, Box]]:
    """Return (domain, range) pairs spread over the picture, of those that lie wholly inside it."""

    def inside(box: Box) -> bool:
        return 0 <= box[0] <= width - box[2] and 0 <= box[1] <= height - box[3]

    maps = [(r.domain, r[:4]) for r in ranges if r.domain and inside(r.domain) and inside(r[:4])]
    if not maps:
        return []
    maps = [pair for pair in maps if _is_legible(*pair)] or maps
    middles = [(cell + 0.5) / SAMPLE_GRID for cell in range(SAMPLE_GRID)]
    spots = [complex(x * width, y * height) for x, y in itertools.product(middles, repeat=2)]
    return sorted({min(maps, key=lambda pair: abs(_centre(pair[1]) - spot)) for spot in spots})


def _is_legible(domain: Box, target: Box) -> bool:
    return min(*target[2:], abs(_centre(domain) - _centre(target))) >= LEGIBLE


def _corners(box: Box, zoom: int) -> tuple[int, int, int, int]:
    x, y, width, height = (value * zoom for value in box)
    return x, y, x + width - 1, y + height - 1


def _centre(box: Box) -> complex:
    x, y, width, height = box
    return complex(x + width / 2, y + height / 2)


def _draw_arrow(draw: ImageDraw.ImageDraw, tail: complex, tip: complex) -> None:
    if tail == tip:
        return
    back = (tail - tip) / abs(tail - tip)
    barbs = tip + back * ARROWHEAD, tip + back * ARROWHEAD.conjugate()
    draw.line([(point.real, point.imag) for point in (tail, tip)], ARROW, width=2)
    draw.polygon([(point.real, point.imag) for point in (tip, *barbs)], ARROW)
