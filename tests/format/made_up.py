"""Files that no encoder would write: random but well-formed, or altered to pass the checksum."""

import bz2
import lzma
import zlib
from functools import partial

import numpy as np

from fic.bitstream.body import plane_layout, write_body
from fic.bitstream.container import VERSION, Header, Sections, join, split
from fic.model import code
from fic.model.code import BLOCK, MID_GRAY, WHITE, PlaneCode, Settings, Smoothing, new_levels
from fic.model.palette import MOST_MAJOR_COLOURS, palette_of
from fic.model.tree import SPLIT_X, SPLIT_Y, after_leaf, can_halve, first_child, place, tile_root
from fic.options import MODES

#: Either side of where a vector, a block, a tile or the shrunk plane's margin ends.
SIDES = (1, 2, 3, 7, 8, 9, 15, 17, 31, 33, 63, 64, 65, 127, 130)
TOP_OFFSET, TOP_LEVEL = 32767, 32766
#: By an alpha method's top bits.
COMPRESSORS = (
    partial(zlib.compress, wbits=-15),
    bz2.compress,
    partial(
        lzma.compress, format=lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA2, "preset": 1}]
    ),
)


def with_checksum(content):
    return bytes(content) + zlib.crc32(content).to_bytes(4)


def with_header(data, **fields):
    sections = split(data)
    return join(sections._replace(header=sections.header._replace(**fields)))


def with_section(data, name, section):
    """Give a file an "alpha" or a "profile" section."""
    sections = split(data)
    header = sections.header._replace(**{f"has_{name}": True})
    return join(sections._replace(header=header, **{name: section}))


