"""Add the golden files that are missing, each with a PNG of its pixels. None is ever replaced.

python -m tests.format.make_golden
"""

from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms

import fic
from fic.bitstream.container import split
from fic.bitstream.extras import unpack_labels
from tests.format.made_up import made_up_file, with_made_up_alpha

GOLDEN = Path(__file__).parent / "golden"
IMAGES = Path(__file__).parents[2] / "images"
PORTRAIT = ("camera", 180, 90)
PATCH = ("astronaut", 125, 340)
FUR = ("chelsea", 135, 85)


def encoded(source, size, alpha=None, profile=False, **options):
    """Encode a crop. `source` is a picture's name, and the crop's left and top."""
    name, left, top = source
    with Image.open(IMAGES / f"{name}.png") as whole:
        image = whole.crop((left, top, left + size[0], top + size[1]))
    image.info.clear()
    if alpha:
        y, x = np.indices(size[::-1])
        image.putalpha(Image.fromarray(alpha(x, y).clip(0, 255).astype(np.uint8)))
    if profile:
        srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB"))
        image.info["icc_profile"] = srgb.tobytes()
    return fic.encode(image, **options)


def made_up(seed, mode, size, alpha_method=None):
    rng = np.random.default_rng(seed)
    data = made_up_file(rng, mode, size, tame=True)
    return data if alpha_method is None else with_made_up_alpha(rng, data, alpha_method)


def disc(x, y):
    return np.where(np.hypot(x - 22, y - 18) < 15, 250, 3)


def glow(x, y):
    return 300 - 9 * np.hypot(x - 30, y - 20)


RECIPES = {
    "classic-gray": partial(encoded, PORTRAIT, (96, 96)),
    "classic-colour": partial(encoded, PATCH, (51, 45)),
    "adaptive-gray": partial(encoded, PORTRAIT, (99, 71), mode="adaptive", quality=60),
    "adaptive-colour": partial(encoded, PATCH, (48, 40), mode="adaptive", quality=90),
    "hybrid-gray": partial(encoded, PORTRAIT, (131, 97), quality=40),
    "hybrid-gray-fine": partial(encoded, PORTRAIT, (40, 40), quality=100),
    "hybrid-full-chroma": partial(encoded, PATCH, (56, 48), quality=85),
    "hybrid-half-chroma": partial(encoded, FUR, (75, 67), quality=25),
    "one-pixel": partial(encoded, PATCH, (1, 1)),
    "one-column": partial(encoded, PORTRAIT, (1, 70), quality=80),
    "alpha-constant": partial(encoded, PATCH, (3, 2), lambda x, y: 0 * x + 99, quality=50),
    "alpha-two-levels": partial(encoded, PORTRAIT, (45, 37), disc, mode="adaptive"),
    "alpha-soft": partial(encoded, FUR, (60, 41), glow, quality=50),
    "profile-and-alpha": partial(encoded, PATCH, (33, 30), disc, profile=True, quality=50),
    "made-up-classic": partial(made_up, 1, "classic", (33, 17)),
    "made-up-adaptive": partial(made_up, 2, "adaptive", (65, 19)),
    "made-up-hybrid": partial(made_up, 3, "hybrid", (21, 35)),
    "made-up-alpha": partial(made_up, 4, "classic", (11, 9), alpha_method=0b1011),
}


def main():
    GOLDEN.mkdir(exist_ok=True)
    for name, recipe in RECIPES.items():
        path = GOLDEN / f"{name}.fic"
        if not path.exists():
            path.write_bytes(recipe())
            print("added", path.name)
        if not path.with_suffix(".png").exists():
            profile, _ = unpack_labels(split(path.read_bytes()))
            image = Image.fromarray(fic.decode(path))
            image.save(path.with_suffix(".png"), icc_profile=profile, optimize=True)


if __name__ == "__main__":
    main()
