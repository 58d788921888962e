from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw

from fic.options import MODES

IMAGES = Path(__file__).parents[2] / "images"
SIZE = WIDTH, HEIGHT = 88, 72


def crop(name, left, top, side=128):
    with Image.open(IMAGES / f"{name}.png") as image:
        return np.array(image.crop((left, top, left + side, top + side)))


def text(mode, ink):
    image = Image.new(mode, SIZE, "white")
    ImageDraw.Draw(image).text((2, 2), "Fractal image\ncompression,\n0123456789\nfic.encode()", ink)
    return np.array(image)


def synthetic_pictures():
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    random = np.random.default_rng(0)
    corners = random.integers(0, 2, (HEIGHT, WIDTH, 3)) * 255  # of the RGB cube
    pictures = {
        "fine-checks": (x + y) % 2 * 255,
        "checks": (x // 5 + y // 5) % 2 * 255,
        "stripes": x // 3 % 2 * 255,
        "diagonals": (x + y) // 7 % 2 * 255,
        "noise": random.integers(0, 256, (HEIGHT, WIDTH)),
        "flat": np.full((HEIGHT, WIDTH), 77),
        "white": np.full((HEIGHT, WIDTH), 255),
        "gradient": 2 * x + y,
        "text": text("L", "black"),
        "colour-checks": np.where(((x + y) % 2)[..., None], (255, 0, 0), (0, 0, 255)),
        "colour-noise": random.integers(0, 256, (HEIGHT, WIDTH, 3)),
        "colour-flat": np.full((HEIGHT, WIDTH, 3), (200, 30, 90)),
        "colour-gradient": np.dstack([2 * x, 3 * y, 255 - x - y]),
        "saturated": corners[y // 11, x // 11],
        "red-text": text("RGB", "red"),
    }
    return {name: pixels.astype(np.uint8) for name, pixels in pictures.items()}


PHOTOGRAPHS = {"camera": crop("camera", 180, 90), "astronaut": crop("astronaut", 160, 60)}
PICTURES = PHOTOGRAPHS | synthetic_pictures()


@pytest.fixture(params=MODES)
def mode(request):
    return request.param


@pytest.fixture
def pictures():
    """Every picture, by name."""
    return {name: pixels.copy() for name, pixels in PICTURES.items()}


@pytest.fixture(params=PICTURES)
def picture(request, pictures):
    """Each picture in turn."""
    return pictures[request.param]


@pytest.fixture(params=PHOTOGRAPHS)
def photograph(request, pictures):
    """A gray photograph, and then a colour one."""
    return pictures[request.param]


@pytest.fixture
def psnr():
    """The PSNR in dB over all channels, worked out here so as not to trust fic's own."""

    def measure(original, decoded):
        assert original.shape == decoded.shape
        error = np.mean((original.astype(float) - decoded) ** 2)
        return 10 * np.log10(255**2 / error) if error else np.inf

    return measure