def with_made_up_alpha(rng, data, method):
    """Give a file of version 1 random alpha."""
    header = split(data).header
    levels, row = (rng.bytes(2), (header.width + 7) // 8) if method & 4 else (b"", header.width)
    packed = COMPRESSORS[method >> 3](rng.bytes(row * header.height))
    return with_section(data, "alpha", bytes([method]) + levels + packed)


def made_up_file(rng, mode=None, size=None, *, tame=False, **fields):
    """Return a file. If it is tame, its maps contract, and few of its pixels are clamped."""
    header, planes = made_up_planes(rng, mode, size, tame=tame, **fields)
    return join(Sections(header, b"", b"", write_body(header, planes)))


def made_up_planes(rng, mode=None, size=None, *, tame=False, every_tool=False, **fields):
    """Return a header, with any `fields` that are given, and its planes' codes.

    The file holds each value's nearest that the format allows. With `every_tool`,
    the picture is in colour, has many blocks, and no plane's settings rule a tool out.
    """
    mode = mode or MODES[rng.integers(len(MODES))]
    width, height = size or rng.choice(SIDES, 2).tolist()
    colour, half_chroma = [(False, False), (True, False), (True, True)][rng.integers(3)]
    header = Header(VERSION, mode, width, height, colour, half_chroma, False, False)
    header = header._replace(**fields)
    if every_tool:
        header = header._replace(colour=True)
    header = header._replace(half_chroma=header.colour and header.half_chroma)
    steps = range(8, 80) if tame else [0, 255, *rng.integers(256, size=4)]
    planes = []
    for index in range(header.planes):
        layout, major_colours = plane_layout(header, index), ()
        if layout.predicted:
            settings, major_colours = _tools(rng, int(rng.choice(steps)), every_tool)
        elif index < 2:
            settings = Settings(*rng.choice(steps, 1 + layout.detail).tolist())
        blocks = _blocks(rng, list(_leaves(rng, layout, every_tool)), layout, index, settings, tame)
        levels = _levels(rng, layout, settings, blocks, tame)
        smoothing = Smoothing(*rng.integers(16, size=2).tolist())
        planes.append(PlaneCode(layout, settings, blocks, levels, smoothing, major_colours))
    return header, planes


def _tools(rng, step, every_tool):
    scaled, copies, has_palette = (every_tool or rng.random() < 0.7 for _ in range(3))
    count = rng.choice([1, 2, 5, MOST_MAJOR_COLOURS]) * has_palette
    major_colours = tuple(rng.integers(WHITE + 1, size=count).tolist())
    colours = len(palette_of(major_colours, step))
    return Settings(step, step, int(rng.integers(32)), scaled, copies, colours), major_colours


def _blocks(rng, nodes, layout, index, settings, tame):
    count = len(nodes)
    blocks = np.zeros(count, BLOCK)
    for block, node in zip(blocks.view(np.recarray), nodes, strict=True):
        place(block, node)
    if not layout.predicted:
        reach = 600 if tame else 2500
        blocks["brightness"] = (MID_GRAY + rng.integers(-reach, reach, count)).clip(0, WHITE)
    if layout.detail:
        areas = np.array([node.width * node.height for node in nodes])
        blocks["extent"] = rng.integers(2, areas + 1) * rng.integers(2, size=count)
    if layout.predicted:
        last = code.PALETTE if settings.colours else code.DST_XY
        blocks["transform"] = rng.integers(last + 1, size=count) * (blocks["extent"] > 0)
        blocks["scale"] = _signed(rng, 2 if tame else code.TOP_SCALE, count) * settings.scaled
        blocks["extent"][(blocks["transform"] == code.PALETTE) & (rng.random(count) < 0.3)] = 1
    kinds = [code.SHRUNK] + [code.INTRA] * 2 * layout.predicted + [code.COPY] * settings.copies
    kinds += [code.LUMA, code.CHROMA][: index * layout.other_planes]
    mapped = (rng.random(count) < 0.8) & (blocks["transform"] != code.PALETTE)
    blocks[mapped] = _with_maps(rng, blocks[mapped], kinds, tame)
    return blocks


def _with_maps(rng, blocks, kinds, tame):
    count = len(blocks)
    kind = blocks["domain"] = rng.choice(kinds, count)
    quarters = np.maximum(abs(_signed(rng, 1 if tame else code.TOP_QUARTERS, count)), 1)
    blocks["contrast"] = np.select(
        [kind == code.SHRUNK, kind >= code.LUMA],
        [
            code.QUARTER * quarters * rng.choice([-1, 1], count),
            _signed(rng, 96 if tame else code.TOP_CONTRAST, count) | 1,
        ],
        code.FULL_CONTRAST,
    )
    blocks["isometry"] = rng.integers(8, size=count) * (kind == code.SHRUNK)
    directions = rng.integers(code.DIRECTIONS + 12, size=count).clip(0, code.FROM_ALL_SIDES)
    blocks["direction"] = directions * (kind == code.INTRA)
    offsets = _signed(rng, TOP_OFFSET, (2, count))
    favourites = -abs(_signed(rng, 40, (2, 3)))[:, rng.integers(3, size=count)]  # which recur
    offsets = np.where((kind == code.COPY) & (rng.random(count) < 0.7), favourites, offsets)
    blocks["dx"], blocks["dy"] = offsets * (kind <= code.COPY)
    return blocks


def _levels(rng, layout, settings, blocks, tame):
    levels = new_levels(layout)
    for block in blocks[blocks["extent"] > 0].view(np.recarray):
        under = levels[block.y :, block.x :][: block.height, : block.width]
        if block.transform == code.PALETTE:
            few = rng.integers(settings.colours, size=rng.choice([2, 3, 50]))
            under[:] = rng.choice(few, under.shape)
        else:
            under[:] = _signed(rng, 20 if tame else TOP_LEVEL, under.shape)
            under *= rng.random(under.shape) < rng.choice([0.02, 0.3, 1])
    return levels


def _leaves(rng, layout, many):
    chance_of_split = 0.85 if many else rng.choice([0.3, 0.6, 0.8])
    for tile in range(layout.tiles):
        node = tile_root(layout, tile)
        while node.depth >= 0:
            splits = [SPLIT_X] * can_halve(layout, node.width, node.height)
            splits += [SPLIT_Y] * can_halve(layout, node.height, node.width)
            if splits and rng.random() < chance_of_split:
                node = first_child(node, splits[rng.integers(len(splits))])
            else:
                yield node
                node = after_leaf(layout, node)


def _signed(rng, top, shape):
    """Return numbers from −top to top: each order of magnitude alike, and often 0 or an end."""
    magnitudes = ((top + 1) ** rng.uniform(-0.2, 1.2, shape)).clip(0, top).astype(int)
    return magnitudes * rng.choice([-1, 1], shape)
