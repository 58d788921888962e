from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

import fic
from fic.bitstream.body import read_body, write_body
from fic.bitstream.container import join, split
from fic.codec import decode_picture, psnr
from fic.decoder.chains import chain_rounds
from fic.decoder.overlap import can_overlap
from fic.decoder.planes import Rounds, draw_planes
from fic.decoder.zoom import enlarge_plane
from fic.kernels.simd import LANES
from fic.kernels.workers import Workers
from fic.model.code import (
    COPY,
    FULL_CONTRAST,
    LUMA,
    PALETTE,
    PLACE,
    QUARTER,
    Smoothing,
    with_shrunk_domains,
)
from fic.model.colour import halve
from fic.options import MODES, SEEDS, DecodeOptions

SIZE = 75, 67


def rewritten(data, codes):
    sections = split(data)
    return join(sections._replace(body=write_body(sections.header, codes)))


@pytest.fixture(params=[False, True], ids=["full chroma", "half chroma"])
def half_chroma(request):
    return request.param


@pytest.mark.parametrize("mode", MODES)
def test_every_seed_ends_within_one_level(made_up, mode, half_chroma):
    data = made_up(mode, SIZE, half_chroma=half_chroma)[0]
    assert np.ptp([fic.decode(data, seed=seed) for seed in SEEDS], axis=0).max() <= 1


@pytest.mark.parametrize("scale", [1, 2])
@pytest.mark.parametrize("mode", MODES)
def test_each_frame_is_what_so_many_rounds_give(made_up, mode, half_chroma, scale):
    data, options = (
        made_up(mode, SIZE, half_chroma=half_chroma)[0],
        {"seed": "noise", "scale": scale},
    )
    frames = list(fic.iterate(data, **options))
    for count in range(len(frames)):
        assert_array_equal(frames[count], fic.decode(data, iters=count, smooth=False, **options))
    assert_array_equal(frames[-1], fic.decode(data, smooth=False, **options))
    assert not np.array_equal(frames[1], frames[-1])


@pytest.mark.parametrize("mode", MODES)
def test_a_zoom_averages_back_to_the_plain_decode(made_up, mode, half_chroma):
    data = made_up(mode, SIZE, half_chroma=half_chroma)[0]
    zoomed = Image.fromarray(fic.decode(data, scale=3))
    assert psnr(fic.decode(data), np.array(zoomed.reduce(3))) >= 35


def test_chroma_follows_the_finer_pixels_of_its_luma(made_up, half_chroma):
    data, (luma, *chroma) = made_up("adaptive", (128, 128), half_chroma=half_chroma)
    for code in chroma:
        code.blocks["domain"], code.blocks["contrast"] = LUMA, FULL_CONTRAST
        code.blocks["isometry"] = code.blocks["dx"] = code.blocks["dy"] = 0
    luma.blocks["contrast"] *= 2
    data = rewritten(data, [luma, *chroma])
    codes = list(read_body(split(data).header, split(data).body))
    planes = list(draw_planes(codes, half_chroma, Rounds(zoom=4), Workers(1)))
    finer = [(each.zoomed - enlarge_plane(each.plane, 4))[:, :-LANES] for each in planes[:2]]
    followed = halve(finer[0].astype(np.float32)) if half_chroma else finer[0]
    assert np.corrcoef(followed.ravel(), finer[1].ravel())[0, 1] > 0.3


@pytest.mark.parametrize("version", [1, 2])
def test_a_diverging_file_has_not_converged(made_up, version):
    data, codes = made_up("classic", SIZE, version=version)
    assert decode_picture(data, DecodeOptions()).converged
    blocks = codes[1].blocks
    blocks["contrast"], blocks["isometry"], blocks["dx"], blocks["dy"] = 8 * QUARTER, 0, 0, 0
    for options in DecodeOptions(), DecodeOptions(scale=2), DecodeOptions(iters=500):
        assert not decode_picture(rewritten(data, codes), options).converged


def test_a_file_without_shrunk_domains_takes_one_round_and_still_has_early_frames(made_up):
    data, codes = made_up("hybrid", SIZE)
    for code in codes:
        shrunk = with_shrunk_domains(code.blocks)
        for field in "contrast", "isometry", "dx", "dy":
            code.blocks[field][shrunk] = 0
    data = rewritten(data, [replace(code, smoothing=Smoothing()) for code in codes])
    picture, rounds, converged = decode_picture(data, DecodeOptions(), "noise")
    assert (rounds, converged) == (1, True)
    early = chain_rounds(codes[0].layout) - 1
    assert decode_picture(data, DecodeOptions(iters=early))[1:] == (early, False)
    assert_array_equal(list(fic.iterate(data))[early + 1 :], [picture.pixels])


@pytest.mark.parametrize("mode", ["classic", "hybrid"])
def test_threads_change_nothing(made_up, mode):
    data = made_up(mode, (600, 450), half_chroma=True)[0]
    assert_array_equal(fic.decode(data, threads=1), fic.decode(data, threads=3))


@pytest.mark.parametrize("kept", [0, 3, 20, 1000], ids="{} shrunk maps".format)
def test_smoothing_while_parsing_changes_nothing(made_up, half_chroma, kept, monkeypatch):
    def at_once(_, task):  # the earliest that another thread could run it
        result = task()
        return lambda: result

    monkeypatch.setattr(Workers, "meanwhile", at_once)
    data, (luma, *chroma) = made_up("hybrid", (333, 270), half_chroma=half_chroma)
    blocks = luma.blocks
    maps = np.random.default_rng(0).permutation(np.flatnonzero(with_shrunk_domains(blocks)))
    cleared = (blocks["domain"] == COPY) | (blocks["transform"] == PALETTE)
    cleared[maps[kept:]] = True
    for field in set(blocks.dtype.names) - {*PLACE, "path"}:
        blocks[field][cleared] = 0
    settings = luma.settings._replace(copies=False, colours=0)
    luma = replace(luma, settings=settings, major_colours=(), smoothing=Smoothing(15, 15))
    assert can_overlap(luma)
    assert not can_overlap(replace(luma, layout=luma.layout._replace(width=6000, height=4000)))
    data = rewritten(data, [luma, *chroma])
    assert_array_equal(fic.decode(data, threads=2), fic.decode(data, threads=1))
