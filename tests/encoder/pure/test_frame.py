import numpy as np
import pytest
from skimage import data

import fic
from fic.bitstream.body import read_body
from fic.bitstream.container import split
from fic.codec import compress
from fic.model.code import CHROMA, LUMA, SHRUNK
from fic.options import MAP_KINDS, EncodeOptions
from fic.picture import Picture
from tests.reference import area, noise

ASTRONAUT = data.astronaut()[60:188, 160:288]
MODES = "classic", "adaptive"


def encode(pixels, mode, alpha=None, **options):
    return compress(Picture(pixels, alpha), EncodeOptions(mode, **options))


def planes(file):
    sections = split(file)
    return [code.blocks for code in read_body(sections.header, sections.body)]


def kinds(file):
    return [set(blocks["domain"][blocks["contrast"] != 0].tolist()) for blocks in planes(file)]


def squared_error(pixels, file):
    return np.mean((fic.decode(file)[..., :3] - pixels.astype(float)) ** 2)


@pytest.mark.parametrize(
    ("mode", "maps", "expected"),
    [
        ("classic", MAP_KINDS, [{SHRUNK}] * 3),
        ("classic", {"luma"}, [set()] * 3),
        ("adaptive", MAP_KINDS, [{SHRUNK}, {SHRUNK, LUMA}, {SHRUNK, LUMA, CHROMA}]),
        ("adaptive", {"shrunk"}, [{SHRUNK}] * 3),
        ("adaptive", {"luma"}, [set(), {LUMA}, {LUMA, CHROMA}]),
        ("adaptive", set(), [set()] * 3),
    ],
)
def test_each_plane_has_the_kinds_of_domain_that_are_allowed(mode, maps, expected):
    assert kinds(encode(ASTRONAUT, mode, quality=90, maps=frozenset(maps))) == expected


@pytest.mark.parametrize("quality", [10, 90], ids=["half chroma", "full chroma"])
def test_chroma_that_follows_luma_is_smaller_and_better_with_domains_there(quality):
    sepia = np.uint8(data.camera()[90:215, 180:311, None] * [1, 0.8, 0.55])
    both, alone = (
        encode(sepia, "adaptive", quality=quality, maps=maps)
        for maps in (MAP_KINDS, frozenset({"shrunk"}))
    )
    assert len(both) < len(alone)
    assert squared_error(sepia, both) < squared_error(sepia, alone)


@pytest.mark.parametrize("background", [0, 255])
@pytest.mark.parametrize("subject", ["photograph", "saturated", "soft"])
def test_a_pure_background_stays_pure_in_the_default_mode(background, subject):
    y, x = np.mgrid[:203, :260]
    distance = np.hypot(y - 83, x - 101) - 45
    colours = {
        "photograph": data.astronaut()[:203, 120:380],
        "saturated": np.where((x > 90)[..., None], [255, 0, 0], [0, 40, 255]),
        "soft": np.where((x > 0)[..., None], [230, 140, 20], 0),  # its chroma is halved
    }[subject]
    cover = np.clip(-distance / (20 if subject == "soft" else 1), 0, 1)[..., None]
    picture = np.uint8(np.rint(cover * colours + (1 - cover) * background))
    assert (fic.decode(fic.encode(picture))[distance > 32] == background).all()


@pytest.mark.parametrize("mode", MODES)
def test_hidden_blocks_cost_next_to_nothing(mode):
    alpha = np.zeros((128, 256), np.uint8)
    alpha[:, :128] = 255
    picture = np.hstack([ASTRONAUT, np.uint8(noise((128, 128, 3)))])
    whole, alone = encode(picture, mode, alpha, quality=90), encode(ASTRONAUT, mode, quality=90)
    assert len(split(whole).body) < 1.1 * len(split(alone).body)
    luma = planes(whole)[0]
    assert all(alpha[area(block)].any() for block in luma[luma["contrast"] != 0])
    shown = np.mean((fic.decode(whole)[:, :128, :3] - ASTRONAUT.astype(float)) ** 2)
    assert shown < 1.1 * squared_error(ASTRONAUT, alone)


def test_for_the_eye_faint_texture_gets_bits_that_the_psnr_gives_to_strong_texture():
    grass = data.grass()[:128, :128] - 118.0
    picture = np.uint8(np.hstack([128 + grass / 7, (128 + grass).clip(0, 255)]))
    errors = {}
    for tune in "psnr", "eye":
        decoded = fic.decode(encode(picture, "adaptive", bpp=1.2, tune=tune))
        errors[tune] = np.square(decoded - picture.astype(float)).reshape(128, 2, 128).mean((0, 2))
    assert errors["eye"][0] < 0.8 * errors["psnr"][0]
    assert errors["eye"][1] > errors["psnr"][1]


@pytest.mark.parametrize("mode", MODES)
def test_a_large_picture_saves_memory_at_little_cost(mode, monkeypatch):
    usual = encode(ASTRONAUT, mode, quality=85)
    monkeypatch.setattr("fic.encoder.pure.frame.LARGE_PLANE", 0)
    monkeypatch.setattr("fic.encoder.pure.descent.keep_improvements", None)
    lighter = encode(ASTRONAUT, mode, quality=85)
    assert lighter != usual and len(lighter) < 1.05 * len(usual)
    assert squared_error(ASTRONAUT, lighter) < 1.1 * squared_error(ASTRONAUT, usual)
