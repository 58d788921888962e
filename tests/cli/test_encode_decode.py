import importlib
import io
import json
import os
import re
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image, ImageCms

import fic
from fic.cli import main

ROWS, COLUMNS = np.mgrid[:24, :40]
PIXELS = np.dstack((ROWS * 9, COLUMNS * 6, ROWS * COLUMNS // 4)).astype(np.uint8)


@pytest.fixture(autouse=True)
def in_a_folder_with_a_picture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", Image.MAX_IMAGE_PIXELS)  # the command moves it
    Image.fromarray(PIXELS).save("a.png")
    Path("ready.fic").write_bytes(fic.encode(PIXELS))


def run(command, status=0, stdin=None):
    arguments = command.split() if isinstance(command, str) else command
    result = CliRunner().invoke(main, arguments, input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def records(result):
    return [json.loads(line, parse_constant=pytest.fail) for line in result.stdout.splitlines()]


def snapshot(folder="."):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def pixels_of(file):
    with Image.open(file) as image:
        return np.asarray(image)


def test_the_default_names_never_touch_the_original():
    original = Path("a.png").read_bytes()
    line = run("encode a.png").stdout
    size = Path("a.fic").stat().st_size
    pattern = rf"a.png -> a.fic: 40×24 classic, 2880 -> {size} bytes, .*:1, .* bpp, .* dB, .* s\n"
    assert re.fullmatch(pattern, line)
    run("decode a.fic --iters 1")
    run("decode a.fic")
    assert np.array_equal(pixels_of("a.decoded.png"), fic.decode("a.fic"))
    assert Path("a.png").read_bytes() == original


def test_options_reach_the_codec():
    run("encode a.png --mode adaptive --quality 70 --effort 2 --gray --threads 1")
    data = fic.encode(PIXELS, mode="adaptive", quality=70, effort=2, gray=True)
    assert Path("a.fic").read_bytes() == data
    run("decode a.fic --iters 1 --seed a.png --scale 1.5 --no-smooth -o b.TIF")
    expected = fic.decode(data, iters=1, seed="a.png", scale=1.5, smooth=False)
    assert np.array_equal(pixels_of("b.TIF"), expected)
    assert Path("b.TIF").read_bytes().startswith(b"II*")


def test_json_describes_the_real_file():
    (record,) = records(run("encode a.png --json"))
    size = Path("a.fic").stat().st_size
    error = np.mean((fic.decode("a.fic") - PIXELS.astype(float)) ** 2)
    assert (record["input"], record["output"], record["mode"]) == ("a.png", "a.fic", "classic")
    assert (record["bytes"], record["bpp"], record["ratio"]) == (size, size / 120, 2880 / size)
    assert record["psnr"] == pytest.approx(10 * np.log10(255**2 / error))
    (record,) = records(run("decode a.fic --json --iters 1 --scale 2"))
    assert (record["width"], record["height"], record["iterations"]) == (80, 48, 1)
    assert record["converged"] is False


def test_an_exact_picture_has_no_psnr_in_json():
    Image.new("L", (8, 8), 128).save("flat.png")
    assert records(run("encode flat.png --json"))[0]["psnr"] is None


def test_alpha_and_the_profile_come_back():
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    alpha = (ROWS * 10).astype(np.uint8)
    Image.fromarray(np.dstack((PIXELS, alpha))).save("b.png", icc_profile=profile)
    assert run("encode b.png -q").output == run("decode b.fic -q").output == ""
    with Image.open("b.decoded.png") as image:
        assert image.info["icc_profile"] == profile
        assert np.array_equal(image.getchannel("A"), alpha)
    assert run("decode b.fic -q -o b.jpg").output.startswith("fic: warning: b.fic: .jpg cannot")


def test_standard_streams_carry_the_files_alone():
    encoded = run("encode -", stdin=Path("a.png").read_bytes())
    assert encoded.stdout_bytes == Path("ready.fic").read_bytes()
    assert "bpp" in encoded.stderr
    decoded = run("decode - -o -", stdin=encoded.stdout_bytes)
    assert np.array_equal(pixels_of(io.BytesIO(decoded.stdout_bytes)), fic.decode("ready.fic"))


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("encode missing.png", 1, "missing.png: no such file"),
        ("encode empty", 1, "empty: not a picture"),
        ("encode ready.fic", 1, "ready.fic: "),
        ("encode a.png -o ready.fic", 1, "ready.fic: already exists"),
        ("encode a.png -o ./a.png -f", 1, "would replace an input"),
        ("encode a.png -o missing/a.fic", 1, "folder does not exist"),
        ("encode a.png --bpp 0.001", 1, "a.png: "),
        ("encode -", 1, "standard input: not a picture"),
        ("decode a.png", 1, "a.png: "),
        ("decode empty", 1, "empty: "),
        ("decode cut.fic", 1, "cut.fic: "),
        ("decode ready.fic -o a.png", 1, "a.png: already exists"),
        ("decode ready.fic --scale 1e6", 1, "limit"),
        ("decode ready.fic --scale 1e308", 1, "limit"),
        ("decode ready.fic --seed empty", 1, "empty: not a picture"),
        ("decode ready.fic --seed a.png -o a.png -f", 1, "would replace an input"),
        ("decode ready.fic --steps a.png", 1, "a.png: already exists"),
        ("encode", 2, "INPUT"),
        ("encode a.png --bpp 1 --psnr 30", 2, "one target"),
        ("encode a.png --quality nan", 2, "quality"),
        ("encode a.png --effort 10", 2, "effort"),
        ("encode a.png --mode best", 2, "best"),
        ("encode a.png --json -o -", 2, "standard output"),
        ("decode ready.fic --iters -1", 2, "iters"),
        ("decode ready.fic --seed grey", 2, "noise"),
        ("decode ready.fic -o b.xyz", 2, "b.xyz: the extension"),
        ("decode ready.fic --animate b.png", 2, ".gif"),
        ("decode ready.fic --steps b.png -o b.png", 2, "two outputs"),
        ("decode ready.fic cut.fic --steps b.png", 2, "one input"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(command, status, message):
    Path("empty").touch()
    Path("cut.fic").write_bytes(Path("ready.fic").read_bytes()[:-1])
    before = snapshot()
    result = run(command, status)
    (line,) = result.stderr.splitlines()
    assert line.startswith("fic: error: ") and message in line
    assert result.stdout == "" and snapshot() == before


def test_a_default_output_that_is_a_link_is_not_replaced_freely():
    Path("ready.decoded.png").symlink_to("a.png")
    run("decode ready.fic", status=1)
    assert np.array_equal(pixels_of("a.png"), PIXELS)


def test_the_pixel_limit_is_fics_and_not_pillows(monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    monkeypatch.setenv("FIC_MAX_PIXELS", "959")
    assert "FIC_MAX_PIXELS" in run("encode a.png", status=1).stderr
    monkeypatch.setenv("FIC_MAX_PIXELS", "960")
    assert run("encode a.png").stderr == ""


@pytest.mark.parametrize("name", ["[bold] 写真 v1.2", "two\nlines\x1b[2J"])
def test_any_name_is_shown_as_text_on_one_line(name):
    Path("a.png").rename(f"{name}.PNG")
    (line,) = run(["encode", f"{name}.PNG"]).stdout.splitlines()
    assert line.startswith(repr(name)[1:-1]) and Path(f"{name}.fic").exists()
    assert records(run(["decode", f"{name}.fic", "--json"]))[0]["input"] == f"{name}.fic"


def test_figures_start_from_the_seed_and_go_with_the_picture():
    run("decode ready.fic --seed white --iters 1 --animate a.gif --steps steps.png")
    with Image.open("a.gif") as animation:
        assert animation.n_frames == 2
        assert np.asarray(animation.convert("L")).min() == 255
    assert pixels_of("steps.png").shape[1] > 6 * 40 and Path("ready.decoded.png").exists()


@pytest.fixture
def photos():
    Path("photos/deep").mkdir(parents=True)
    for number, name in enumerate(["a.png", "a.bmp", "deep/b.png"]):
        Image.fromarray(PIXELS[number:]).save(f"photos/{name}")
    Path("photos/notes.txt").write_text("no picture")
    return {"a.png.fic": "a.png", "a.bmp.fic": "a.bmp", "deep/b.fic": "deep/b.png"}


def test_a_folder_goes_there_and_back_past_a_bad_file(photos):
    Path("photos/bad.jpg").write_text("damaged")
    result = run("encode photos -o out --json", status=1)
    assert snapshot("out") == {name: fic.encode(f"photos/{photos[name]}") for name in photos}
    assert [bool(record["error"]) for record in records(result)] == [False, False, True, False]
    assert "3 done, 1 failed, 1 passed over" in result.stderr
    run("decode out -o back")
    for name in photos:
        decoded = pixels_of(Path("back", name).with_suffix(".decoded.png"))
        assert np.array_equal(decoded, fic.decode(f"out/{name}"))


@pytest.mark.parametrize(
    ("command", "lost"),
    [("encode photos -o out", "out/deep/b.fic"), ("decode photos -o out", "out/a.png.decoded.png")],
)
def test_a_rerun_makes_only_what_is_missing(photos, command, lost):
    run("encode photos")
    run(command)
    before = snapshot("out")
    Path(lost).unlink()
    result = run(command)
    assert result.stdout.count("skipped") == 2 and "1 done, 2 skipped" in result.stderr
    assert snapshot("out") == before
    Path(lost).write_bytes(Path(lost).read_bytes()[:-20])
    assert f"{lost}: already exists" in run(command, status=1).stderr
    assert "3 done" in run(f"{command} -f").stderr
    assert snapshot("out") == before


def test_skipping_an_input_that_has_changed_warns(photos):
    run("encode photos -o out")
    os.utime("out/deep/b.fic", (0, 0))
    (line,) = run("encode photos -o out -q").output.splitlines()
    assert "photos/deep/b.png: is newer than out/deep/b.fic" in line


def test_a_folders_fic_files_are_no_inputs_even_with_the_plugin_loaded(photos):
    importlib.import_module("fic.pillow")
    run("encode photos")
    run("encode photos -o out")
    assert snapshot("out").keys() == photos.keys()


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        ("encode a.png -q 60", "--quality 60"),
        ("encode a.png -q 60 -o a.fic", "--quality 60"),
        ("encode -fq 72.5 a.png", "--quality 72.5"),
        ("encode . --quiet 80% -o out", "--quality 80"),
        ("encode a.png -q60", "--quality 60"),
        ("encode a.png -quality 60", "--quality"),
        ("compare a.png -q 60 --sheet s.png", "--quality 60"),
        ("decode ready.fic -q 90 -o a.jpg", "--quality is an option of fic encode"),
        ("encode a.png b.fic", "put -o before it"),
        ("decode ready.fic b.png", "put -o before it"),
        ("decode ready.fic --region 1,2,3", "X,Y,W,H"),
        ("decode ready.fic --region 1,2,3,nan", "four numbers"),
        ("decode ready.fic --region 1,2,3,4 --animate a.gif", "--region"),
    ],
)
def test_the_habits_of_other_tools_are_wrong_usage_and_write_nothing(command, advice):
    before = set(Path().iterdir())
    assert advice in run(command, 2).stderr
    assert set(Path().iterdir()) == before


def test_a_picture_may_be_called_60():
    Path("60").write_bytes(Path("a.png").read_bytes())
    run("encode a.png -q 60")
    assert Path("60.fic").read_bytes() == Path("a.fic").read_bytes()


def test_region_and_stretch_reach_the_codec():
    run("decode ready.fic --region 3,2.5,10,8 --scale 4 -o part.png")
    part = fic.decode("ready.fic", region=(3, 2.5, 10, 8), scale=4)
    assert part.shape == (32, 40, 3) and np.array_equal(Image.open("part.png"), part)
    Image.fromarray(PIXELS // 8 + 100).save("dull.png")
    run("encode dull.png --stretch")
    assert Path("dull.fic").read_bytes() == fic.encode(Path("dull.png").read_bytes(), stretch=True)
    assert np.ptp(fic.decode("dull.fic")) > 200
