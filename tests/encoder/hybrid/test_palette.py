import numpy as np

from fic.encoder.graphics import Colours
from fic.encoder.hybrid.palette import choose_major_colours, nearest_indices, sample_counts
from fic.model.code import WHITE
from fic.model.palette import palette_of


def test_major_colours_are_the_flat_colours_that_are_worth_their_bytes():
    counts = sample_counts(Colours(np.uint8([[200, 30, 77, 200]]), [1000, 512, 16, 24]), 0)
    assert {int(at): counts[at] for at in counts.nonzero()[0]} == {3200: 1024, 480: 512, 1232: 16}
    assert choose_major_colours(counts, 100, 1, ()) == (480, 1232, 3200)
    assert choose_major_colours(counts, 100, 1e4, ()) == (480, 3200)
    assert choose_major_colours(counts, 100, 1e9, ()) == (3200,)
    assert choose_major_colours(counts, 100, 1e9, (2048,)) == (2048,)


def test_each_sample_gets_its_nearest_colour():
    palette, samples = palette_of((500, 3000), 80), np.arange(WHITE + 1)
    distances = abs(samples[:, None] - palette)
    assert np.array_equal(distances[samples, nearest_indices(palette)], distances.min(1))
