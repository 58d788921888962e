"""`fic.build`: from tables of maps to an ordinary file."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fic.bitstream.body import write_body
from fic.bitstream.container import join
from fic.codec import decode_picture
from fic.errors import FicError
from fic.lab.columns import Table
from fic.lab.options import BuildOptions
from fic.lab.partition import tree_of
from fic.lab.rounding import rounded_blocks
from fic.lab.rules import Rows, check_table
from fic.lab.template import Template, template_for
from fic.model.code import (
    BLOCK,
    CONTRAST_UNIT,
    GRAY_LEVEL,
    LUMA,
    PLACE,
    QUARTER,
    WHITE,
    Blocks,
    PlaneCode,
)
from fic.options import DecodeOptions
from fic.picture.notices import Warn

#: Gray levels by which two seeds may end apart. A slow code stops a little short of its attractor.
SEED_TOLERANCE = 2
DIVERGES = (
    "the maps do not converge to one picture, so the decode depends on the seed and the decoder:"
    " lower the largest contrasts"
)


def build(
    tables: Sequence[Table], options: BuildOptions, like: Template | None, warn: Warn
) -> bytes:
    """Return the file of one or three tables. With one, a template keeps its own chroma."""
    planes = [Rows.of(table, plane) for plane, table in enumerate(tables)]
    sections, codes = like or template_for(tables, planes, options.size, options.step)
    header = sections.header
    if options.size not in (None, (header.width, header.height)):
        raise FicError(f"the size must be that of the other file, {header.width}×{header.height}")
    if len(tables) > len(codes):
        raise FicError("there are maps for three planes, but the other file is gray")
    built = list(codes)
    for plane, (table, rows) in enumerate(zip(tables, planes, strict=True)):
        check_table(table, rows, plane, codes[plane])
        built[plane] = replace(codes[plane], blocks=_blocks(rows, plane, codes[plane]))
    for plane, code in enumerate(built):
        built[plane] = replace(code, blocks=rounded_blocks(header, code, plane))
    data = join(sections._replace(body=write_body(header, built)))
    if not converges(data):
        warn(DIVERGES)
    return data


def converges(data: bytes) -> bool:
    """Say whether a file settles, and on the same picture from gray and from noise."""
    options = DecodeOptions(smooth=False)
    one, other = (decode_picture(data, options, seed) for seed in ("gray", "noise"))
    distance = np.abs(one.picture.pixels.astype(np.int16) - other.picture.pixels).max()
    return one.converged and other.converged and distance <= SEED_TOLERANCE


def _blocks(rows: Rows, plane: int, template: PlaneCode) -> Blocks:
    """Return checked rows as blocks, in the order of the file."""
    blocks = np.zeros(len(rows.x), BLOCK)
    for name in PLACE:
        blocks[name] = getattr(rows, name)
    blocks["brightness"] = np.rint(rows.brightness * GRAY_LEVEL).clip(0, WHITE)
    is_shrunk = rows.domain_plane == plane
    contrasts = np.where(is_shrunk, QUARTER * rows.quarters, np.rint(rows.contrast / CONTRAST_UNIT))
    has_map = contrasts != 0
    blocks["contrast"] = contrasts
    blocks["domain"] = (LUMA + rows.domain_plane) * (has_map & ~is_shrunk)
    shrunk_fields = np.array([rows.isometry, *rows.offsets()]) * (has_map & is_shrunk)
    blocks["isometry"], blocks["dx"], blocks["dy"] = shrunk_fields
    # Several trees can give one partition. The template's keeps its rows' order and its bytes.
    own, known = (np.lexsort((each["x"], each["y"])) for each in (blocks, template.blocks))
    if np.array_equal(blocks[own][PLACE], template.blocks[known][PLACE]):
        blocks["path"][own] = template.blocks["path"][known]
        return blocks[own[np.argsort(known)]]
    blocks["path"], ranks = tree_of(rows.places, template.layout)
    return blocks[np.argsort(ranks)]
