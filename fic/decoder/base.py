"""The part of a plane that no iteration changes: all but what the shrunk domains add.

Every other kind of domain is final before its block is drawn, so one pass in file order settles it.
"""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np

from fic.decoder.domains import block_mean
from fic.decoder.intra import (
    REFERENCES_SHAPE,
    from_all_sides,
    from_direction,
    read_references,
    reference_mean,
)
from fic.kernels.jit import helper, inline, integer, kernel, macro
from fic.kernels.signatures import Array1D
from fic.kernels.simd import (
    LANES,
    aligned_zeros,
    element,
    lane_numbers,
    largest,
    load,
    splat,
    store,
    store_first,
    where_greater,
)
from fic.kernels.workers import Workers
from fic.model.code import (
    CONTRAST_UNIT,
    COPY,
    FROM_ALL_SIDES,
    INTRA,
    LUMA,
    PALETTE,
    WHITE,
    Block,
    Blocks,
    Floats,
    Layout,
    Levels,
    Plane,
    PlaneCode,
    Settings,
    detail_step,
    has_domain,
    new_plane,
    sides,
)
from fic.model.dct import SQUARE, Transform, inverse, matrix_weight, new_transform
from fic.model.palette import palette_of
from fic.model.tree import drawn_beyond

RUN = 1 << 14  # blocks between chances for Ctrl-C

_SCRATCH = np.dtype(
    [("pixels", *SQUARE), ("transposed", *SQUARE), ("references", np.float32, REFERENCES_SHAPE)]
)
Drawing: TypeAlias = Annotated[Any, _SCRATCH]


class Canvas(NamedTuple):
    """A plane that is being drawn, and the finished ones in which its domains may lie."""

    layout: Layout
    plane: Plane
    luma: Plane  # at this plane's resolution, and mirrored outwards
    chroma: Plane


def canvas_of(layout: Layout, plane: Plane, earlier: Sequence[Plane]) -> Canvas:
    """Put a plane beside the up to two before it. No block reads those that are missing."""
    return Canvas(layout, plane, *[*earlier, plane, plane][:2])


def new_scratch() -> Any:
    """Return the record that `predict` works in."""
    return aligned_zeros((1,), _SCRATCH)[0]


def draw_detail(code: PlaneCode, workers: Workers, *, in_place: bool = False) -> Plane:
    """Return a plane of each block's detail alone. In place, it overwrites the code's levels."""
    if not code.layout.detail:
        return new_plane(code.layout)
    plane = code.levels if in_place else code.levels.copy()
    palette = palette_of(code.major_colours, code.settings.detail_step)

    def job(start: int, stop: int) -> None:
        transform, scratch = new_transform(), aligned_zeros(SQUARE[1])
        _draw_details(code.blocks[start:stop], code.settings, palette, transform, scratch, plane)

    workers.share(job, len(code.blocks), plane.size, light=True)
    return plane


def draw_base(code: PlaneCode, detail: Plane, earlier: Sequence[Plane], workers: Workers) -> Plane:
    """Turn the plane from `draw_detail` into the base, in place."""
    canvas = canvas_of(code.layout, detail, earlier)
    if code.layout.predicted:
        add_predictions(canvas, detail, code.blocks)
    else:
        job = partial(_add_brightness, canvas, code.blocks)
        workers.share(job, len(code.blocks), detail.size, light=True)
    return detail


def add_predictions(canvas: Canvas, detail: Plane, blocks: Blocks) -> None:
    """Draw some predicted blocks in turn. `detail` may be the canvas's own plane."""
    scratch = new_scratch()
    for start in range(0, len(blocks), RUN):
        _add_predictions(canvas, detail, scratch, blocks[start : start + RUN])


@helper
def block_detail(
    block: Block,
    settings: Settings,
    palette: Plane,
    transform: Transform,
    scratch: Floats,
    levels: Levels,
    plane: Plane,
) -> None:
    """Turn a block's levels into samples, in a plane that may be the same array."""
    (width, height), x, y = sides(block), integer(block.x), integer(block.y)
    if block.transform == PALETTE:
        for row in range(y, y + height):
            for column in range(x, x + width):
                index = np.uint64(element(levels, row, column))
                plane[np.uint64(row), np.uint64(column)] = palette[index]
        return
    step, rows, columns = np.float32(detail_step(settings, block)), 0, splat(0)
    for column in range(0, width, LANES):
        numbers = lane_numbers() + (column + 1)
        for row in range(height):
            level = where_greater(numbers, width, 0, load(levels, y + row, x + column))
            weight = matrix_weight(settings.matrix_slope, block, row, column)
            store(scratch, row, column, level * step * weight)
            places = where_greater(abs(level), 0, numbers, 0)
            columns, rows = max(columns, places), max(rows, row + 1 if largest(places) else 0)
    inverse(transform, block, scratch, rows, integer(largest(columns)))
    for column in range(0, width, LANES):
        for row in range(height):
            store_first(plane, y + row, x + column, load(scratch, row, column), width - column)


