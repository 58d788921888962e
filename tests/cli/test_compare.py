import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from skimage import data
from skimage.metrics import peak_signal_noise_ratio, structural_similarity
from ssimulacra2 import compute_ssimulacra2

import fic
from fic.cli import main

ROOT = Path(fic.__file__).parent.parent
GRAY = data.camera()[100:196, 200:296]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.fromarray(GRAY).save("a.png")


def compare(*arguments):
    return CliRunner().invoke(main, ["compare", *arguments], catch_exceptions=False)


def test_with_no_options_all_three_modes_meet_jpeg():
    rows = json.loads(compare("a.png", "--json").stdout)["results"]
    assert [(row["codec"], row["mode"]) for row in rows] == [
        ("fic", "classic"),
        ("fic", "adaptive"),
        ("fic", "hybrid"),
        ("jpeg", None),
    ]


def test_the_figures_are_those_of_the_real_file():
    record = json.loads(compare("a.png", "--bpp", "1", "--against", "webp,AVIF", "--json").stdout)
    ours, *peers = record["results"]
    file = fic.encode(GRAY, bpp=1)
    assert (record["input"], ours["bytes"]) == ("a.png", len(file))
    assert (ours["bpp"], ours["ratio"]) == (8 * len(file) / GRAY.size, GRAY.size / len(file))
    assert ours["psnr"] == pytest.approx(peak_signal_noise_ratio(GRAY, fic.decode(file)))
    assert ours["ssim"] == pytest.approx(structural_similarity(GRAY, fic.decode(file)))
    assert [(peer["codec"], peer["size_matched"]) for peer in peers] == [
        ("webp", True),
        ("avif", True),
    ]


def test_each_mode_is_held_against_each_peer_and_avifs_speed_is_named():
    Image.fromarray(GRAY[:48, :48]).save("a.png")
    arguments = "a.png", "--against", "jpeg,avif", "--plot", "p.svg", "-f"
    record = json.loads(compare(*arguments, "--json").stdout)
    assert [(rate["label"], rate["against"], rate["preset"]) for rate in record["bd_rates"]] == [
        (f"fic {mode}", *peer)
        for mode in ("classic", "adaptive", "hybrid")
        for peer in (("JPEG", None), ("AVIF", "speed 6"))
    ]
    assert [record["results"][-1][key] for key in ("label", "preset")] == ["AVIF", "speed 6"]
    for text in compare(*arguments, "--mode", "hybrid").stdout, Path("p.svg").read_text():
        assert text.count("AVIF") == text.count("AVIF speed 6") > 0


def test_for_the_eye_the_score_is_ssimulacra2_of_the_real_file():
    arguments = "a.png", "--tune", "eye", "--against", "avif,jxl"
    ours, *peers = json.loads(compare(*arguments, "--json").stdout)["results"]
    Image.fromarray(fic.decode(fic.encode(GRAY, tune="eye"))).save("decoded.png")
    assert ours["ssimulacra2"] == pytest.approx(compute_ssimulacra2("a.png", "decoded.png"))
    assert [(p["codec"], p["preset"]) for p in peers] == [("avif", "speed 6 iq"), ("jxl", None)]
    text = compare(*arguments, "--plot", "p.png", "--sheet", "s.png").stdout
    assert f"{ours['ssimulacra2']:.2f}" in text
    assert "wins on SSIMULACRA2" in text
    assert "at equal SSIMULACRA2" in text


def test_a_picture_too_small_for_ssimulacra2_is_not_given_full_marks():
    Image.fromarray(GRAY[:7]).save("a.png")
    rows = json.loads(compare("a.png", "--tune", "eye", "--json", "--plot", "p.png").stdout)
    assert [row["ssimulacra2"] for row in rows["results"]] == [None, None]


@pytest.mark.parametrize(
    ("option", "module", "package"),
    [("--tune=eye", "ssimulacra2", "ssimulacra2"), ("--against=jxl", "pillow_jxl", "jxl-plugin")],
)
def test_a_missing_package_is_named_before_any_work(monkeypatch, option, module, package):
    monkeypatch.setitem(sys.modules, module, None)
    result = compare("a.png", option)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert "'compare' extra" in result.stderr
    assert result.stderr.endswith(f"{package}\n")


def test_the_table_says_when_a_peer_cannot_reach_the_size():
    assert "* JPEG cannot get within 10% of the size" in compare("a.png", "--bpp", "0.1").stdout


def test_a_folder_gives_a_mean_and_a_bad_file_does_not_stop_it():
    Image.fromarray(data.astronaut()[:64, :48]).save("c.png")
    Path("b.png").write_text("no picture")
    Path("notes.txt").write_text("no input")
    result = compare(".", "--quality", "50")
    assert result.exit_code == 1
    assert [line.split(": ")[:3] for line in result.stderr.splitlines() if "error" in line] == [
        ["fic", "error", "b.png"]
    ]
    assert "Mean of 2 pictures" in result.stdout
    assert result.stdout.count("wins on PSNR") == 3


