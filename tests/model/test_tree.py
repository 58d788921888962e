import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fic.model.code import Layout
from fic.model.tree import LEAF, after_leaf, can_halve, first_child, split_towards, tile_root
from fic.options import MODES
from tests.reference import random_partition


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
