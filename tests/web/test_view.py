"""`fic.view`, without a browser."""

import html
import io
import os
import re
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from PIL import Image
from skimage import data as samples

import fic
from fic.cli import main
from tests.format.made_up import with_header

PIXELS = samples.astronaut()[40:88, 180:244]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.fromarray(PIXELS).save("a.png")
    Path("a.fic").write_bytes(fic.encode(PIXELS))


def saved(page):
    page.save("page.html")
    return Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("file", "original"), [("a.png", None), ("a.fic", None), ("a.fic", "a.png")]
)
def test_it_is_the_page_of_the_command(file, original):
    CliRunner().invoke(main, ["view", file, *(["--original", original] if original else [])])
    assert saved(fic.view(file, original=original)) == Path("a.html").read_text(encoding="utf-8")


def test_a_source_may_be_given_in_any_form():
    png, data = Path("a.png").read_bytes(), Path("a.fic").read_bytes()
    pages = [fic.view(each) for each in (PIXELS, Image.fromarray(PIXELS), png, io.BytesIO(png))]
    pages += [fic.view(each, original=png) for each in (data, bytearray(data), io.BytesIO(data))]
    assert set(map(saved, pages)) == {saved(fic.view(data, original=PIXELS))}


def test_a_notebook_gets_the_whole_page_in_one_sandboxed_frame():
    page = fic.view(Path("a.fic").rename('"><b {x}.fic'))
    frame = re.fullmatch('<iframe((?:\\s\\w+="[^"<]*")*)></iframe>', page._repr_html_())
    attributes = dict(re.findall('(\\w+)="([^"]*)"', frame[1]))
    assert attributes["sandbox"] == "allow-scripts allow-downloads"
    assert html.unescape(attributes["srcdoc"]) == saved(page)


def test_a_notebook_gets_512_pixels_square_at_high_quality_within_300_kb():
    page = fic.view(fic.encode(samples.astronaut(), quality=95, effort=1))
    assert len(page._repr_html_().encode()) < 300_000


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such permissions")
@pytest.mark.parametrize(("private", "is_open"), [("a.fic", False), ("a.png", False), ("", True)])
def test_a_page_is_no_more_readable_than_its_inputs(private, is_open):
    usual = os.umask(0o022)
    try:
        for name in "a.fic", "a.png":
            Path(name).chmod(0o600 if name == private else 0o644)
        CliRunner().invoke(main, ["view", "a.fic", "--original", "a.png"])
        fic.view("a.fic", original="a.png").save("b.html")
        with Path("a.fic").open("rb") as file, Image.open("a.png") as image:
            fic.view(file, original=image).save("c.html")
    finally:
        os.umask(usual)
    modes = [Path(f"{name}.html").stat().st_mode & 0o777 for name in "abc"]
    assert modes == [0o644 if is_open else 0o600] * 3


@pytest.mark.parametrize("path", ["a.fic", "a.png", "missing/a.html", "."])
def test_a_page_is_not_saved_over_its_inputs_or_into_nowhere(path):
    before = {each: each.read_bytes() for each in Path().iterdir()}
    with pytest.raises(fic.FicError, match=f"^{path}: "):
        fic.view("a.fic", original="a.png").save(path)
    assert {each: each.read_bytes() for each in Path().iterdir()} == before


@pytest.mark.parametrize(
    ("source", "original", "message"),
    [
        ("missing.fic", None, "^missing.fic: no such file"),
        ("cut.fic", None, "^cut.fic: the file is damaged"),
        ("huge.fic", None, "^huge.fic: .* past the page's limit"),
        ("a.fic", "missing.png", "^missing.png: no such file"),
        ("a.fic", PIXELS[:8, :9], "^a.fic: it is 64×48, but the original is 9×8"),
        (PIXELS, PIXELS, "its own original"),
        (3, None, "not int"),
    ],
)
def test_a_bad_request_gets_its_cause(source, original, message):
    good = Path("a.fic").read_bytes()
    Path("cut.fic").write_bytes(good[:-1])
    Path("huge.fic").write_bytes(with_header(good, width=9000, height=9000))
    with pytest.raises(fic.FicError, match=message):
        fic.view(source, original=original)
