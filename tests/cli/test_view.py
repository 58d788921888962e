import base64
import json
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from skimage import data

import fic
from fic.cli import main
from tests.format.made_up import with_header

PIXELS = data.astronaut()[40:104, 180:260]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.fromarray(PIXELS).save("a.png")
    Path("a.fic").write_bytes(fic.encode(PIXELS))


def view(*arguments, **options):
    return CliRunner().invoke(main, ["view", *arguments], catch_exceptions=False, **options)


def contents(page="a.html"):
    text = Path(page).read_text(encoding="utf-8")
    return json.loads(re.search('id="contents">(.*?)</script>', text)[1])


def test_a_fic_file_goes_into_a_page_beside_it():
    assert view("a.fic").stdout.startswith("a.fic -> a.html: 80×64 classic")
    assert base64.b64decode(contents()["fic"]) == Path("a.fic").read_bytes()
    assert (contents()["original"], contents()["scores"]) == ("", [])


def test_a_picture_gives_the_page_of_its_default_encode_and_its_original():
    record = json.loads(view("a.png", "--json").stdout)
    view("a.fic", "--original", "a.png", "-o", "b.html")
    assert contents() == {**contents("b.html"), "name": "a.png"}
    assert [score["label"] for score in contents()["scores"]] == ["fic", "JPEG"]
    assert record["psnr"] == contents()["scores"][0]["psnr"]
    assert record["bytes"] == Path("a.html").stat().st_size


def test_what_alpha_hides_is_neither_scored_nor_put_in_the_page():
    alpha = np.zeros(PIXELS.shape[:2], np.uint8)
    alpha[:, :40] = 255
    for name, hidden in ("b", 0), ("c", 200):
        colours = np.where(alpha[..., None], PIXELS, hidden)
        Image.fromarray(np.dstack([colours, alpha])).save(f"{name}.png")
        view(f"{name}.png")
    assert contents("b.html") == {**contents("c.html"), "name": "b.png"}


def test_a_page_of_512_pixels_square_at_high_quality_is_within_250_kb():
    Path("b.fic").write_bytes(fic.encode(data.astronaut(), quality=95, effort=1))
    view("b.fic")
    assert Path("b.html").stat().st_size <= 250_000


def test_an_existing_page_needs_force():
    Path("a.html").write_text("mine")
    assert view("a.fic").exit_code == 1
    assert Path("a.html").read_text() == "mine"
    assert view("a.fic", "-f", "-q").output == ""
    assert contents()["name"] == "a.fic"


def test_a_dash_is_standard_input_and_output():
    page = view("-", input=Path("a.fic").read_bytes()).stdout
    assert page.startswith("<!doctype html>") and page.endswith("</html>\n")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("missing.fic", 1, "missing.fic"),
        ("cut.fic", 1, "cut.fic: the file is damaged"),
        ("huge.fic", 1, "past the page's limit"),
        (".", 2, "is a folder"),
        ("a.fic --original missing.png", 1, "missing.png"),
        ("a.fic --original small.png", 1, "80×64, but the original is 9×8"),
        ("a.fic --original gray.png", 1, "the original is gray"),
        ("a.png --original a.png", 1, "its own original"),
        ("a.fic --original a.png -f -o a.png", 1, "a.png"),
    ],
)
def test_a_bad_request_gets_its_cause_and_changes_nothing(arguments, status, message):
    good = Path("a.fic").read_bytes()
    Path("cut.fic").write_bytes(good[:-1])
    Path("huge.fic").write_bytes(with_header(good, width=9000, height=9000))
    Image.fromarray(PIXELS[:8, :9]).save("small.png")
    Image.fromarray(PIXELS[..., 0]).save("gray.png")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = view(*arguments.split())
    assert result.exit_code == status and message in result.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
@pytest.mark.parametrize(
    ("at_terminal", "display", "options", "opens"),
    [
        (True, ":9", [], True),
        (True, "", [], False),
        (False, ":9", [], False),
        (True, ":9", ["-o", "b.html"], False),
    ],
)
def test_the_page_opens_only_at_a_terminal_with_a_display(at_terminal, display, options, opens):
    browser = Path("browser").resolve()
    browser.write_text('#!/bin/sh\nprintf %s "$1" > opened\n')
    browser.chmod(0o755)
    package = str(Path(fic.__file__).parents[1])
    settings = {"BROWSER": str(browser), "DISPLAY": display, "WAYLAND_DISPLAY": ""}
    screen, terminal = pty.openpty()
    subprocess.run(
        [sys.executable, "-m", "fic", "view", "a.fic", *options],
        stdout=terminal if at_terminal else subprocess.DEVNULL,
        env={**os.environ, **settings, "PYTHONPATH": package},
        check=True,
    )
    os.close(screen)
    os.close(terminal)
    opened = [path.read_text() for path in Path().glob("opened")]
    assert opened == [Path("a.html").resolve().as_uri()] * opens
