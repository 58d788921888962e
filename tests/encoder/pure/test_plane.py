import numpy as np
import pytest
from skimage import data

from fic.bitstream.body import read_body, write_body
from fic.encoder.pure.plans import FLAT, Aim, Grid, Quantise, Refit, Split
from tests.encoder.pure.planes import encoded, header_of
from tests.reference import area, noise

CAMERA = data.camera()


def code_of(plane, mode, *steps, **settings):
    return encoded(plane, mode, *steps, **settings).code


@pytest.mark.parametrize("mode", ["classic", "adaptive"])
@pytest.mark.parametrize(("width", "height"), [(1, 1), (67, 3), (101, 75)])
def test_the_partition_tiles_the_plane_and_survives_the_stream(mode, width, height):
    plane = CAMERA[100 : 100 + height, 200 : 200 + width]
    splits = [] if mode == "classic" else [FLAT, Split(4, coarser=2.0, turns=True)]
    passes = *splits, Aim(), Quantise(paths=4), Refit(4, turns=True, batches=2)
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
    blocks = code_of(plane, "adaptive", FLAT).blocks
    assert not any(np.ptp(plane[area(block)]) for block in blocks)
    assert len(blocks) <= len(rectangles) + 1  # a pass's neighbours may make one split look free


def test_dearer_bits_buy_fewer_blocks():
    plane, search = CAMERA[100:228, 200:328], FLAT
    counts = [len(code_of(plane, "adaptive", search, lambda_=p).blocks) for p in (10.0, 1e2, 1e3)]
    assert counts[0] > counts[1] > counts[2]


@pytest.mark.parametrize(("lambda_", "steps"), [(1e-9, 0.5), (1e9, 1.5)])
def test_brightness_leaves_the_nearest_step_only_to_save_bits(lambda_, steps):
    means = np.uint8(noise((12, 12)))
    blocks = code_of(means.repeat(8, 0).repeat(8, 1), "classic", lambda_=lambda_).blocks
    errors = abs(blocks["brightness"] / 16 - means.ravel()) / 2  # an 8×8 block's step is 16 ÷ 8
    assert 0.8 * steps < errors.max() <= steps + 1e-3


def test_a_beam_of_brightnesses_costs_less_than_each_block_choosing_for_itself():
    means = CAMERA[::8, ::8]
    costs = []
    for paths in 1, 8:
        plane = encoded(means.repeat(8, 0).repeat(8, 1), "classic", Quantise(paths))
        error = 64 * np.sum((plane.blocks["brightness"] - 16.0 * means.ravel()) ** 2)
        costs.append(error + plane.rd.lambda_ * plane.count_bits()[0])
    assert costs[1] < 0.995 * costs[0]


def test_a_staggered_grid_finds_the_domains_between_those_of_the_usual_one():
    texture = np.uint8(noise((64, 96)))
    domain = texture[20:36, 12:28].reshape(8, 2, 8, 2).mean((1, 3))  # 4 off the grid, both ways
    texture[48:56, 80:88] = np.rint(domain)
    for staggered in False, True:
        plane = encoded(texture, "classic", lambda_=1.0)
        plane.search_grid(Grid(0.0, source_share=1.0, staggered=staggered))
        [hint] = plane._hints[(plane._hints["x"] == 80) & (plane._hints["y"] == 48)]
        assert ((hint["dx"], hint["dy"], hint["contrast"]) == (-32, -12, 128)) == staggered
