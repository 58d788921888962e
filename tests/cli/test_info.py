import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from skimage import data

import fic
from fic.cli import main
from fic.figures.partition import RANGE_EDGE
from tests.format.make_golden import GOLDEN
from tests.reference import area


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.fic").write_bytes(fic.encode(data.camera()[100:164, 200:280]))


def info(*arguments, **options):
    return CliRunner().invoke(main, ["info", *arguments], catch_exceptions=False, **options)


def test_json_holds_the_header_and_accounts_for_every_byte():
    record = json.loads(info("a.fic", "--json").stdout)
    expected = {"width": 80, "height": 64, "channels": 1, "mode": "classic", "version": 2}
    assert record.items() >= expected.items()
    assert record["bytes"] == sum(record["byte_shares"].values()) == Path("a.fic").stat().st_size
    assert 0 < record["map_share"] <= 1


def test_the_text_counts_the_blocks_by_size():
    lines = info("a.fic").stdout.splitlines()
    assert lines[0] == "a.fic: 80×64, gray"
    assert ["8x8", "80", "100.0%"] in [line.split() for line in lines]


def test_a_dash_is_standard_input():
    assert json.loads(info("-", "--json", input=Path("a.fic").read_bytes()).stdout)["width"] == 80


def test_the_picture_shows_maps_and_is_replaced_only_by_force():
    assert info("a.fic", "--picture", "p.png", "-q").stdout == ""
    with Image.open("p.png") as image:
        assert (np.asarray(image) == RANGE_EDGE).all(axis=2).any()
    assert "already exists" in info("a.fic", "--picture", "p.png").stderr
    assert info("a.fic", "--picture", "p.png", "-f").exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("missing.fic", 1), ("cut.fic --picture p.png", 1), (".", 1), ("--picture p.txt a.fic", 2)],
)
def test_bad_input_gets_one_line_that_names_the_file(arguments, status):
    Path("cut.fic").write_bytes(Path("a.fic").read_bytes()[:-1])
    result = info(*arguments.split())
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (status, "", 1)
    assert result.stderr.startswith(
        f"fic: error: {arguments.removeprefix('--picture ').split()[0]}: "
    )
    assert not list(Path().glob("p.*"))


@pytest.mark.parametrize(
    ("name", "nature"),
    [
        ("v2-classic-gray", "a fractal code"),
        ("v2-adaptive-gray", "a fractal code"),
        ("v2-hybrid-gray", "a block transform codec with intra prediction"),
    ],
)
def test_the_text_says_what_the_file_is_and_how_much_of_it_is_fractal(name, nature):
    path = GOLDEN / f"{name}.fic"
    table, is_fractal = fic.maps(path, extended=True), np.zeros(fic.decode(path).shape)
    for row in table[table["kind"] == "shrunk"]:
        is_fractal[area(row)] = 1
    text = info(str(path)).stdout
    assert nature in text and f"fractal maps cover {is_fractal.mean():.1%} of" in text
