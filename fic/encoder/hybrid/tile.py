"""Decide a tile's partition: try for real each split that the survey leaves in doubt.

The search is depth first and in file order, so every block has its true reference samples and
contexts. Kernels cannot recurse, so it keeps a stack of its own, with a frame for each node.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np

from fic.bitstream.blocks import code_split
from fic.bitstream.coder import Coder, take_bits
from fic.bitstream.neighbours import Partition, claim, neighbours_of
from fic.encoder.hybrid.leaf import choose_leaf, copy_rectangle
from fic.encoder.hybrid.workspace import CELLS, TILE, Task, Workspace
from fic.encoder.rectangles import Table, cheapest, intervals
from fic.encoder.search.workspace import NEVER
from fic.kernels.jit import helper, inline, kernel
from fic.kernels.signatures import Array1D
from fic.model.code import BLOCK, Blocks
from fic.model.tree import LEAF, Node, first_child, second_child, tile_root

DEPTHS = 2 * (CELLS.bit_length() - 1) + 1
DONE = 2  # halves
#: A split is given up if it would lose even at this share of the survey's cost for its next half.
HOPE = 0.97
_FRAME = np.dtype(
    [
        *((name, np.int64) for name in Node._fields),
        ("first", np.int64),  # the number of the node's first block
        ("tried", np.int64),  # a bit for each of LEAF, SPLIT_X and SPLIT_Y
        ("split", np.int64),  # the one that is being tried
        ("halves", np.int64),  # how many of its halves have been begun
        ("cost", np.float64),  # its error + λ × bits so far
        ("best", np.int64),  # the best split so far
        ("least", np.float64),  # the cost of that
        ("end", np.int64),  # the number after its last block
        ("pixels", np.int16, (TILE, TILE)),  # what it drew, kept while another split is tried
        ("levels", np.int16, (TILE, TILE)),
    ]
)


class Stack(NamedTuple):
    """The nodes from the root to the one in hand."""

    frames: Annotated[Array1D[np.void], _FRAME]
    blocks: Annotated[Blocks, 2]  # (DEPTHS, CELLS²): those of each frame's best split


def new_stack() -> Stack:
    return Stack(np.zeros(DEPTHS, _FRAME), np.zeros((DEPTHS, CELLS**2), BLOCK))


@inline
def _enter(frame: Any, node: Node, count: int) -> None:
    frame.x, frame.y, frame.width, frame.height, frame.depth, frame.path = node
    frame.first, frame.tried, frame.halves = count, 0, DONE
    frame.cost = frame.least = NEVER


@inline
def _next_split(survey: Table, task: Task, frame: Any, node: Node) -> int:
    """Return the most promising split that is yet to be tried, or −1."""
    row, column = intervals(task.canvas.layout, node)
    limit, best = cheapest(survey, row, column)[1] + task.effort.margin * task.lambda_, -1
    for split in range(3):
        if not frame.tried >> split & 1 and survey.costs[row, column, split] <= limit:
            limit, best = survey.costs[row, column, split], split
    return best


@helper
def _set_aside(task: Task, partition: Partition, stack: Stack, node: Node, count: int) -> None:
    """Keep what a node's best split has drawn."""
    frame, size = stack.frames[node.depth], (node.width, node.height)
    copy_rectangle(task.canvas.plane, (node.x, node.y), frame.pixels, (0, 0), size)
    copy_rectangle(task.levels, (node.x, node.y), frame.levels, (0, 0), size)
    for index in range(frame.first, count):
        stack.blocks[node.depth, index - frame.first] = partition.blocks[index]
    frame.end = count


@helper
def _bring_back(task: Task, partition: Partition, stack: Stack, node: Node) -> None:
    """Undo all that followed `_set_aside`."""
    frame, size = stack.frames[node.depth], (node.width, node.height)
    copy_rectangle(frame.pixels, (0, 0), task.canvas.plane, (node.x, node.y), size)
    copy_rectangle(frame.levels, (0, 0), task.levels, (node.x, node.y), size)
    for index in range(frame.first, frame.end):
        partition.blocks[index] = stack.blocks[node.depth, index - frame.first]
        claim(partition, index)


@kernel("encode hybrid")
def decide_tile(
    work: Workspace,
    task: Task,
    meter: Coder,
    partition: Partition,
    survey: Table,
    stack: Stack,
    tile: int,
    count: int,
) -> int:
    """Choose and draw a surveyed tile's blocks, from number `count`. Return the next number."""
    layout, depth = partition.layout, 0
    _enter(stack.frames[0], tile_root(layout, tile), count)
    while depth >= 0:
        frame = stack.frames[depth]
        node = Node(frame.x, frame.y, frame.width, frame.height, depth, frame.path)
        won = frame.cost < frame.least
        if won and frame.halves < DONE:
            half = second_child(node, frame.split)
            if frame.halves == 0:
                half = first_child(node, frame.split)
            frame.halves += 1
            if half.x >= layout.width or half.y >= layout.height:
                continue
            if frame.cost + HOPE * cheapest(survey, *intervals(layout, half))[1] > frame.least:
                frame.cost = NEVER
            else:
                depth += 1
                _enter(stack.frames[depth], half, count)
            continue
        if won:
            frame.best, frame.least = frame.split, frame.cost

        split = _next_split(survey, task, frame, node)
        if split >= 0:
            if won:
                _set_aside(task, partition, stack, node, count)
            count, neighbours = frame.first, neighbours_of(partition, node)
            code_split(meter, layout, neighbours, split)
            frame.cost = task.lambda_ * take_bits(meter)
            frame.split, frame.tried, frame.halves = split, frame.tried | 1 << split, 0
            if split == LEAF:
                bound = frame.least - frame.cost
                frame.cost += choose_leaf(
                    work, task, meter, partition, neighbours, survey, node, count, bound
                )
                claim(partition, count)
                count, frame.halves = count + 1, DONE
            continue

        if not won:
            _bring_back(task, partition, stack, node)
            count = frame.end
        row, column = intervals(layout, node)
        # Other splits may lead to this rectangle again. It is then cut in the same way.
        for split in range(3):
            if split != frame.best:
                survey.costs[row, column, split] = NEVER
        depth -= 1
        if depth >= 0:
            stack.frames[depth].cost += frame.least
    return count
