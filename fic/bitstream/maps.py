"""The syntax of a block's map. Each function reads, writes or measures."""

from fic.bitstream import contexts as rows
from fic.bitstream.blocks import (
    HAS_MAP,
    IS_ALL_SIDES,
    IS_CHROMA,
    IS_COPY,
    IS_INTRA,
    IS_PLANE,
    ON_GRID,
    block_contexts,
)
from fic.bitstream.coder import (
    Coder,
    code_choice,
    code_flag,
    code_signed,
    code_tree,
    take_bits,
)
from fic.bitstream.contexts import hashed, mix, row1, row2, row3
from fic.bitstream.neighbours import Neighbours, Partition, area_of, intra_mode_of, mode_of
from fic.kernels.bits import bit_length
from fic.kernels.jit import helper, inline, integer, macro
from fic.model.code import (
    ADAPTIVE,
    CHROMA,
    CLASSIC,
    COPY,
    DIRECTIONS,
    FROM_ALL_SIDES,
    FULL_CONTRAST,
    INTRA,
    LUMA,
    QUARTER,
    SHRUNK,
    TOP_CONTRAST,
    TOP_QUARTERS,
    TRANSPOSE,
    Block,
    has_domain,
)

#: `classic` has short codes for domains on an 8-pixel grid: offsets of 2 more than a multiple of 4.
GRID, GRID_PHASE = 4, 2
#: Offsets have contexts for each mode, and this further family for those on the grid.
ON_GRID_FAMILY = 3
LARGEST_OFFSET = 32767
IS_NEGATIVE = TOP_QUARTERS - 1
COARSEST_CONTRAST = 32  # the step, with a domain in another plane


@helper
def _code_kind(coder: Coder, partition: Partition, neighbours: Neighbours, block: Block) -> bool:
    """Code whether a block has a map, which is returned, and then the kind of its domain."""
    contexts, layout, domain = block_contexts(neighbours), partition.layout, block.domain
    if not code_flag(coder, contexts, HAS_MAP, block.contrast != 0):
        return False
    may_look_under = layout.other_planes and partition.plane > 0
    if may_look_under and code_flag(coder, contexts, IS_PLANE, domain >= LUMA):
        chroma = partition.plane == 2 and code_flag(coder, contexts, IS_CHROMA, domain == CHROMA)
        block.domain = CHROMA if chroma else LUMA
    elif layout.predicted and code_flag(coder, contexts, IS_INTRA, domain == INTRA):
        block.domain = INTRA
    elif partition.settings.copies and code_flag(coder, contexts, IS_COPY, domain == COPY):
        block.domain = COPY
    else:
        block.domain = SHRUNK
    return True


@helper
def code_pure_map(coder: Coder, partition: Partition, neighbours: Neighbours, block: Block) -> bool:
    """Do all of `code_map` that the pure modes need, and say whether the block has a map."""
    if not _code_kind(coder, partition, neighbours, block):
        return False
    if block.domain >= LUMA:
        _code_plane_map(coder, partition, neighbours, block)
    elif block.domain == SHRUNK:
        on_grid = block.dx % GRID == GRID_PHASE and block.dy % GRID == GRID_PHASE
        if partition.layout.mode == CLASSIC:
            on_grid = code_flag(coder, block_contexts(neighbours), ON_GRID, on_grid)
        else:
            on_grid = False
        _code_shrunk_map(coder, neighbours, on_grid, block)
    return True


@helper
def code_map(coder: Coder, partition: Partition, neighbours: Neighbours, block: Block) -> None:
    """Code whether a block has a map, then the kind of its domain, and then the rest of it."""
    if not code_pure_map(coder, partition, neighbours, block):
        return
    if block.domain == INTRA:
        block.contrast, all_sides = FULL_CONTRAST, block.direction == FROM_ALL_SIDES
        if code_flag(coder, block_contexts(neighbours), IS_ALL_SIDES, all_sides):
            block.direction = FROM_ALL_SIDES
        else:
            _code_direction(coder, neighbours, block)
    elif block.domain == COPY:
        block.contrast = FULL_CONTRAST
        _code_vector(coder, neighbours, block)


