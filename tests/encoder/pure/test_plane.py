import numpy as np
import pytest
from skimage import data

from fic.bitstream.body import plane_layout, read_body, write_body
from fic.bitstream.container import VERSION, Header
from fic.encoder.pure.plane import PlaneEncoder
from fic.encoder.pure.plans import ANY, Search
from fic.encoder.pure.rd import RateDistortion
from fic.encoder.pure.visibility import ALL_VISIBLE
from fic.kernels.workers import Workers
from fic.model.code import GRAY_LEVEL, Settings
from fic.model.colour import source_plane
from tests.reference import area, noise

SETTINGS = Settings(brightness_step=0x60)  # 16 gray levels
CAMERA = data.camera()


def header_of(plane, mode):
    return Header(VERSION, mode, *plane.shape[::-1], False, False, False, False)


def code_of(plane, mode, *passes, lambda_=30.0, threads=1):
    header = header_of(plane, mode)
    layout = plane_layout(header, 0)
    with Workers(threads) as workers:
        encoder = PlaneEncoder(source_plane(plane, 0, layout), layout, ALL_VISIBLE, workers)
        encoder.tune(header, SETTINGS, RateDistortion(lambda_ * GRAY_LEVEL**2), [], [])
        for each in passes:
            encoder.run(each)
    return encoder.code


@pytest.mark.parametrize("mode", ["classic", "adaptive"])
@pytest.mark.parametrize(("width", "height"), [(1, 1), (67, 3), (101, 75)])
def test_the_partition_tiles_the_plane_and_survives_the_stream(mode, width, height):
    plane = CAMERA[100 : 100 + height, 200 : 200 + width]
    reach = 0 if mode == "classic" else ANY
    passes = Search(0, reach, reach), Search(4, min(reach, 2), turns=True)
    code = code_of(plane, mode, *passes)
    cover = np.zeros(code.layout.padded_shape, int)
    for block in code.blocks:
        cover[area(block)] += 1
    assert (cover[:height, :width] == 1).all()

    blocks, header = code.blocks.tolist(), header_of(plane, mode)
    assert code_of(plane, mode, *passes, threads=3).blocks.tolist() == blocks
    [read] = read_body(header, write_body(header, [code]))
    assert read.blocks.tolist() == blocks


@pytest.mark.parametrize(
    "rectangles",
    [
        [(0, 0, 64, 64)],
        [(0, 0, 32, 64), (32, 0, 32, 64)],
        [(0, 0, 64, 16), (0, 16, 64, 16), (0, 32, 32, 32), (32, 32, 32, 16), (32, 48, 32, 16)],
    ],
)
def test_flat_rectangles_become_the_blocks(rectangles):
    plane = np.zeros((64, 64), np.uint8)
    for index, (x, y, width, height) in enumerate(rectangles):
        plane[y : y + height, x : x + width] = 20 + 50 * index
    blocks = code_of(plane, "adaptive", Search(0, ANY, ANY, shrunk=False)).blocks
    assert not any(np.ptp(plane[area(block)]) for block in blocks)
    assert len(blocks) <= len(rectangles) + 1  # a pass's neighbours may make one split look free


def test_dearer_bits_buy_fewer_blocks():
    plane, search = CAMERA[100:228, 200:328], Search(0, ANY, ANY, shrunk=False)
    counts = [len(code_of(plane, "adaptive", search, lambda_=p).blocks) for p in (10.0, 1e2, 1e3)]
    assert counts[0] > counts[1] > counts[2]


@pytest.mark.parametrize(("lambda_", "steps"), [(1e-9, 0.5), (1e9, 1.5)])
def test_brightness_leaves_the_nearest_step_only_to_save_bits(lambda_, steps):
    means = np.uint8(noise((12, 12)))
    blocks = code_of(means.repeat(8, 0).repeat(8, 1), "classic", lambda_=lambda_).blocks
    errors = abs(blocks["brightness"] / 16 - means.ravel()) / 2  # an 8×8 block's step is 16 ÷ 8
    assert 0.8 * steps < errors.max() <= steps + 1e-3
