"""`fic build`, `fic info --maps` and `--textbook`."""

import csv
import io
import json
import os
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from skimage import data
from skimage.metrics import peak_signal_noise_ratio

import fic
from fic.cli import main
from tests.format.make_golden import GOLDEN

GRAY = data.camera()[100:161, 200:275]
FILE = (GOLDEN / "v2-adaptive-colour.fic").read_bytes()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", Image.MAX_IMAGE_PIXELS)  # the command moves it
    Image.fromarray(GRAY).save("a.png")
    Path("b.fic").write_bytes(FILE)
    run("info b.fic --maps m.csv")


def run(command, status=0, stdin=None):
    result = CliRunner().invoke(main, command.split(), input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def test_the_csv_has_the_extended_rows_of_every_plane():
    header, *rows = csv.reader(io.StringIO(Path("m.csv").read_text()))
    tables = [fic.maps(FILE, plane, extended=True) for plane in range(3)]
    assert header == ["plane", *tables[0].dtype.names]
    expected = [[plane, *row] for plane, table in enumerate(tables) for row in table.tolist()]
    assert [row[:-1] for row in rows] == [list(map(str, row[:-1])) for row in expected]
    bits = [row[-1] for row in expected]
    assert [float(row[-1]) for row in rows] == pytest.approx(bits, abs=1e-4)


def test_the_csv_builds_its_file_again():
    record = json.loads(run("build m.csv --like b.fic --json").stdout)
    assert (record["output"], record["bytes"], record["mode"]) == ("m.fic", len(FILE), "adaptive")
    assert Path("m.fic").read_bytes() == FILE
    table = run("info - --maps -", stdin=FILE).stdout_bytes
    assert run("build - --like b.fic", stdin=table).stdout_bytes == FILE


def test_size_and_step_reach_the_file_and_only_force_replaces_it():
    run("build m.csv --size 47x39 --step 8 -o out/")
    tables = [fic.maps(FILE, plane) for plane in range(3)]
    assert Path("out/m.fic").read_bytes() == fic.build(tables, size=(47, 39), step=8)
    assert "already exists" in run("build m.csv -o out/", 1).stderr
    assert run("build m.csv -o out/ -f -q").output == ""


def test_an_error_names_the_table_the_row_and_its_line():
    lines = Path("m.csv").read_text().splitlines()
    lines[-1] = lines[-1].replace(",", ",=", 1)
    Path("m.csv").write_text("\n".join(["A title", "", *lines]))
    start = f"fic: error: m.csv: row {len(lines) - 2} (line {len(lines) + 2}): x must be a number"
    assert run("build m.csv", 1).stderr.startswith(start)


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--textbook", {}),
        ("--block 4 --isometries 4", {"block": 4, "isometries": 4}),
        ("--radius 0 --domain-step 4", {"radius": 0, "domain_step": 4}),
        ("--max-contrast 0", {"max_contrast": 0}),
    ],
)
def test_textbook_builds_the_search_at_the_pictures_size(flags, options):
    record = json.loads(run(f"encode a.png --json {flags}").stdout)
    file = fic.build(fic.search(GRAY, **options), size=(75, 61))
    assert Path("a.fic").read_bytes() == file
    assert record["psnr"] == pytest.approx(peak_signal_noise_ratio(GRAY, fic.decode(file)))


def test_compare_adds_a_row_for_the_textbook_and_for_each_file():
    files = [fic.build(fic.search(GRAY, block=side), size=(75, 61)) for side in (16, 4, 32)]
    Path("_fine$x^$.fic").write_bytes(files[1])
    Path("coarse.fic").write_bytes(files[2])
    command = "compare a.png --mode classic --block 16 --with _fine$x^$.fic --with ./coarse.fic"
    rows = json.loads(run(f"{command} --json --plot p.svg --sheet s.png").stdout)["results"][2:]
    assert [row["label"] for row in rows] == ["textbook", "_fine$x^$.fic", "coarse.fic"]
    for row, file in zip(rows, files, strict=True):
        assert row["bytes"] == len(file)
        assert row["psnr"] == pytest.approx(peak_signal_noise_ratio(GRAY, fic.decode(file)))
    assert "_fine$x^$.fic" in Path("p.svg").read_text()


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
@pytest.mark.parametrize(
    ("private", "command"),
    [
        ("b.fic", "info b.fic --maps out.csv --picture out.png"),
        ("b.fic", "decode b.fic -o out.png --animate out.gif --steps out.jpg"),
        ("b.fic", "build m.csv --like b.fic -o out.fic"),
        ("m.csv", "build m.csv -o out.fic"),
        ("a.png", "encode a.png --textbook -o out.fic"),
        ("a.png", "compare a.png --mode classic --sheet out.png"),
    ],
)
def test_a_private_input_gives_private_outputs(private, command):
    Path(private).chmod(0o600)
    run(command)
    modes = [path.stat().st_mode & 0o777 for path in Path().glob("out.*")]
    assert modes == [0o600] * command.count("out.")


def test_a_colour_picture_meets_the_textbook_in_gray():
    Image.fromarray(np.dstack([GRAY, GRAY[::-1], GRAY])).save("c.png")
    result = run("compare c.png --textbook --mode classic")
    assert result.stdout.startswith("c.png: 75×61, gray") and "in gray" in result.stderr


@pytest.mark.parametrize(
    ("command", "status", "cause"),
    [
        ("encode a.png --textbook --mode classic", 2, "--mode"),
        ("encode a.png --radius 9 --bpp 1", 2, "--bpp"),
        ("encode a.png --block 5", 2, "block must be"),
        ("build m.csv --size 48", 2, "WxH"),
        ("build m.csv --size 0x4", 2, "empty"),
        ("build m.csv --step -1", 2, "step must be"),
        ("build m.csv --step 2 --like b.fic", 2, "--step"),
        ("build .", 2, "folder"),
        ("build m.csv --like b.fic -o b.fic -f", 1, "would replace an input"),
        ("build m.csv --like a.png", 1, "a.png: not a fic file"),
        ("build a.png", 1, "a.png: is no table"),
        ("build gone.csv", 1, "gone.csv: no such file"),
        ("info b.fic --maps m.csv", 1, "already exists"),
        ("info b.fic --maps b.fic -f", 1, "its own input"),
        ("info b.fic --maps p.png --picture p.png", 2, "the same file"),
        ("info b.fic --maps - --json", 2, "standard output"),
        ("compare a.png --with b.fic", 1, "b.fic: is 48×40"),
        ("compare a.png --with m.csv", 1, "m.csv: not a fic file"),
        ("compare a.png m.png --with b.fic", 2, "one picture"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(command, status, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = run(command, status)
    assert cause in result.stderr and result.stderr.count("\n") == 1
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
