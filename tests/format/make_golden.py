"""Add the golden files that are missing, each with a PNG of its pixels. None is ever replaced.

python -m tests.format.make_golden

Those of version 1 were written by fic 1.0, and have no recipe here.
"""

from functools import partial
from pathlib import Path

import numpy as np
from PIL import ExifTags, Image, ImageCms, ImageDraw

import fic
from fic.bitstream.body import read_body, write_body
from fic.bitstream.container import join, split
from fic.bitstream.extras import unpack_labels
from fic.model.code import GRAY_LEVEL
from fic.model.colour import halve, samples_of
from tests.format.made_up import made_up_file

GOLDEN = Path(__file__).parent / "golden"
IMAGES = Path(__file__).parents[2] / "images"
PORTRAIT = ("camera", 180, 90)
PATCH = ("astronaut", 125, 340)
FUR = ("chelsea", 135, 85)
XMP, DPI = b'<x:xmpmeta xmlns:x="adobe:ns:meta/"/>', (300, 300)

VERSION_1 = (
    *("classic-gray", "classic-colour", "adaptive-gray", "adaptive-colour"),
    *("hybrid-gray", "hybrid-gray-fine", "hybrid-full-chroma", "hybrid-half-chroma"),
    *("one-pixel", "one-column"),
    *("alpha-constant", "alpha-two-levels", "alpha-soft", "profile-and-alpha"),
    *("made-up-classic", "made-up-adaptive", "made-up-hybrid", "made-up-alpha"),
)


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
    if options.get("keep_metadata"):
        exif = Image.Exif()
        exif[ExifTags.Base.ImageDescription] = "A golden file"
        image.info.update(exif=exif.tobytes(), xmp=XMP, dpi=DPI)
    return fic.encode(image, **options)


def halved_chroma(source, size, **options):
    """Put together the luma of a crop, and the chroma of the same crop at half its size.

    Each plane is coded as a gray picture, and so with no prediction from the other planes.
    """
    name, left, top = source
    with Image.open(IMAGES / f"{name}.png") as whole:
        pixels = np.asarray(whole.crop((left, top, left + size[0], top + size[1])))
    planes = [samples_of(pixels, 0), *(halve(samples_of(pixels, index)) for index in (1, 2))]
    grays = [np.rint(plane / GRAY_LEVEL).clip(0, 255).astype(np.uint8) for plane in planes]
    files = [split(fic.encode(gray, **options)) for gray in grays]
    codes = [next(read_body(file.header, file.body)) for file in files]
    header = files[0].header._replace(colour=True, half_chroma=True)
    return join(files[0]._replace(header=header, body=write_body(header, codes)))


def screenshot(**options):
    image = Image.new("RGB", (200, 110), "white")
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, 199, 17), (30, 60, 140))
    draw.text((4, 3), "File  Edit  View", "white")
    for row, ink in enumerate(["black", "black", "red", "black", (0, 110, 40), "black"]):
        draw.text((4, 22 + 14 * row), f"{row} fic.decode(data, scale={68 * row})", ink)
    return fic.encode(image, **options)


def made_up(seed, mode, size, half_chroma=False):
    rng = np.random.default_rng(seed)
    return made_up_file(rng, mode, size, tame=True, every_tool=True, half_chroma=half_chroma)


def disc(x, y):
    return np.where(np.hypot(x - 22, y - 18) < 15, 250, 3)


def speckle(x, y):
    return (97 * x + 151 * y + 61 * x * y) % 256


def glow(x, y):
    return 300 - 9 * np.hypot(x - 30, y - 20)


_RECIPES = {
    "classic-gray": partial(encoded, PORTRAIT, (96, 96)),
    "classic-colour": partial(encoded, PATCH, (51, 45)),
    "adaptive-gray": partial(encoded, PORTRAIT, (99, 71), mode="adaptive", quality=60),
    "adaptive-colour": partial(encoded, PATCH, (48, 40), mode="adaptive", quality=90),
    "hybrid-gray": partial(encoded, PORTRAIT, (131, 97), quality=40),
    "hybrid-gray-fine": partial(encoded, PORTRAIT, (40, 40), quality=100),
    "hybrid-full-chroma": partial(encoded, PATCH, (56, 48), quality=85),
    "hybrid-half-chroma": partial(encoded, FUR, (75, 67), quality=25),  # misnamed: see MISNAMED
    "hybrid-halved-chroma": partial(halved_chroma, FUR, (75, 67), quality=50),
    "one-pixel": partial(encoded, PATCH, (1, 1)),
    "one-column": partial(encoded, PORTRAIT, (1, 70), quality=80),
    "alpha-constant": partial(encoded, PATCH, (3, 2), lambda x, y: 0 * x + 99, quality=50),
    "alpha-two-levels": partial(encoded, PORTRAIT, (45, 37), disc, mode="adaptive"),
    "alpha-soft": partial(encoded, FUR, (60, 41), glow, quality=50),
    "profile-and-alpha": partial(encoded, PATCH, (33, 30), disc, profile=True, quality=50),
    "alpha-raw": partial(encoded, PATCH, (3, 3), speckle, quality=50),
    "metadata": partial(encoded, PATCH, (20, 14), glow, True, quality=50, keep_metadata=True),
    "eye": partial(encoded, FUR, (140, 100), tune="eye"),
    "screenshot": partial(screenshot, quality=60),
    "made-up-classic": partial(made_up, 1, "classic", (33, 17)),
    "made-up-adaptive": partial(made_up, 2, "adaptive", (65, 19), half_chroma=True),
    "made-up-hybrid": partial(made_up, 3, "hybrid", (131, 70)),
    "made-up-half-chroma": partial(made_up, 4, "hybrid", (69, 133), half_chroma=True),
    "made-up-borders": partial(made_up, 5, "hybrid", (100, 90)),
}
RECIPES = {f"v2-{name}": recipe for name, recipe in _RECIPES.items()}
NAMES = (*VERSION_1, *RECIPES)
#: The `hybrid` encoder never halves chroma, so this has full chroma. A released file stays.
MISNAMED = "v2-hybrid-half-chroma"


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
