import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from skimage import data

from benchmarks import (
    attractor,
    bdrates,
    classic,
    compression,
    curves,
    ifs_recovery,
    maps,
    scale,
    speed,
    table,
    timing,
    zoom,
)
from benchmarks.__main__ import main
from benchmarks.cache import Cache
from benchmarks.corpus import Corpus, Folder
from benchmarks.mosaic import mosaic
from fic.compare.bdrate import Point
from fic.compare.metrics import PSNR
from fic.compare.peers import JPEG, avif
from fic.ifs import IFS, AffineMap, preset
from fic.options import MAP_KINDS


@pytest.fixture
def corpus(tmp_path, monkeypatch):
    monkeypatch.setattr(timing, "MOST_RUNS", 1)
    (tmp_path / "crops").mkdir()
    Image.fromarray(data.astronaut()[100:165, 200:297]).save(tmp_path / "crops" / "crop.png")
    folder = Folder(tmp_path / "crops")
    return Corpus(folder, folder, folder, Cache(tmp_path / "cache"))


class Scaled:
    """A codec that needs so many times the bytes of another."""

    def __init__(self, factor):
        self.factor = factor

    def settings(self, sample):
        return 1, 2

    def point(self, sample, setting, metric):
        return Point(self.factor * setting, 24 + 6 * setting)


def test_a_comparison_is_negative_if_fic_needs_fewer_bytes(corpus):
    comparison = bdrates.Comparison(("x",), corpus.kodak.gray, Scaled(0.75), Scaled(1))
    assert comparison.row() == ("x", "−25.0%", "−25.0%, crop")


def test_a_bd_rate_names_its_worst_picture_and_those_left_out():
    mean, worst = bdrates.summary({"a": -50, "b": -10, "c": None}, PSNR)
    assert (mean, worst) == ("−30.0% (without c: the curves share under 0.5 dB)", "−10.0%, b")


def test_the_cache_spares_a_peer_only_the_very_same_work(corpus, monkeypatch):
    def curve(peer, samples=corpus.kodak.gray):
        return bdrates.curves(curves.Pillow(peer, corpus.cache), samples, PSNR)[samples[0]]

    fast, slow = (avif(speed)._replace(curve=(50,)) for speed in (9, 6))
    first = curve(fast)
    assert first not in (curve(slow), curve(fast, corpus.kodak.colour))
    monkeypatch.setattr(curves, "measure_peer", None)
    assert curve(fast) == first


def test_a_peer_is_brought_near_a_size(corpus):
    pixels = corpus.kodak.gray[0].pixels
    assert curves.setting_near(JPEG, pixels, len(JPEG.encode(pixels, 80)), corpus.cache) == 80


def test_rows_that_cannot_be_measured_say_so(corpus):
    assert "skipped: none of the pictures is in `kodak-gray.csv`" in classic.report(corpus)
    speed_report = speed.report(corpus)
    assert [speed_report.count(table.skipped(each)) for each in ("--mars", "--release")] == [4, 5]
    rows = {each.labels[2]: each for each in compression.comparisons(corpus)}
    assert table.skipped("--release") in attractor.report(corpus)
    assert rows["FIASCO"].row()[3].startswith("skipped")


def test_every_figure_of_avif_names_its_speed(corpus):
    labels = [each.labels[2] for each in compression.comparisons(corpus)]
    labels += [theirs for _, theirs in speed.PAIRS]
    speeds = {label.split()[2] for label in labels if label.startswith("AVIF")}
    assert speeds == {"3", "6"}


def test_each_tool_has_a_row_in_each_set(corpus):
    report = maps.report(corpus)
    assert all(report.count(f"| {maps.TOOLS[kind]} |") == 2 for kind in MAP_KINDS)


def test_zoom_takes_a_picture_with_odd_sides(corpus):
    assert zoom.report(corpus).count("(Lanczos: ") == 3


def test_a_mosaic_takes_the_pictures_in_turn_and_flips_their_repeats():
    pictures = [np.array([[1, 2], [3, 4]], np.uint8), np.full((5, 1), 9, np.uint8)]
    assert mosaic(pictures, 5, 3).tolist() == [[1, 2, 9, 2, 1], [3, 4, 9, 4, 3], [9, 3, 4, 9, 4]]


@pytest.mark.parametrize(("many", "share"), [(5, 0), (6, 0.2), (10, 1)])
def test_the_serial_share_follows_amdahls_law(many, share):
    assert scale.serial_share(10, many, threads=2) == pytest.approx(share)


def test_a_fit_that_covers_only_part_of_the_drawing_is_no_recovery(monkeypatch):
    side = ifs_recovery.drawing(preset("square")).max()
    corners = [(0, 0), (side / 2, 0), (0, side / 2), (side / 2, side / 2)]
    quarters = [AffineMap(0.5, 0, 0, 0.5, *corner) for corner in corners]
    fits = iter([IFS(quarters), IFS(quarters[:3])])
    monkeypatch.setattr(ifs_recovery, "fit", lambda *_, rng: next(fits))
    whole, part = (ifs_recovery.gap_after_fit(preset("square")) for _ in range(2))
    assert whole <= ifs_recovery.TOLERANCE < part


def test_times_have_three_digits():
    assert table.time_ratio(0.1, 3) == "0.0333× (100 ms against 3.00 s)"


def test_a_process_is_weighed_without_its_parent():
    assert timing.peak_bytes("-c", "pass") < 50e6
    assert 100e6 < timing.peak_bytes("-c", "b'x' * 100_000_000") < 150e6


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--only", "there is no section"),
        ("--screens", "holds no pictures"),
        ("--mars", "holds no encmars"),
        ("--release", "is no checkout of fic 2.0"),
    ],
)
def test_a_bad_argument_is_named_before_any_work(tmp_path, option, message):
    result = CliRunner().invoke(main, [option, str(tmp_path)])
    assert result.exit_code != 0
    assert message in result.stderr
    assert not result.stdout
