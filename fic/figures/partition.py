"""Draw a code's range blocks over its picture, tinted by kind, with some maps as arrows."""

import cmath
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from PIL import Image, ImageDraw

from fic.decoder.table import domain_places
from fic.figures.panels import GAP, PAPER, Panel, arrange, key, on_paper
from fic.model.code import (
    CHROMA,
    COPY,
    DIRECTIONS,
    FROM_ALL_SIDES,
    FROM_LEFT,
    INTRA,
    LUMA,
    PALETTE,
    PLACE,
    SHRUNK,
    PlaneCode,
)
from fic.picture import Picture

LEAST_SIDE = 1024  # smaller pictures are magnified, or the lines would hide the smallest blocks
SAMPLE_GRID = 4  # one map of each kind is drawn in each of this many cells, across and down
LEGIBLE = 8  # pixels: the sample prefers ranges this thick, and arrows this long
ARROWHEAD = cmath.rect(11, 0.4)  # one barb: its length in pixels and its angle to the shaft

#: What a block is, if it is none of the kinds of domain.
NO_MAP, FLAT_COLOURS = -1, -2
#: By kind of block, its tint and its line in the key.
KINDS = {
    SHRUNK: ((255, 150, 0), "Fractal map, from twice the size"),
    COPY: ((0, 200, 70), "Block copy"),
    INTRA: ((130, 170, 255), "Intra prediction, along the stroke"),
    LUMA: ((255, 60, 200), "Chroma from luma"),
    CHROMA: ((0, 160, 140), "Chroma from the first chroma plane"),
    FLAT_COLOURS: ((150, 80, 255), "Palette"),
    NO_MAP: ((150, 150, 150), "No tint: no map"),
}
TINT_OPACITY = 105
BLOCK_EDGE = (0, 0, 0, 110)
STROKE = (255, 255, 255, 200)
DOMAIN_EDGE = (0, 200, 255)
RANGE_EDGE = (255, 40, 40)
ARROW = (255, 255, 0)

Box = tuple[int, int, int, int]  # x, y, width, height


class Range(NamedTuple):
    """A block, in pixels of its plane. It and its domain may hang over the plane's edge."""

    box: Box
    kind: int
    domain: Box
    direction: int


def ranges_of(code: PlaneCode) -> list[Range]:
    blocks = code.blocks
    kinds = blocks["domain"].astype(int)
    kinds[blocks["contrast"] == 0] = NO_MAP
    kinds[blocks["transform"] == PALETTE] = FLAT_COLOURS
    boxes, domains = blocks[PLACE].tolist(), map(tuple, domain_places(code).tolist())
    return list(map(Range, boxes, kinds.tolist(), domains, blocks["direction"].tolist()))


def partition_image(picture: Picture, codes: Sequence[PlaneCode]) -> Image.Image:
    """Return luma's blocks, any chroma's below them at half the size, and a key."""
    backdrop = on_paper(picture).convert("L")  # so that only the tints have a hue
    planes = [ranges_of(code) for code in codes]
    zoom = max(1, LEAST_SIDE // max(backdrop.size))
    size = backdrop.width * zoom, backdrop.height * zoom
    magnified = backdrop.resize(size, Image.Resampling.NEAREST)
    luma, *chroma = (
        _draw_plane(magnified, ranges, zoom * (1 if code.layout[:2] == backdrop.size else 2))
        for code, ranges in zip(codes, planes, strict=True)
    )
    rows = [[Panel(luma, ["Luma"] if chroma else [])]]
    if chroma:
        rows.append([Panel(_side_by_side(chroma, luma.size), ["The two chroma planes"])])
    kinds = {block.kind for ranges in planes for block in ranges}
    entries = [entry for kind, entry in KINDS.items() if kind in kinds]
    if kinds & {SHRUNK, COPY}:
        entries += [
            (DOMAIN_EDGE, "At an arrow's tail: a domain"),
            (RANGE_EDGE, "At its tip: the range"),
        ]
    return arrange([*rows, [key(entries)]])


def _draw_plane(backdrop: Image.Image, ranges: Sequence[Range], zoom: int) -> Image.Image:
    """Draw over a picture in which each pixel of the plane is `zoom` wide."""
    image = backdrop.convert("RGB")
    draw = ImageDraw.Draw(image, "RGBA")
    for block in ranges:
        left, top, right, bottom = _corners(block.box, zoom)
        if block.kind != NO_MAP:
            draw.rectangle((left, top, right, bottom), (*KINDS[block.kind][0], TINT_OPACITY))
        draw.line([(left, bottom), (left, top), (right, top)], BLOCK_EDGE)
        if block.kind == INTRA and block.direction != FROM_ALL_SIDES:
            _draw_stroke(draw, block, zoom)
    for kind in SHRUNK, COPY:
        of_kind = [block for block in ranges if block.kind == kind]
        for domain, target in sample_maps(of_kind, image.width // zoom, image.height // zoom):
            draw.rectangle(_corners(domain, zoom), outline=DOMAIN_EDGE, width=2)
            draw.rectangle(_corners(target, zoom), outline=RANGE_EDGE, width=2)
            _draw_arrow(draw, _centre(domain) * zoom, _centre(target) * zoom)
    return image


def _side_by_side(images: Sequence[Image.Image], size: tuple[int, int]) -> Image.Image:
    """Return two images of a size, halved, in a row that is no wider than either if that can be."""
    half = max((size[0] - GAP) // 2, 1), max(size[1] // 2, 1)
    row = Image.new("RGB", (2 * half[0] + GAP, half[1]), PAPER)
    for index, image in enumerate(images):
        row.paste(image.resize(half, Image.Resampling.LANCZOS), (index * (half[0] + GAP), 0))
    return row


def sample_maps(ranges: Sequence[Range], width: int, height: int) -> list[tuple[Box, Box]]:
    """Return (domain, range) pairs spread over the picture, of those that lie wholly inside it."""

    def inside(box: Box) -> bool:
        return 0 <= box[0] <= width - box[2] and 0 <= box[1] <= height - box[3]

    maps = [(r.domain, r.box) for r in ranges if inside(r.domain) and inside(r.box)]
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


def _draw_stroke(draw: ImageDraw.ImageDraw, block: Range, zoom: int) -> None:
    """Draw an intra block's direction as a line through its centre, if there is room."""
    length = min(block.box[2:]) * zoom
    if length >= LEGIBLE:
        reach = cmath.rect(0.35 * length, cmath.pi * (block.direction - FROM_LEFT) / DIRECTIONS)
        ends = _centre(block.box) * zoom - reach, _centre(block.box) * zoom + reach
        draw.line([(end.real, end.imag) for end in ends], STROKE)