@kernel("detail")
def _draw_details(
    blocks: Blocks,
    settings: Settings,
    palette: Array1D[np.int16],
    transform: Transform,
    scratch: Floats,
    plane: Plane,
) -> None:
    """Replace the levels under some blocks with their detail."""
    for index in range(len(blocks)):
        if blocks[index].extent:
            block_detail(blocks[index], settings, palette, transform, scratch, plane, plane)


@macro
def plane_under(canvas: Canvas, block: Block) -> Plane:
    """Return the plane that holds a LUMA or CHROMA domain."""
    return canvas.luma if block.domain == LUMA else canvas.chroma


@kernel("brightness")
def _add_brightness(canvas: Canvas, blocks: Blocks, start: int, stop: int) -> None:
    """Add to a run of blocks their coded brightness, and any map from another plane."""
    for index in range(start, stop):
        block = blocks[index]
        (width, height), x, y = sides(block), integer(block.x), integer(block.y)
        under, contrast, offset = plane_under(canvas, block), 0.0, 1.0 * block.brightness
        if block.contrast and block.domain >= LUMA:
            contrast = block.contrast * CONTRAST_UNIT
            offset -= contrast * block_mean(under, x, y, width, height)
        for column in range(x, x + width, LANES):
            for row in range(y, y + height):
                pixels = load(canvas.plane, row, column) + offset
                pixels += contrast * load(under, row, column)
                store_first(canvas.plane, row, column, pixels, x + width - column)


@inline
def copy_origin(plane: Plane, block: Block) -> tuple[int, int]:
    """Return the left and top of a COPY domain, which never leaves the padded plane."""
    left = min(max(block.x + block.dx, 0), plane.shape[1] - LANES - block.width)
    return left, min(max(block.y + block.dy, 0), plane.shape[0] - block.height)


@helper
def predict(canvas: Canvas, block: Block, scratch: Any) -> None:
    """Set `scratch.pixels` to a block without its detail, or any shrunk domain.

    For an intra block, `scratch.references` must have been read.
    """
    if has_domain(block, INTRA):
        if block.direction == FROM_ALL_SIDES:
            from_all_sides(scratch.references, block, scratch.pixels)
        else:
            from_direction(scratch.references, block, scratch.transposed, scratch.pixels)
        return
    source, contrast, offset = canvas.plane, 0.0, 0.0
    left, top = integer(block.x), integer(block.y)
    if has_domain(block, COPY):
        (left, top), contrast = copy_origin(source, block), 1.0
    elif block.transform != PALETTE:
        offset = reference_mean(canvas.plane, canvas.layout, block)
        if block.contrast and block.domain >= LUMA:
            source, contrast = plane_under(canvas, block), block.contrast * CONTRAST_UNIT
            offset -= contrast * reference_mean(source, canvas.layout, block)
    for column in range(0, block.width, LANES):
        for row in range(block.height):
            pixels = offset + contrast * load(source, top + row, left + column)
            store(scratch.pixels, row, column, pixels)


@helper
def add_prediction(plane: Plane, detail: Plane, block: Block, pixels: Floats) -> None:
    """Draw a block as its prediction plus its detail, kept between black and white."""
    (width, height), x, y = sides(block), integer(block.x), integer(block.y)
    for column in range(0, width, LANES):
        for row in range(height):
            whole = load(pixels, row, column)
            if block.extent:
                whole += load(detail, y + row, x + column)
            store_first(plane, y + row, x + column, min(max(whole, 0), WHITE), width - column)


@kernel("predict")
def _add_predictions(canvas: Canvas, detail: Plane, scratch: Drawing, blocks: Blocks) -> None:
    """Draw some blocks in turn, each from what the canvas holds by then."""
    for index in range(len(blocks)):
        block = blocks[index]
        if has_domain(block, INTRA):
            right, down = drawn_beyond(canvas.layout, block)
            read_references(canvas.plane, canvas.layout, block, right, down, scratch.references)
        predict(canvas, block, scratch)
        add_prediction(canvas.plane, detail, block, scratch.pixels)