@helper
def pure_map_bits(
    meter: Coder, partition: Partition, neighbours: Neighbours, block: Block
) -> float:
    """Measure `code_pure_map`."""
    code_pure_map(meter, partition, neighbours, block)
    return take_bits(meter)


@helper
def map_bits(meter: Coder, partition: Partition, neighbours: Neighbours, block: Block) -> float:
    """Measure `code_map`."""
    code_map(meter, partition, neighbours, block)
    return take_bits(meter)


@helper
def _code_offset(
    coder: Coder, neighbours: Neighbours, family: int, turn: int, other: int, offset: int
) -> int:
    """Code dx, for which `other` is −1, or dy, for which it is the size of dx."""
    is_dy = integer(other >= 0)
    other_size = 1 + min(bit_length(other), 7) if is_dy else 0
    contexts = (
        row2(rows.OFFSET_SIDE, neighbours.rows if is_dy else neighbours.columns, min(turn, 1)),
        row3(rows.OFFSET_KIND, family, turn, is_dy),
        row2(rows.OFFSET_OTHER, integer(family == ON_GRID_FAMILY), other_size),
    )
    return code_signed(coder, contexts, offset)


@inline
def _code_shrunk_map(coder: Coder, neighbours: Neighbours, on_grid: bool, block: Block) -> None:
    """Code the isometry, the domain's offset and the contrast."""
    shape = row2(rows.ISOMETRY_SHAPE, neighbours.rows, neighbours.columns)
    kind = row2(rows.ISOMETRY_KIND, neighbours.kind, integer(on_grid))
    block.isometry = code_choice(coder, (shape, kind), 8, integer(block.isometry))

    family = ON_GRID_FAMILY if on_grid else mode_of(neighbours)
    turn = 2 if block.isometry & TRANSPOSE else integer(block.isometry > 0)
    scale, phase = (GRID, GRID_PHASE) if on_grid else (1, 0)
    dx = _code_offset(coder, neighbours, family, turn, -1, (block.dx - phase) // scale)
    dy = _code_offset(coder, neighbours, family, turn, abs(dx), (block.dy - phase) // scale)
    block.dx = min(max(dx * scale + phase, -LARGEST_OFFSET), LARGEST_OFFSET)
    block.dy = min(max(dy * scale + phase, -LARGEST_OFFSET), LARGEST_OFFSET)

    contexts = (
        row2(rows.CONTRAST_KIND, neighbours.kind, area_of(neighbours)),
        row2(rows.CONTRAST_MAP, turn, min(bit_length(abs(dx) + abs(dy)), 5)),
        row1(rows.CONTRAST_SPREAD, neighbours.spread),
    )
    size = 1 + code_choice(coder, contexts, TOP_QUARTERS, abs(block.contrast) // QUARTER - 1)
    negative = code_flag(coder, contexts, IS_NEGATIVE, block.contrast < 0)
    block.contrast = QUARTER * (-size if negative else size)


@inline
def contrast_step(partition: Partition, neighbours: Neighbours) -> int:
    """Return the step of a contrast with a domain in another plane. Graphics need a finer one."""
    return min(
        max(neighbours.step >> (2 if partition.settings.colours else 1), 1), COARSEST_CONTRAST
    )


@inline
def _steps_of(block: Block, domain: int, step: int) -> int:
    """Return a neighbour's contrast in steps, or 0 if it has another kind of domain."""
    return (2 * block.contrast + step) // (2 * step) if has_domain(block, domain) else 0


@inline
def _code_plane_map(
    coder: Coder, partition: Partition, neighbours: Neighbours, block: Block
) -> None:
    """Code the contrast, as a whole number of steps, against that of the neighbours."""
    step, domain = contrast_step(partition, neighbours), integer(block.domain)
    left = _steps_of(neighbours.left, domain, step)
    above = _steps_of(neighbours.above, domain, step)
    guess = (left + above) >> 1 if left and above else left + above
    sign = -1 if guess < 0 else 1
    disagreement = min(1 + bit_length(abs(left - above)), 7) if left and above else 0
    under = _steps_of(neighbours.chroma, LUMA, step) * sign if domain == LUMA else 0
    contexts = (
        row3(rows.GAIN_KIND, partition.layout.mode - ADAPTIVE, domain - LUMA, area_of(neighbours)),
        row2(rows.GAIN_GUESS, min(bit_length(abs(guess)), 7), disagreement),
        row2(rows.GAIN_OTHER, integer(under < 0), min(bit_length(abs(under)), 6)),
    )
    steps = guess + sign * code_signed(coder, contexts, sign * (block.contrast // step - guess))
    block.contrast = min(max(steps * step, -TOP_CONTRAST), TOP_CONTRAST)


@inline
def _turn_towards(block: Block, intra_mode: int) -> int:
    """Place a neighbour's direction among the eight around an intra mode: 0 to 7, or else 8."""
    if intra_mode_of(block) >= 16:
        return 8
    return min((block.direction + 4 - 4 * intra_mode) % DIRECTIONS, 8)


@inline
def _code_direction(coder: Coder, neighbours: Neighbours, block: Block) -> None:
    """Code an intra block's direction: its intra mode, then which of that mode's four it is."""
    chroma = integer(neighbours.plane > 0)
    collocated = neighbours.chroma if has_domain(neighbours.chroma, INTRA) else neighbours.luma
    contexts = (
        row2(rows.INTRA_MODE_SHAPE, neighbours.rows, neighbours.columns),
        row2(rows.INTRA_MODE_ABOVE, chroma, intra_mode_of(neighbours.far_above)),
        row2(rows.INTRA_MODE_LEFT, chroma, intra_mode_of(neighbours.far_left)),
        row2(rows.INTRA_MODE_COLLOCATED, chroma, intra_mode_of(collocated)),
        row2(rows.INTRA_MODE_FAR, 0, intra_mode_of(neighbours.above)),
        row2(rows.INTRA_MODE_FAR, 1, intra_mode_of(neighbours.left)),
    )
    turned = (block.direction + 2) % DIRECTIONS
    intra_mode = code_tree(coder, contexts, 4, turned >> 2)
    above = _turn_towards(neighbours.far_above, intra_mode)
    of_turn = (
        row2(rows.TURN_INTRA_MODE, intra_mode, (area_of(neighbours) - 2) // 3),
        row2(rows.TURN_NEIGHBOURS, above, _turn_towards(neighbours.far_left, intra_mode)),
        row1(rows.TURN_COLLOCATED, _turn_towards(collocated, intra_mode)),
    )
    block.direction = (4 * intra_mode + code_tree(coder, of_turn, 2, turned & 3) - 2) % DIRECTIONS


@macro
def known_copies(neighbours: Neighbours) -> tuple[Block, ...]:
    """Return the blocks whose vectors a copy can take at little cost."""
    return (
        neighbours.luma,
        neighbours.left,
        neighbours.above,
        neighbours.far_left,
        neighbours.far_above,
    )


@helper
def _code_component(coder: Coder, which: int, value: int) -> int:
    """Code a bit count, the bits and a sign. Every bit adapts, as text repeats its spacings."""
    lengths = (row1(rows.VECTOR_LENGTH, which),)
    length = code_tree(coder, lengths, 4, bit_length(abs(value)))
    size = min(length, 1)
    for shift in range(length - 2, -1, -1):
        row = hashed(mix(mix(mix(0, which), length), size))
        size = 2 * size + code_flag(coder, (row,), 0, abs(value) >> shift & 1 == 1)
    return -size if size and code_flag(coder, lengths, 0, value < 0) else size


@inline
def _code_vector(coder: Coder, neighbours: Neighbours, block: Block) -> None:
    """Code a copy's vector: as one of the neighbours', or else outright."""
    known = known_copies(neighbours)
    for index in range(len(known)):
        other, is_new = known[index], has_domain(known[index], COPY)
        for earlier in range(index):
            same = known[earlier].dx == other.dx and known[earlier].dy == other.dy
            is_new = is_new and not (same and has_domain(known[earlier], COPY))
        contexts = (row2(rows.VECTOR_KNOWN, neighbours.plane, index),)
        same = block.dx == other.dx and block.dy == other.dy
        if is_new and code_flag(coder, contexts, area_of(neighbours), same):
            block.dx, block.dy = other.dx, other.dy
            return
    block.dy = _code_component(coder, 0, integer(block.dy))
    block.dx = _code_component(coder, 1 + (block.dy == 0), integer(block.dx))
