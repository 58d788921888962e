import numpy as np
import pytest
from skimage import data

from fic.compare.bdrate import Point, bd_rate
from fic.compare.curves import LADDERS, fic_curve, ladder_against, mean_curves, metric_against
from fic.compare.metrics import PSNR
from fic.compare.peers import AVIF, JPEG, JXL
from fic.options import EncodeOptions


def test_sizes_below_the_smallest_file_are_left_off_the_curve():
    pixels = np.ascontiguousarray(data.camera()[100:132, 200:232])
    curve = fic_curve(pixels, EncodeOptions("adaptive"), LADDERS["adaptive"], PSNR)
    assert 0 < len(curve) < len(LADDERS["adaptive"].values)
    assert all(point.bpp <= bpp for bpp, point in curve.items())


@pytest.mark.parametrize("peer", [AVIF, JXL], ids=["avif", "jxl"])
def test_against_avif_and_jpeg_xl_hybrid_follows_quality_up_to_55_db(peer):
    assert [ladder_against(each, "hybrid").target for each in (peer, JPEG)] == ["quality", "bpp"]
    curve = [Point(1, 55), Point(2, 61)]
    assert bd_rate(curve, curve, metric_against(peer, PSNR)) is None
    assert bd_rate(curve, curve, metric_against(JPEG, PSNR)) == 0


def test_the_mean_curve_has_only_the_points_that_every_picture_has():
    first = {"JPEG": {4: Point(1, 20), 7: Point(2, 30)}, "WebP": {0: Point(1, 25)}}
    second = {"JPEG": {7: Point(4, 34)}}
    assert mean_curves([first, second]) == {"JPEG": [Point(3, 32)]}
