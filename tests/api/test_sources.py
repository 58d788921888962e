"""File objects, alpha and metadata, through the public functions."""

import io

import numpy as np
import pytest
from PIL import Image

import fic


def test_every_function_takes_a_binary_file(tmp_path, pictures):
    pixels = pictures["gradient"]
    Image.fromarray(pixels).save(tmp_path / "a.png")
    with (tmp_path / "a.png").open("rb") as file:
        data = fic.encode(file)
        seeded = fic.decode(data, iters=0, seed=file)
    assert data == fic.encode(pixels) and np.array_equal(seeded, pixels)
    assert np.array_equal(fic.decode(io.BytesIO(data)), fic.decode(data))
    assert fic.info(io.BytesIO(data)) == fic.info(data)
    assert len(list(fic.iterate(io.BytesIO(data)))) == len(list(fic.iterate(data)))


def test_a_bad_file_object_is_refused_by_its_name(tmp_path):
    (tmp_path / "a.fic").write_text("text")
    for mode, cause in ("rb", "not a fic file"), ("r", "binary mode"):
        file = (tmp_path / "a.fic").open(mode)
        with file, pytest.raises(fic.FicError, match=rf"a\.fic: .*{cause}"):
            fic.decode(file)
        with pytest.raises(fic.FicError, match=r"a\.fic: "):
            fic.info(file)  # which is closed


def disc(side, softness):
    y, x = np.mgrid[:side, :side] - side / 2
    return (255 * ((side / 3 - np.hypot(x, y)) / softness).clip(0, 1)).astype(np.uint8)


def test_hidden_colour_costs_nothing(photograph, mode):
    alpha, blank = disc(len(photograph), 1), photograph.copy()
    blank[alpha == 0] = 0
    one, other = (fic.encode(np.dstack((each, alpha)), mode=mode) for each in (photograph, blank))
    assert one == other
    assert len(one) - fic.info(one).byte_shares["alpha"] < len(fic.encode(photograph, mode=mode))


def test_hidden_colour_leaves_no_halo_at_a_soft_edge(mode):
    alpha = disc(96, 6)
    colours = np.where(alpha[..., None] > 0, (240, 200, 40), (0, 0, 255)).astype(np.uint8)
    decoded = fic.decode(fic.encode(np.dstack((colours, alpha)), mode=mode))
    assert abs(decoded[alpha > 0, :3].astype(int) - (240, 200, 40)).max() <= 3


@pytest.mark.parametrize("target", [{}, {"psnr": 40}, {"bpp": 1}])
def test_a_picture_that_is_all_hidden(pictures, target):
    noise = pictures["noise"]
    data = fic.encode(np.dstack((noise, 0 * noise)), **target)
    assert len(data) < 100 and not fic.decode(data)[..., 1].any()
