import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fic.model.code import WHITE, step_size
from fic.model.palette import MOST_MAJOR_COLOURS, palette_of


@given(
    st.lists(st.integers(0, WHITE), min_size=1, max_size=MOST_MAJOR_COLOURS), st.integers(0, 255)
)
def test_a_palette_rises_from_black_to_white_through_every_major_colour(major_colours, step):
    palette = palette_of(major_colours, step)
    assert (palette[0], palette[-1]) == (0, WHITE)
    assert set(major_colours) <= set(palette)
    assert (
        0 < np.diff(palette).min() <= np.diff(palette).max() <= 1.5 * max(step_size(step) / 2, 16)
    )
    assert len(palette) <= 256 + MOST_MAJOR_COLOURS


def test_the_gaps_between_major_colours_are_cut_evenly():
    assert palette_of([1000], 0x70).tolist() == [0, 1000, 2026, 3053, 4080]


def test_there_is_no_palette_without_major_colours():
    assert len(palette_of([], 0)) == 0
