import math

import pytest

from fic.compare.bdrate import Point, bd_rate, convex_hull
from fic.compare.metrics import SSIMULACRA2


def curve(psnrs, factor=1.0):
    """A codec whose size doubles every 6 dB."""
    return [Point(factor * 2 ** (psnr / 6), psnr) for psnr in psnrs]


def test_a_fixed_share_of_the_bytes_is_the_bd_rate_wherever_the_points_lie():
    ours, theirs = curve([22, 27, 31, 45], 0.6), curve([25, 30, 35, 40])
    assert bd_rate(ours, theirs) == pytest.approx(-40)
    assert bd_rate(theirs, ours) == pytest.approx(100 / 0.6 - 100)


def test_only_the_shared_range_counts():
    steeper = [Point(2 ** (5 + (psnr - 30) / 3), psnr) for psnr in (30, 33, 36)]
    assert bd_rate(steeper, curve([10, 30, 50])) == pytest.approx(100 * (math.sqrt(2) - 1))


def test_for_the_eye_every_rising_point_counts_but_only_from_30_to_90():
    theirs = [Point(score, score) for score in range(10, 101, 10)]
    ours = [Point(bpp / (2 if 20 <= score <= 100 else 9), score) for bpp, score in theirs]
    falling = Point(21, 35)
    assert bd_rate([*ours, falling], theirs, SSIMULACRA2) == pytest.approx(-50)


def test_the_hull_drops_points_that_a_mix_of_two_others_beats():
    good = curve([20, 26, 32])
    sagging, dominated = Point(good[1].bpp * 1.5, 26.1), Point(good[2].bpp * 2, 31)
    same_size, exact = Point(good[0].bpp, 19), Point(1000, math.inf)
    assert convex_hull([exact, dominated, sagging, same_size, *good, good[1]]) == good


@pytest.mark.parametrize("psnrs", [[], [30], [20, 25.4], [41, 50]])
def test_curves_that_share_too_little_have_no_bd_rate(psnrs):
    assert bd_rate(curve(psnrs), curve([25, 30, 40])) is None
