import numpy as np

from fic.encoder.hybrid.palette import choose_major_colours, flat_counts, nearest_indices
from fic.model.code import WHITE, Layout
from fic.model.palette import palette_of
from tests.reference import noise_plane

LAYOUT = Layout.of("hybrid", 64, 64)


def test_major_colours_are_the_flat_colours_that_are_worth_their_bytes():
    source = noise_plane(LAYOUT)
    source[:32, :32], source[32:, :16], source[40:42, 40:48] = 3000, 500, 1234
    counts = flat_counts(source, LAYOUT)
    assert {int(at): counts[at] for at in counts.nonzero()[0]} == {3000: 1024, 500: 512, 1234: 16}
    assert choose_major_colours(counts, 100, 1, ()) == (500, 1234, 3000)
    assert choose_major_colours(counts, 100, 1e4, ()) == (500, 3000)
    assert choose_major_colours(counts, 100, 1e9, ()) == (3000,)
    assert choose_major_colours(counts, 100, 1e9, (2048,)) == (2048,)


def test_each_sample_gets_its_nearest_colour():
    palette, samples = palette_of((500, 3000), 80), np.arange(WHITE + 1)
    distances = abs(samples[:, None] - palette)
    assert np.array_equal(distances[samples, nearest_indices(palette)], distances.min(1))
