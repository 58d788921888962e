import numpy as np
import pytest
from skimage import data

from fic.compare.bdrate import Point
from fic.compare.curves import CURVE_BPP, fic_round_trips, mean_curves, rates
from fic.options import EncodeOptions


def test_sizes_below_the_smallest_file_are_left_off_the_curve():
    pixels = np.ascontiguousarray(data.camera()[100:132, 200:232])
    trips = fic_round_trips(pixels, EncodeOptions("adaptive"))
    assert 0 < len(trips) < len(CURVE_BPP["adaptive"])
    assert all(trip.bpp <= bpp for bpp, trip in trips.items())


def test_each_mode_is_held_against_each_peer_and_not_against_another_mode():
    def curve(factor):
        return {1: Point(factor, 30), 2: Point(2 * factor, 36)}

    assert rates({"fic classic": curve(3), "fic hybrid": curve(1), "JPEG": curve(2)}) == [
        ("fic classic", "JPEG", pytest.approx(50)),
        ("fic hybrid", "JPEG", pytest.approx(-50)),
    ]


def test_the_mean_curve_has_only_the_points_that_every_picture_has():
    first = {"JPEG": {4: Point(1, 20), 7: Point(2, 30)}, "WebP": {0: Point(1, 25)}}
    second = {"JPEG": {7: Point(4, 34)}}
    assert mean_curves([first, second]) == {"JPEG": [Point(3, 32)]}