def test_an_exact_picture_does_not_make_the_mean_exact():
    Image.new("L", (64, 64), 128).save("flat.png")
    mean = compare(".", "--mode", "classic").stdout.split("\n\n")[-1].splitlines()
    assert mean[0] == "Mean of 2 pictures, less 1 with an exact decode and so no PSNR"
    assert mean[2].split()[2] == f"{len(fic.encode(GRAY)):,}"


def test_figures_take_any_file_name_as_text():
    name = r"$\nope$ [red] 猫.png"
    Path("a.png").rename(name)
    result = compare(name, "--mode", "hybrid", "--plot", "p.png", "--sheet", "s.jpg")
    assert (result.exit_code, "warning" in result.stderr) == (0, False)
    assert name in result.stdout
    assert "fic hybrid   against JPEG" in result.stdout
    for output, kind in ("p.png", "PNG"), ("s.jpg", "JPEG"):
        with Image.open(output) as image:
            assert image.format == kind


@pytest.mark.parametrize("shape", [(1, 1), (3, 40, 3), (40, 40)])
def test_tiny_and_flat_pictures_get_figures_and_valid_json(shape):
    Image.fromarray(np.full(shape, 128, np.uint8)).save("flat.png")
    result = compare("flat.png", "--json", "--plot", "p.svg", "--sheet", "s.png")
    assert result.exit_code == 0
    assert json.loads(result.stdout, parse_constant=pytest.fail)["results"][0]["codec"] == "fic"


def test_alpha_is_left_out_with_a_warning():
    Image.fromarray(np.dstack([GRAY, GRAY])).save("alpha.png")
    result = compare("alpha.png", "--mode", "classic", "--json")
    assert "alpha.png: alpha is left out" in result.stderr
    assert json.loads(result.stdout)["results"][0]["bytes"] == len(fic.encode(GRAY))


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("a.png --against gif", 2, "not 'gif'"),
        ("a.png --tune eye --mode classic", 2, "not classic"),
        ("a.png --bpp 1 --psnr 30", 2, "one target"),
        ("a.png --plot p.txt", 2, "p.txt: the extension"),
        ("a.png --sheet s.txt", 2, "s.txt: the extension"),
        ("a.png --plot p.png --sheet ./p.png", 2, "the same file"),
        ("a.png --sheet a.png -f", 1, "its own input"),
        ("a.png --plot empty/none/p.png", 1, "does not exist"),
        ("a.png --bpp 0.0001 --plot p.png", 1, "a.png: "),
        ("missing.png --sheet s.png", 1, "missing.png: no such file"),
        ("empty", 1, "empty: holds no pictures"),
    ],
)
def test_bad_input_gets_one_line_and_no_file(arguments, status, cause):
    Path("empty").mkdir()
    result = compare(*arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (status, "", 1)
    assert cause in result.stderr
    assert sorted(path.name for path in Path().iterdir()) == ["a.png", "empty"]


def test_matplotlib_is_not_imported_without_a_plot(tmp_path):
    arguments = ["compare", tmp_path / "a.png", "--mode", "classic", "--sheet", tmp_path / "s.png"]
    command = [sys.executable, "-X", "importtime", "-m", "fic", *arguments]
    imports = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    assert "skimage" in imports
    assert "matplotlib" not in imports


def test_effort_reaches_every_mode():
    rows = json.loads(compare("a.png", "--effort", "1", "--json").stdout)["results"]
    bpp = 8 * (rows[0]["bytes"] + 0.5) / GRAY.size
    file = fic.encode(GRAY, mode="hybrid", bpp=bpp, effort=1)
    assert rows[2]["psnr"] == pytest.approx(peak_signal_noise_ratio(GRAY, fic.decode(file)))


def test_the_colour_under_alpha_0_changes_no_figure_and_is_not_scored():
    alpha, records = np.uint8(255) * (np.indices(GRAY.shape)[1] < 50), []
    for hidden in 0, np.random.default_rng(0).integers(0, 256, GRAY.shape, np.uint8):
        Image.fromarray(np.dstack([np.where(alpha, GRAY, hidden), alpha])).save("b.png")
        Path("whole.fic").write_bytes(fic.encode(GRAY))
        arguments = "b.png --tune eye --quality 40 --with whole.fic --json"
        rows = json.loads(compare(*arguments.split()).stdout)["results"]
        records.append(
            [[row[key] for key in ("bytes", "psnr", "ssim", "ssimulacra2")] for row in rows]
        )
    assert records[0] == records[1]
    _, psnr, ssim, eye = records[0][-1]
    seen = GRAY[:, :50], fic.decode("whole.fic")[:, :50]
    assert psnr == pytest.approx(peak_signal_noise_ratio(*seen))
    assert ssim == pytest.approx(structural_similarity(*seen), abs=0.01) and eye > 0
