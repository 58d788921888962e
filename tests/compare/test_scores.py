import math

import pytest

from fic.compare.metrics import SSIMULACRA2
from fic.compare.scores import Score, mean_scores, verdict


def score(label, psnr, excess=0.0, ssim=0.9, eye=50):
    return Score(label, None, label, 1000 * (1 + excess), 8, 1, psnr, ssim, eye, 1, 1, excess)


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


def test_for_the_eye_ssimulacra2_decides_where_there_is_one():
    table = [score("A", 30, eye=60), score("B", 28, eye=63.5)]
    assert verdict(table, SSIMULACRA2) == "B wins on SSIMULACRA2: 3.50 points over A."
    tiny = [row._replace(ssimulacra2=math.nan) for row in table]
    assert verdict(tiny, SSIMULACRA2) == "A wins on PSNR: 2.00 dB over B."


def test_the_mean_holds_only_codecs_that_coded_every_picture():
    means = mean_scores([[score("A", 30), score("B", 20)], [score("A", 34)]])
    assert means == [score("A", 32)]
