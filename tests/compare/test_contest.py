import io
import math

import numpy as np
import pytest
from PIL import Image
from skimage import data

import fic
from fic.compare.contest import Score, hold_contest, match_peer, mean_scores, verdict
from fic.compare.peers import JPEG, PEERS, WEBP
from fic.options import EncodeOptions

COLOUR = np.ascontiguousarray(data.astronaut()[60:188, 160:288])
GRAY = np.ascontiguousarray(COLOUR[..., 1])


def score(label, psnr, excess=0.0, ssim=0.9):
    return Score(label, None, label, 1000 * (1 + excess), 8, 1, psnr, ssim, 1, 1, excess)


@pytest.mark.parametrize("peer", PEERS.values(), ids=PEERS)
@pytest.mark.parametrize("pixels", [GRAY, COLOUR], ids=["gray", "colour"])
def test_a_peer_is_brought_to_the_size_and_scored_on_its_own_file(peer, pixels):
    trial = match_peer(pixels, peer, 2000)
    assert trial.size == pytest.approx(2000, rel=0.05)
    with Image.open(io.BytesIO(trial.data)) as image:
        assert image.format == peer.name.upper()
        assert np.array_equal(trial.decoded, image.convert("RGB" if pixels.ndim == 3 else "L"))
    assert trial.psnr > 28


@pytest.mark.parametrize("size", [1, 1234, 3000, 10**9])
def test_no_jpeg_quality_comes_nearer_to_the_size(size):
    gaps = [abs(len(JPEG.encode(GRAY, quality)) - size) for quality in JPEG.settings]
    assert abs(match_peer(GRAY, JPEG, size).size - size) == min(gaps)


def test_jpeg_takes_noise_that_overflows_pillows_usual_buffer():
    noise = 255 * np.random.default_rng(0).integers(0, 2, (512, 512, 3), np.uint8)
    assert len(JPEG.encode(noise, 94)) > 512 * 512


def test_the_other_modes_get_the_first_ones_size():
    trials = list(hold_contest(GRAY, EncodeOptions(), ["adaptive", "hybrid"], [], pytest.fail))
    assert trials[0].data == fic.encode(GRAY)
    for trial in trials:
        assert 0.9 * trials[0].size <= trial.size <= trials[0].size
        assert fic.info(trial.data).mode == trial.mode
        assert np.array_equal(trial.decoded, fic.decode(trial.data))


def test_a_peer_that_refuses_the_picture_is_left_out_with_a_warning():
    too_wide_for_webp, warnings = np.zeros((1, 16384), np.uint8), []
    trials = hold_contest(too_wide_for_webp, EncodeOptions(), [], [WEBP, JPEG], warnings.append)
    assert [trial.codec for trial in trials] == ["fic", "jpeg"]
    assert [warning.split(":")[0] for warning in warnings] == ["WebP is left out"]


@pytest.mark.parametrize(
    ("rival", "expected"),
    [
        (score("B", 28), "A wins on PSNR: 2.00 dB over B."),
        (score("B", 31, 0.05), "B wins on PSNR: 1.00 dB over A, with 5% more bytes."),
        (score("B", 28, ssim=0.95), "A wins on PSNR: 2.00 dB over B. B has the best SSIM."),
        (score("B", 30), "A and B draw on PSNR."),
        (score("B", math.inf), "B wins: its picture is exact."),
        (score("B", 28, 0.5), "A wins on PSNR: 2.00 dB over B."),
        (score("B", 31, -0.5), "B wins on PSNR: 1.00 dB over A."),
        (score("B", 31, 0.5), "No winner: no rival has a file of this size."),
        (score("B", 28, -0.5), "No winner: no rival has a file of this size."),
    ],
)
def test_nobody_wins_or_loses_by_missing_the_size(rival, expected):
    assert verdict([score("A", 30), rival]) == expected


def test_the_mean_holds_only_codecs_that_coded_every_picture():
    means = mean_scores([[score("A", 30), score("B", 20)], [score("A", 34)]])
    assert means == [score("A", 32)]
