"""A file's body: each plane's settings, and then the coded stream."""

import io
from collections.abc import Callable, Iterator, Sequence
from typing import BinaryIO

import numpy as np

from fic.bitstream.container import Header, take
from fic.bitstream.stream import Syntax, read_planes, write_planes
from fic.errors import FicError
from fic.model.code import BLOCK, WHITE, Layout, PlaneCode, Settings, Smoothing
from fic.model.palette import MOST_MAJOR_COLOURS, palette_of

#: The tools byte: the matrix's slope in its lowest bits, and then these.
MATRIX_SLOPE_MASK, SCALED, COPIES, HAS_PALETTE = 31, 32, 64, 128


def plane_layout(header: Header, plane: int) -> Layout:
    """Return the layout of plane 0 (luma), 1 or 2."""
    reduction = header.reduction(plane)
    width, height = -(-header.width // reduction), -(-header.height // reduction)
    return Layout.of(header.mode, width, height, header.version)


def write_body(header: Header, planes: Sequence[PlaneCode]) -> bytes:
    """Pack the planes. Where brightness is coded, both chroma planes must have the same steps."""
    settings: list[int] = []
    for index, plane in enumerate(planes):
        if plane.layout.predicted:
            settings += _tools_bytes(plane)
        elif index < 2:
            settings += plane.settings[: 1 + plane.layout.detail]
        settings.append(plane.smoothing.ramp << 4 | plane.smoothing.shrinkage)
    return bytes(settings) + write_planes(header, planes)


def read_body(
    header: Header,
    body: bytes,
    syntax: Syntax | None = None,
    on_luma: Callable[[PlaneCode], None] | None = None,
) -> Iterator[PlaneCode]:
    """Unpack the planes, one at a time. See `read_planes` for the last two arguments."""
    blanks, stream = read_settings(header, body)
    return read_planes(header, stream, blanks, syntax, on_luma)


def read_settings(header: Header, body: bytes) -> tuple[list[PlaneCode], bytes]:
    """Return the planes with no blocks as yet, and the coded stream that holds those."""
    stream = io.BytesIO(body)
    blanks = []
    for index in range(header.planes):
        layout, major_colours = plane_layout(header, index), tuple[int, ...]()
        if layout.predicted:
            settings, major_colours = _read_tools(stream)
        elif index < 2:
            settings = Settings(take(stream, 1)[0], take(stream, 1)[0] if layout.detail else 0)
        smoothing = Smoothing(*divmod(take(stream, 1)[0], 16))
        nothing = np.zeros(0, BLOCK), np.zeros((0, 0), np.int16)
        blanks.append(PlaneCode(layout, settings, *nothing, smoothing, major_colours))
    return blanks, stream.read()


def _tools_bytes(plane: PlaneCode) -> bytes:
    settings, major_colours = plane.settings, plane.major_colours
    tools = settings.matrix_slope | SCALED * settings.scaled | COPIES * settings.copies
    if not major_colours:
        return bytes([settings.detail_step, tools])
    start = bytes([settings.detail_step, tools | HAS_PALETTE, len(major_colours)])
    return start + b"".join(colour.to_bytes(2) for colour in major_colours)


def _read_tools(stream: BinaryIO) -> tuple[Settings, tuple[int, ...]]:
    step, tools = take(stream, 2)
    count = take(stream, 1)[0] if tools & HAS_PALETTE else 0
    major_colours = tuple(int.from_bytes(take(stream, 2)) for _ in range(count))
    if count > MOST_MAJOR_COLOURS or max(major_colours, default=0) > WHITE:
        raise FicError("the file is damaged: its palette is out of range")
    settings = Settings(
        brightness_step=step,
        detail_step=step,
        matrix_slope=tools & MATRIX_SLOPE_MASK,
        scaled=bool(tools & SCALED),
        copies=bool(tools & COPIES),
        colours=len(palette_of(major_colours, step)),
    )
    return settings, major_colours
