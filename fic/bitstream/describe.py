"""What is in a file, without decoding it."""

from dataclasses import dataclass

import numpy as np

from fic.bitstream.body import read_body, read_settings
from fic.bitstream.container import Header, split
from fic.bitstream.stream import PARTS, new_syntax
from fic.model.code import Blocks, with_shrunk_domains


@dataclass(frozen=True)
class Info:
    """The record that `fic.info` returns."""

    width: int
    height: int
    channels: int  #: 1 to 4, alpha included
    mode: str
    version: int  #: of the file format
    bytes: int
    blocks: int  #: range blocks, in all planes
    map_share: float  #: of the luma area that has a domain of any kind, from 0 to 1
    block_sizes: dict[str, int]  #: luma blocks by "WIDTHxHEIGHT", the largest first
    byte_shares: dict[str, int]  #: `bytes`, by what they hold


def describe(data: bytes) -> Info:
    """Parse a file and summarise it. Its alpha, profile and metadata stay packed."""
    header, profile, alpha, body, metadata = split(data)
    syntax = new_syntax()
    planes = [plane.blocks for plane in read_body(header, body, syntax)]
    luma = planes[0]
    widths, heights = luma["width"].astype(np.int64), luma["height"].astype(np.int64)
    shapes, counts = np.unique(np.c_[widths * heights, widths, heights], axis=0, return_counts=True)

    # The bits are counted from rounded probabilities, so only their proportions can be trusted.
    stream_shares = len(read_settings(header, body)[1]) * syntax.spent / syntax.spent.sum()
    coded = dict(zip(PARTS, map(int, stream_shares), strict=True))
    shares = {name: coded[name] for name in ("partition", "brightness", "maps", "detail")}
    shares |= {"alpha": len(alpha), "profile": len(profile)}
    if metadata:
        shares["metadata"] = len(metadata)
    return Info(
        width=header.width,
        height=header.height,
        channels=header.channels,
        mode=header.mode,
        version=header.version,
        bytes=len(data),
        blocks=sum(map(len, planes)),
        map_share=_area_share(header, luma[luma["contrast"] != 0]),
        block_sizes={
            f"{w}x{h}": int(n) for (_, w, h), n in zip(shapes[::-1], counts[::-1], strict=True)
        },
        byte_shares={"header": len(data) - sum(shares.values()), **shares},
    )


def fractal_share(data: bytes) -> float:
    """Return the share of a file's luma area that has fractal maps: those that shrink."""
    sections = split(data)
    luma = next(read_body(sections.header, sections.body)).blocks
    return _area_share(sections.header, luma[with_shrunk_domains(luma)])


def _area_share(header: Header, blocks: Blocks) -> float:
    """Return the share of the picture that some of luma's blocks cover."""
    widths = np.minimum(blocks["width"], header.width - blocks["x"])
    heights = np.minimum(blocks["height"], header.height - blocks["y"])
    return float((widths * heights).sum(dtype=np.int64) / (header.width * header.height))
