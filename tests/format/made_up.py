"""Files that no encoder would write: random but well-formed, or altered to pass the checksum."""

import bz2
import lzma
import zlib
from functools import partial

import numpy as np

from fic.bitstream.body import plane_layout, write_body
from fic.bitstream.container import Header, Sections, join, split
from fic.model.code import (
    BLOCK,
    MID_BRIGHTNESS,
    TOP_BRIGHTNESS,
    TOP_CONTRAST,
    PlaneCode,
    Smoothing,
    Steps,
)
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
    header = split(data).header
    levels, row = (rng.bytes(2), (header.width + 7) // 8) if method & 4 else (b"", header.width)
    packed = COMPRESSORS[method >> 3](rng.bytes(row * header.height))
    return with_section(data, "alpha", bytes([method]) + levels + packed)


def made_up_file(rng, mode=None, size=None, *, tame=False):
    """Return a file. If it is tame, its maps contract, and few of its pixels are clamped."""
    mode = mode or MODES[rng.integers(len(MODES))]
    width, height = size or rng.choice(SIDES, 2).tolist()
    colour, half_chroma = [(False, False), (True, False), (True, True)][rng.integers(3)]
    header = Header(1, mode, width, height, colour, half_chroma, False, False)
    codes = range(112) if tame else [0, 255, *rng.integers(256, size=4)]
    luma, chroma = (Steps(*rng.choice(codes, 2).tolist()) for _ in range(2))
    planes = [
        _plane(rng, plane_layout(header, index), chroma if index else luma, tame)
        for index in range(header.planes)
    ]
    return join(Sections(header, b"", b"", write_body(header, planes)))


def _plane(rng, layout, steps, tame):
    nodes = list(_leaves(rng, layout))
    count = len(nodes)
    blocks = np.zeros(count, BLOCK)
    for block, node in zip(blocks.view(np.recarray), nodes, strict=True):
        place(block, node)
    # The writer moves each brightness and level to one that the format can hold.
    reach = 600 if tame else 2500
    brightness = MID_BRIGHTNESS + rng.integers(-reach, reach, count)
    blocks["brightness"] = brightness.clip(0, TOP_BRIGHTNESS)
    blocks["contrast"] = _signed(rng, 1 if tame else TOP_CONTRAST, count)
    blocks["isometry"] = rng.integers(8, size=count)
    blocks["dx"], blocks["dy"] = _signed(rng, TOP_OFFSET, (2, count))
    levels = np.zeros(layout.padded_shape, np.int16)
    if layout.detail:
        areas = [node.width * node.height for node in nodes]
        blocks["extent"] = rng.integers(areas) * rng.integers(2, size=count)
        levels[:] = _signed(rng, 20 if tame else TOP_LEVEL, levels.shape)
        levels *= rng.random(levels.shape) < rng.choice([0.02, 0.3, 1])
    return PlaneCode(layout, steps, blocks, levels, Smoothing(*rng.integers(16, size=2).tolist()))


def _leaves(rng, layout):
    chance_of_split = rng.choice([0.3, 0.6, 0.8])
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
