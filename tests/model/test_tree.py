import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fic.kernels.jit import kernel
from fic.model.code import Layout
from fic.model.tree import (
    LEAF,
    after_leaf,
    can_halve,
    drawn_beyond,
    first_child,
    split_towards,
    tile_root,
)
from fic.options import MODES
from tests.reference import area, random_partition


@given(st.sampled_from(MODES), st.integers(1, 140), st.integers(1, 140), st.integers(0, 99))
def test_the_walk_meets_the_blocks_of_a_recursive_partition(mode, width, height, seed):
    layout = Layout.of(mode, width, height)
    blocks = random_partition(layout, np.random.default_rng(seed)).view(np.recarray)
    leaves = []
    for tile in range(layout.tiles):
        node = tile_root(layout, tile)
        while node.depth >= 0:
            if (split := split_towards(node, blocks[len(leaves)])) == LEAF:
                leaves.append((*node[:4], node.path))
                node = after_leaf(layout, node)
            else:
                node = first_child(node, split)
    assert leaves == blocks[["x", "y", "width", "height", "path"]].tolist()


def test_a_half_is_neither_too_small_nor_too_thin():
    layout = Layout.of("hybrid", 64, 64)
    assert can_halve(layout, 8, 16)
    assert not can_halve(layout, 8, 32)
    assert not can_halve(layout, 4, 4)


@kernel
def reach_of(layout, blocks, index):
    return drawn_beyond(layout, blocks[index])


@given(st.integers(0, 99))
def test_the_reach_of_earlier_blocks_is_what_has_been_drawn(seed):
    layout = Layout.of("hybrid", 192, 128)
    blocks = random_partition(layout, np.random.default_rng(seed))
    drawn = np.zeros(layout.padded_shape, bool)
    for index, block in enumerate(blocks):
        (rows, columns), (right, down) = area(block), reach_of(layout, blocks, index)
        if rows.start:
            above = drawn[rows.start - 1, columns.stop :][:64]
            assert above.tolist() == [step < right for step in range(len(above))]
        if columns.start:
            left = drawn[rows.stop :, columns.start - 1]
            assert left.tolist() == [step < down for step in range(len(left))]
        drawn[rows, columns] = True
