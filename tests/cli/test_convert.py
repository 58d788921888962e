"""What `fic encode` and `fic decode` keep of a picture, and what they say of the rest."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import ExifTags, Image, ImageDraw

import fic
from fic.cli import main
from tests.picture.samples import tiff

CAMERA = Path(__file__).parents[2] / "images/camera.png"
SMOOTH = Image.linear_gradient("L").resize((40, 24))


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", Image.MAX_IMAGE_PIXELS)  # the command moves it
    Path("in").mkdir()


def run(command, status=0):
    result = CliRunner().invoke(main, command.split(), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def test_a_folder_run_keeps_metadata_or_says_once_that_it_does_not():
    exif = Image.Exif()
    exif.update({ExifTags.Base.Artist: "Me", ExifTags.Base.Orientation: 6})
    for name in "ab":
        SMOOTH.save(f"in/{name}.jpg", exif=exif, xmp=b"<x/>", dpi=(300, 300))
    SMOOTH.save("in/c.png")
    said = run("encode in -o bare").stderr
    assert said.count("--keep-metadata") == 1 and "metadata of 2 files" in said
    assert "metadata" not in run("encode in -o kept --keep-metadata").stderr
    assert "metadata" not in run("encode in/a.jpg").stderr
    run("decode bare/a.fic -o bare.png")
    run("decode kept/a.fic -o kept.png")
    with Image.open("bare.png") as bare, Image.open("kept.png") as kept:
        assert bare.size == kept.size == (24, 40) and not bare.info
        assert dict(kept.getexif()) == {ExifTags.Base.Artist: "Me", ExifTags.Base.Orientation: 1}
        assert kept.info["xmp"] == b"<x/>" and round(kept.info["dpi"][0]) == 300


def test_a_fax_keeps_its_shape_unasked():
    SMOOTH.convert("1").save("fax.tif", dpi=(204, 98), compression="group4")
    run("encode fax.tif")
    run("decode fax.fic -o back.tif")
    with Image.open("back.tif") as image:
        assert image.info["dpi"] == (204, 98)


def test_a_folder_run_refuses_raw_files_and_finds_deep_tiffs_under_any_name():
    Path("in/a.nef").write_bytes(tiff(np.asarray(SMOOTH)))
    Path("in/b.cr3").write_bytes(b"unknown")
    Path("in/c.dat").write_bytes(tiff(np.zeros((4, 4, 3)), photometric="rgb"))
    assert run("encode in -o out", status=1).stderr.count("camera raw file") == 2
    assert [path.name for path in Path("out").iterdir()] == ["c.fic"]


def test_the_reported_psnr_leaves_out_hidden_colour():
    pixels = np.random.default_rng(0).integers(0, 256, (32, 32, 2), np.uint8)
    pixels[:, :20, 1] = 0
    Image.fromarray(pixels).save("a.png")
    reported = json.loads(run("encode a.png --json").stdout)["psnr"]
    errors = (fic.decode("a.fic").astype(float) - pixels)[pixels[..., 1] > 0, 0]
    assert reported == pytest.approx(10 * np.log10(255**2 / np.mean(errors**2)), abs=0.01)


@pytest.mark.parametrize("size", [(200, 40), (700, 500)], ids=["dense", "on-a-blank-page"])
def test_a_poor_result_of_the_default_mode_gets_a_warning(size):
    page = Image.new("L", size, "white")
    ImageDraw.Draw(page).text((2, 2), "The quick brown fox jumps over a lazy dog\n" * 2, "black")
    page.save("a.png")
    assert "--quality" in run("encode a.png -q").stderr
    for options in "--mode classic", "--quality 20":
        assert not run(f"encode a.png -f -q {options}").stderr


def test_a_photograph_gets_no_such_warning():
    Path("a.png").write_bytes(CAMERA.read_bytes())
    assert not run("encode a.png -q").stderr


def test_a_plain_encode_and_decode_import_nothing_heavy():
    SMOOTH.save("a.png")
    run("encode a.png")  # so that the kernels are in the cache
    environment = os.environ | {"PYTHONPATH": str(Path(fic.__file__).parents[1])}
    for arguments in ["encode", "a.png", "-f"], ["decode", "a.fic"]:
        command = [sys.executable, "-X", "importtime", "-m", "fic", *arguments]
        log = subprocess.run(command, env=environment, capture_output=True, check=True).stderr
        modules = set(log.decode().split())
        assert "fic.codec" in modules
        assert not modules & {"tifffile", "skimage", "matplotlib", "PIL.ImageCms"}
