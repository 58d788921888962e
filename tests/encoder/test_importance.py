import numpy as np

from fic.encoder.importance import UNSEEN, Masking, eye_weights, visible_weights
from fic.model.code import Layout
from fic.picture import Picture
from tests.reference import noise_plane


def test_the_eye_minds_flat_and_dark_places_most():
    layout = Layout.of("hybrid", 192, 64)
    luma = noise_plane(layout) // 2 + 1000
    luma[:, :64], luma[:, 64:128] = 400, 2000
    dark, flat, busy = eye_weights(luma, Masking())[8, 8::16]
    assert dark > flat > 1 > busy


def test_a_cell_counts_if_any_of_its_pixels_shows():
    alpha = np.zeros((10, 21), np.uint8)
    alpha[3, 4] = alpha[9, 20] = 1
    expected = np.full((16, 16), UNSEEN, np.float32)
    expected[0, 1] = expected[2, 5] = 1
    found = visible_weights(Picture(alpha, alpha), Layout.of("hybrid", 21, 10))
    assert np.array_equal(found, expected)
