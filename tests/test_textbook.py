import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image
from skimage import data
from skimage.metrics import peak_signal_noise_ratio

SCRIPT = Path(__file__).parent.parent / "docs" / "textbook.py"
PICTURE = data.camera()[100:164, 200:280]
textbook = SimpleNamespace(**runpy.run_path(SCRIPT))


def run(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True)


def test_it_prints_the_psnr_of_a_picture_with_odd_sides_and_needs_no_fic(tmp_path):
    Image.fromarray(PICTURE[:-1, :-3]).save(tmp_path / "a.png")
    result = run("-X", "importtime", SCRIPT, tmp_path / "a.png")
    means = np.asarray(Image.fromarray(PICTURE).reduce(8)).repeat(8, 0).repeat(8, 1)
    psnr, unit = result.stdout.split()
    assert (float(psnr) > peak_signal_noise_ratio(PICTURE, means) + 3, unit) == (True, "dB")
    imported = {line.split()[-1] for line in result.stderr.splitlines()}
    assert imported & {"numpy", "fic", "numba"} == {"numpy"}


def test_it_saves_the_picture_whose_psnr_it_prints(tmp_path):
    Image.fromarray(PICTURE).save(tmp_path / "a.png")
    result = run(SCRIPT, tmp_path / "a.png", tmp_path / "b.png")
    saved = np.asarray(Image.open(tmp_path / "b.png"))
    assert result.stdout == f"{peak_signal_noise_ratio(PICTURE, saved):.2f} dB\n"


def test_every_seed_leads_to_the_same_picture():
    code = textbook.encode(PICTURE.astype(float))
    dark, light = (textbook.decode(code, np.full(PICTURE.shape, level)) for level in (0.0, 255.0))
    assert np.abs(dark - light).max() <= 1


def test_the_search_finds_a_planted_map():
    picture = PICTURE.astype(float)
    planted = -0.5 * np.rot90(picture[8:24, 16:32].reshape(8, 2, 8, 2).mean(axis=(1, 3)).T) + 200
    pool = textbook.domain_pool(picture)
    ((row, contrast, offset),) = textbook.search([planted], pool)
    assert (contrast, offset) == pytest.approx((-0.5, 200))
    assert contrast * pool[row] + offset == pytest.approx(planted.ravel())


def test_a_missing_picture_gets_one_line():
    result = run(SCRIPT, "gone.png")
    assert (result.returncode, result.stderr) == (1, "gone.png: No such file or directory\n")
