import numpy as np

from fic.compare.metrics import PSNR
from fic.compare.peers import JPEG
from fic.compare.roundtrip import measure_peer
from fic.compare.sheet import busiest_crop, sheet_rows


def textured_corner():
    pixels = np.zeros((130, 200), np.uint8)
    pixels[64:128, 128:192] = np.random.default_rng(0).integers(0, 256, (64, 64))
    return pixels


def test_the_crop_is_where_the_detail_is():
    assert busiest_crop(textured_corner()) == (128, 64, 192, 128)


def test_a_small_picture_is_its_own_crop():
    assert busiest_crop(np.zeros((1, 5, 3), np.uint8)) == (0, 0, 5, 1)


def test_the_crops_magnify_the_real_pixels_without_blurring_them():
    trip = measure_peer(textured_corner(), JPEG, 10)
    whole, crops = sheet_rows("a.png", [trip], PSNR)
    assert [panel.caption[0] for panel in whole] == ["a.png", f"JPEG, {trip.size:,} bytes"]
    for panel, pixels in zip(crops, (trip.original, trip.decoded), strict=True):
        assert np.array_equal(panel.image, pixels[64:128, 128:192].repeat(6, 0).repeat(6, 1))
