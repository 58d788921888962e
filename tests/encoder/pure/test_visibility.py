import numpy as np
import pytest

from fic.encoder.pure.visibility import is_hidden, visible_cells, where_visible
from fic.kernels.jit import kernel
from fic.model.code import Layout
from tests.reference import area, noise_plane, random_partition

LAYOUT = Layout.of("adaptive", 101, 75)
ALPHA = np.uint8(np.random.default_rng(0).random((75, 101)) < 0.01)


@kernel
def hidden(visible, layout, block):
    return is_hidden(visible, layout, block)


@pytest.mark.parametrize("mode", ["classic", "adaptive"])
def test_a_block_is_hidden_only_if_all_its_pixels_are(mode):
    layout = Layout.of(mode, 101, 75)
    blocks = random_partition(layout, np.random.default_rng(1), splitting=0.9)
    found = [hidden(visible_cells(ALPHA, layout, 1), layout, block) for block in blocks]
    assert found == [not ALPHA[area(block)].any() for block in blocks]
    assert any(found) and not all(found)


@pytest.mark.parametrize("alpha", [None, ALPHA + 1])
def test_nothing_is_hidden_without_alpha_0(alpha):
    block = random_partition(LAYOUT, np.random.default_rng(1))[0]
    assert not hidden(visible_cells(alpha, LAYOUT, 1), LAYOUT, block)


def test_half_chroma_shows_a_little_further():
    alpha = np.zeros((32, 32), np.uint8)
    alpha[9, 15] = 1
    visible = visible_cells(alpha, Layout.of("adaptive", 16, 16), 2)
    assert np.argwhere(visible).tolist() == [[1, 3], [1, 4], [2, 3], [2, 4]]


def test_errors_count_only_where_they_show():
    source, drawn = noise_plane(LAYOUT, 1), noise_plane(LAYOUT, 2)
    wanted = where_visible(visible_cells(ALPHA, LAYOUT, 1), LAYOUT, source, drawn)
    assert (wanted == source)[:75, :101][ALPHA > 0].all()
    assert (wanted != drawn).sum() <= 4 * ALPHA.sum()
