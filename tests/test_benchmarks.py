import numpy as np
import pytest
from PIL import Image
from skimage import data

from benchmarks import classic, compression, scale, speed, table, timing, zoom
from benchmarks.corpus import Corpus
from fic.compare.bdrate import Point


@pytest.fixture
def corpus(tmp_path):
    Image.fromarray(data.camera()[100:165, 200:297]).save(tmp_path / "crop.png")
    return Corpus([tmp_path / "crop.png"], mars=None)


def test_a_missed_target_is_marked():
    assert table.at_most("size", 2, 2, "{}").verdict == "met"
    assert table.at_most("size", 3, 2, "{}").verdict == "**missed**"
    assert table.at_least("gain", 1, 2, "{} dB") == ("gain", "1 dB", "≥ 2 dB", "**missed**")


def test_a_bd_rate_names_its_worst_picture_and_those_left_out():
    def curve(factor, psnr=30):
        return [Point(factor, psnr), Point(2 * factor, psnr + 6)]

    curves = {"a": curve(0.5), "b": curve(0.9), "c": curve(1, psnr=50)}
    row = compression.bd_row("x", {name: (c, curve(1)) for name, c in curves.items()}, -45)
    assert row.measured == "-30.0% (b -10.0%; left out with under 0.5 dB shared: c)"
    assert row.verdict == "**missed**"


def test_rows_that_cannot_be_measured_say_so(corpus):
    assert "skipped for 1 of 1 pictures: not in `kodak-gray.csv`" in classic.report(corpus)
    assert speed.report(corpus).count(speed.NO_MARS) == 2


def test_zoom_takes_a_picture_with_odd_sides(corpus):
    assert zoom.report(corpus).count("(Lanczos: ") == 3


def test_a_mosaic_is_filled_with_the_pictures_in_turn():
    pictures = [np.full((2, 3), 1, np.uint8), np.full((5, 1), 2, np.uint8)]
    assert scale.mosaic(pictures, 5, 3).tolist() == [[1, 1, 1, 2, 1]] * 2 + [[2, 1, 1, 1, 2]]


def test_a_process_is_weighed_without_its_parent():
    assert timing.peak_bytes("-c", "pass") < 50e6
    assert 100e6 < timing.peak_bytes("-c", "b'x' * 100_000_000") < 150e6
