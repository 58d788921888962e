"""All of a file but its maps: taken from another file, or made to suit the tables."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fic.bitstream.alpha import pack_alpha, unpack_alpha
from fic.bitstream.body import plane_layout, read_body
from fic.bitstream.container import VERSION, Header, Sections, split
from fic.errors import FicError
from fic.lab.columns import Table
from fic.lab.partition import Places
from fic.lab.rounding import rounded_blocks
from fic.lab.rules import Rows, well_placed
from fic.limits import check_size
from fic.model.code import (
    BLOCK,
    CLASSIC_SIDE,
    GRAY_LEVEL,
    STEP_UNIT,
    PlaneCode,
    Settings,
    Smoothing,
    new_levels,
    step_size,
)


class Template(NamedTuple):
    """A file's sections, and its planes, whose blocks are to be replaced."""

    sections: Sections
    codes: Sequence[PlaneCode]


def template_like(data: bytes) -> Template:
    """Take a pure file apart. One of version 1 is brought up to date, unless that would tint it."""
    sections = split(data)
    header = sections.header
    if header.mode == "hybrid":
        raise FicError("the mode is hybrid, and only classic and adaptive files can be built")
    codes = list(read_body(header, sections.body))
    if header.version == VERSION:
        return Template(sections, codes)
    newer = header._replace(version=VERSION)
    renewed = [replace(code, layout=plane_layout(newer, plane)) for plane, code in enumerate(codes)]
    # Version 2 has no chroma brightness within half a step of neutral, but neutral itself.
    if any((rounded_blocks(newer, code, n) != code.blocks).any() for n, code in enumerate(renewed)):
        return Template(sections, codes)
    if header.has_alpha:
        alpha = unpack_alpha(sections.alpha, header.width, header.height, header.version)
        sections = sections._replace(alpha=pack_alpha(alpha))
    return Template(sections._replace(header=newer), renewed)


def template_for(
    tables: Sequence[Table], planes: Sequence[Rows], size: tuple[int, int] | None, step: float
) -> Template:
    """Choose a mode, a size and chroma's resolution. Bad rows are refused later."""
    is_classic = all(
        (rows.places[:, 2:] == CLASSIC_SIDE).all()
        and not ((rows.domain_plane != plane) & (rows.contrast != 0)).any()
        for plane, rows in enumerate(planes)
    )
    places = [rows.places[well_placed(rows)] for rows in planes]
    half_chroma = len(planes) > 1 and _is_halved(places[1], size or _extent(places[0]))
    places[1:] = [each * (2 if half_chroma else 1) for each in places[1:]]
    width, height = size or _extent(np.concatenate(places))
    try:
        check_size(width, height)
    except FicError as error:
        plane = int(np.argmax([each[:, :2].max(initial=0) for each in places]))
        row = np.argmax(np.maximum(planes[plane].x, planes[plane].y) * well_placed(planes[plane]))
        name = tables[plane].name_row(int(row))
        raise FicError(f"{name}: its block is too far out: {error}") from None
    header = Header(
        version=VERSION,
        mode="classic" if is_classic else "adaptive",
        width=width,
        height=height,
        colour=len(planes) > 1,
        half_chroma=half_chroma,
        has_alpha=False,
        has_profile=False,
    )
    layouts = [plane_layout(header, plane) for plane in range(len(planes))]
    settings, no_blocks = Settings(_step_code(step)), np.zeros(0, BLOCK)
    codes = [
        PlaneCode(each, settings, no_blocks, new_levels(each), Smoothing()) for each in layouts
    ]
    return Template(Sections(header, b"", b"", b""), codes)


def _step_code(step: float) -> int:
    """Return the code of the largest step that an 8×8 block can have, up to one in gray levels."""
    steps = [step_size(code) * STEP_UNIT / GRAY_LEVEL / CLASSIC_SIDE for code in range(256)]
    return max(int(np.searchsorted(steps, step, "right")) - 1, 0)


def _extent(places: Places) -> tuple[int, int]:
    """Return the size that blocks cover. Where only some hang over it, the others decide."""
    if not len(places):
        return 1, 1
    starts, ends = places[:, :2], places[:, :2] + places[:, 2:]
    width, height = (ends[ends[:, n] > starts[:, n].max(), n].min() for n in (0, 1))
    return int(width), int(height)


def _is_halved(chroma: Places, size: tuple[int, int]) -> bool:
    """Say whether chroma's blocks fall short of a size, and all start in its first half."""
    return bool(np.less(_extent(chroma), size).any() and (2 * chroma[:, :2] < size).all())
