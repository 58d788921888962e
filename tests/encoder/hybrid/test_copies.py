import itertools

import numpy as np
import pytest

from fic.encoder.hybrid import copies
from fic.encoder.hybrid.repeats import RECENT, WINDOWS, find_repeats
from fic.kernels.jit import kernel
from fic.kernels.workers import Workers
from fic.model.code import WHITE, Layout, new_plane
from fic.model.tree import Node
from tests.reference import area, noise_plane, one_block, random_partition

LAYOUT = Layout.of("hybrid", 256, 192)


@kernel
def is_alike(source, block, dx, dy):
    return copies.is_alike(source, block, dx, dy)


@kernel
def measure_mismatch(work, source, root):
    copies._measure_mismatch(work, source, root, 0)


def test_a_repeat_is_found_at_any_offset_and_a_flat_background_has_none():
    source, patch = new_plane(LAYOUT) + 999, noise_plane(LAYOUT)[:20, :20]
    source[13:33, 150:170] = source[100:120, 40:60] = patch
    vectors = find_repeats(source, LAYOUT, Workers(1))
    assert vectors[119 // 4, 59 // 4, ::RECENT].tolist() == [[110, -87]] * len(WINDOWS)
    assert not vectors[40:].any()


@pytest.mark.parametrize(("dx", "dy"), [(-70, -3), (9, -64), (-5, 0)])
def test_the_mismatch_adds_up_absolute_differences(work, dx, dy):
    source = noise_plane(LAYOUT)
    work.scratch["vectors"][0] = dx, dy
    measure_mismatch(work, source, Node(64, 64, 64, 64, 0, 0))
    sums = work.scratch["mismatch"][:, 0].reshape(17, 17)
    cells = np.diff(np.diff(sums, axis=0), axis=1)[:, 2:]  # the first may lie outside the plane
    apart = abs(source[64:128, 72:128] - source[64 + dy : 128 + dy, 72 + dx : 128 + dx])
    assert np.array_equal(cells, apart.reshape(16, 4, 14, 4).sum((1, 3)))


@pytest.mark.parametrize("lag", [2, 3])
def test_an_allowed_domain_is_earlier_in_the_file_and_in_the_wavefront(lag):
    random = np.random.default_rng(lag)
    blocks, order = random_partition(LAYOUT, random), np.zeros(LAYOUT.padded_shape, int)
    for index, block in enumerate(blocks):
        order[area(block)] = index
    wide = blocks.astype([(name, int) for name in blocks.dtype.names]).view(np.recarray)
    allowed = 0
    for (index, block), reach in itertools.product(enumerate(wide), [8, 40, 200] * 3):
        dx, dy = random.integers(-reach, reach, 2).tolist()
        if copies.is_drawn(LAYOUT, lag, block, dx, dy):
            left, top, allowed = block.x + dx, block.y + dy, allowed + 1
            under = order[top : top + block.height, left : left + block.width]
            assert under.shape == (block.height, block.width)
            assert under.max() < index
            rows_up = block.y // 64 - (top + block.height - 1) // 64
            assert (left + block.width - 1) // 64 <= block.x // 64 + rows_up * (lag - 1)
    assert allowed > len(blocks)


def test_a_faint_glyph_that_differs_is_not_hidden_by_a_strong_one_beside_it():
    source, block = new_plane(LAYOUT) + WHITE, one_block(x=64, y=0, width=32, height=8)
    for left in 0, 64:
        source[2:6, left : left + 4], source[2:6, left + 20 : left + 24] = 0, WHITE - 40 * 16
    source[2, 0] = 40 * 16
    assert is_alike(source, block, -64, 0)
    source[3, 22] = WHITE
    assert not is_alike(source, block, -64, 0)
