import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from skimage import data

import fic
from fic.bitstream.body import read_body
from fic.bitstream.container import split
from fic.codec import compress
from fic.encoder.frame import Tuning
from fic.encoder.hybrid import frame
from fic.kernels.workers import Workers
from fic.model.code import CHROMA, COPY, INTRA, LUMA, PALETTE, SHRUNK
from fic.model.colour import pixels_of
from fic.options import MAP_KINDS, EncodeOptions
from fic.picture import Picture
from fic.picture.fidelity import psnr

PHOTO = data.astronaut()[40:190, 150:351]
KINDS = {"shrunk": {SHRUNK}, "copy": {COPY}, "intra": {INTRA}, "luma": {LUMA, CHROMA}}


def digits(text, ink="navy"):
    """Draw digits on a grid, 24 to a line."""
    image, font = (
        Image.new("RGB", (24 * 9, len(text) // 24 * 14), "white"),
        ImageFont.load_default(12),
    )
    for index, digit in enumerate(text):
        ImageDraw.Draw(image).text((index % 24 * 9, index // 24 * 14), digit, ink, font)
    return np.array(image)


TEXT = digits("".join(np.random.default_rng(0).choice(list("6809"), 24 * 10)))


def encode(pixels, alpha=None, **options):
    return compress(Picture(pixels, alpha), EncodeOptions("hybrid", **options))


def blocks_of(file):
    sections = split(file)
    return np.concatenate([code.blocks for code in read_body(sections.header, sections.body)])


def cost(pixels, file):
    """Return a file's error + λ × bits, with the λ of quality 50."""
    error = ((fic.decode(file) - pixels.astype(float)) ** 2).sum() / 3
    return error + Tuning(28, 28).lambda_ / 256 * 8 * len(file)


@pytest.mark.parametrize("tune", ["psnr", "eye"])
@pytest.mark.parametrize("pixels", [PHOTO, TEXT[:133, :203]], ids=["photo", "text"])
def test_the_decoder_draws_what_the_encoder_saw(monkeypatch, pixels, tune):
    seen, workers, under = [], Workers(1), frame.plane_under
    monkeypatch.setattr(
        frame, "plane_under", lambda *a, **k: seen.append(under(*a, **k)) or seen[-1]
    )
    encoder = frame.HybridEncoder(
        Picture(pixels), EncodeOptions("hybrid", tune=tune, effort=7), workers
    )
    for coarseness in 20, 24:  # the second keeps the first tiles
        decoded = fic.decode(encoder.refine(Tuning(coarseness, 20, 1), afresh=False), smooth=False)
        assert np.array_equal(decoded, pixels_of(seen[-3:], pixels.shape[1::-1], workers))


@pytest.mark.parametrize("pixels", [PHOTO, np.tile(TEXT, (2, 2, 1))], ids=["photo", "text"])
def test_threads_change_no_byte(pixels):
    assert len({encode(pixels, quality=50, threads=count) for count in (1, 2, 5)}) == 1


@pytest.mark.parametrize(("pixels", "kind"), [(PHOTO, "intra"), (PHOTO, "luma"), (TEXT, "copy")])
def test_a_kind_of_domain_is_used_only_if_allowed_and_then_pays(pixels, kind):
    files = [encode(pixels, quality=50, maps=maps) for maps in (MAP_KINDS, MAP_KINDS - {kind})]
    used, unused = (set(each["domain"][each["contrast"] != 0]) for each in map(blocks_of, files))
    assert KINDS[kind] <= used
    assert not KINDS[kind] & unused
    assert cost(pixels, files[0]) < 0.99 * cost(pixels, files[1])


def test_a_clean_curved_edge_can_have_shrunk_maps():
    y, x = np.mgrid[:1024, :1024]
    rings = np.where(np.hypot(x - 500, y - 530) // 170 % 2, 190, 60) + x // 32
    pixels = np.array(Image.fromarray(rings.astype(np.uint8)).reduce(4))
    pixels += np.random.default_rng(0).integers(0, 3, pixels.shape, np.uint8)
    for maps, expected in ({"shrunk"}, True), (set(), False):
        assert (
            blocks_of(encode(pixels, quality=20, maps=frozenset(maps)))["contrast"].any()
            == expected
        )


def test_a_correction_moves_the_size_and_leaves_the_first_tiles_alone():
    encoder = frame.HybridEncoder(Picture(PHOTO), EncodeOptions("hybrid"), Workers(1))
    files = [encoder.refine(Tuning(each, 20), afresh=False) for each in (20, 18, 22)]
    assert len(files[1]) > len(files[0]) > len(files[2])
    tops = [fic.decode(file)[:56] for file in files]
    assert min(psnr(tops[0], top) for top in tops[1:]) > 60


@pytest.mark.parametrize("coarseness", [12, 40])
def test_the_size_model_places_a_photograph_without_a_sketch(coarseness):
    encoder = frame.HybridEncoder(Picture(PHOTO), EncodeOptions("hybrid", effort=1), Workers(1))
    size = len(encoder.encode(Tuning(coarseness, coarseness), lambda _: None))
    assert encoder.guess_for_size(size).coarseness == pytest.approx(coarseness, rel=0.2)
    assert encoder.guess_for_size(1) is encoder.guess_for_size(1e9) is None


def test_more_effort_costs_less():
    costs = [cost(PHOTO, encode(PHOTO, quality=50, effort=effort)) for effort in (1, 3, 5, 9)]
    assert costs == sorted(costs, reverse=True)


@pytest.mark.parametrize(("side", "offset"), [(16, 0), (13, 5), (40, 7)])
def test_a_tile_map_costs_little_more_than_its_tiles(side, offset):
    random = np.random.default_rng(0)
    tiles = random.integers(0, 256, (2, side, side), np.uint8)
    pixels = np.block([[tiles[n] for n in row] for row in random.integers(0, 2, (8, 8))])
    pixels = pixels[offset:, offset:]
    plain = encode(pixels, quality=75, effort=1, maps=MAP_KINDS - {"copy"})
    assert len(encode(pixels, quality=75)) < len(plain) / 4


@pytest.mark.parametrize("dithering", ["diffused", "ordered"])
@pytest.mark.parametrize("options", [{"quality": 75}, {"bpp": 1.5}, {"psnr": 35}], ids=str)
def test_dithering_is_exact_in_under_a_bit_a_pixel(dithering, options):
    gray = PHOTO[:64, :96, 1]
    thresholds = np.tile([[32, 160], [224, 96]], (32, 48))
    is_white = (
        np.array(Image.fromarray(gray).convert("1"))
        if dithering == "diffused"
        else gray > thresholds
    )
    pixels = np.uint8(255 * is_white)
    file = encode(pixels, **options)
    assert np.array_equal(fic.decode(file), pixels)
    assert 8 * len(file) < pixels.size


def test_only_graphics_get_palettes():
    assert PALETTE in blocks_of(encode(TEXT, quality=80))["transform"]
    assert PALETTE not in blocks_of(encode(data.chelsea()[:128, :128], quality=80))["transform"]


@pytest.mark.parametrize("quality", [10, 30, 60])
@pytest.mark.parametrize("ink", ["black", "silver"])
def test_no_digit_is_copied_from_another(quality, ink):
    text = np.random.default_rng(1).choice(list("68"), 24 * 10)
    pixels = digits("".join(text), ink)[..., 0].copy()
    blocks = blocks_of(encode(pixels, quality=quality))
    padded = np.pad(pixels.astype(int), (0, 64), "edge")
    difference = np.ptp(digits("6" * 24, ink)[..., 0] - digits("8" * 24, ink)[..., 0].astype(int))
    copies = blocks[blocks["domain"] == COPY][["x", "y", "width", "height", "dx", "dy"]].tolist()
    assert sum(np.ptp(padded[y : y + h, x : x + w]) > 0 for x, y, w, h, *_ in copies) > 20
    for x, y, w, h, dx, dy in copies:
        apart = padded[y : y + h, x : x + w] - padded[y + dy : y + dy + h, x + dx : x + dx + w]
        assert abs(apart[: 140 - y, : 216 - x]).max() < difference / 2


@pytest.mark.parametrize("background", [0, 255])
@pytest.mark.parametrize("options", [{"quality": 3}, {"quality": 50}, {"tune": "eye"}], ids=str)
def test_a_pure_background_stays_pure(background, options):
    pixels = np.full((230, 270, 3), background, np.uint8)
    pixels[70:150, 75:171] = PHOTO[:80, :96]
    decoded = fic.decode(encode(pixels, **options))
    decoded[70 - 32 : 150 + 32, 75 - 32 : 171 + 32] = background
    assert (decoded == background).all()


def test_what_is_hidden_costs_next_to_nothing():
    alpha = np.zeros((256, 320), np.uint8)
    alpha[64:128, 128:192] = 255
    pixels = data.astronaut()[:256, 100:420]
    whole, alone = encode(pixels, alpha, quality=80), encode(pixels[64:128, 128:192], quality=80)
    assert len(split(whole).body) < 1.1 * len(split(alone).body)


def test_the_eye_keeps_faint_texture_and_gives_up_some_where_it_is_masked():
    random = np.random.default_rng(0)
    grass = data.grass()[:128, :128].astype(float)
    pixels = np.uint8(np.hstack([30 + grass / 8, random.permutation(grass)]))
    faint, busy = np.transpose(
        [
            [psnr(*pair) for pair in zip(np.hsplit(pixels, 2), np.hsplit(decoded, 2), strict=True)]
            for decoded in (
                fic.decode(encode(pixels, bpp=1.5, tune=each)) for each in ("psnr", "eye")
            )
        ]
    )
    assert faint[1] > faint[0] + 1
    assert busy[1] < busy[0]


@pytest.mark.parametrize(
    ("pixels", "matter"), [(PHOTO, True), (TEXT, False)], ids=["photo", "text"]
)
def test_shortcuts_are_for_photographs_alone(monkeypatch, pixels, matter):
    usual = encode(pixels, quality=50)
    monkeypatch.setitem(frame.EFFORTS, 5, frame.EFFORTS[5]._replace(shortcuts=0.0))
    assert (encode(pixels, quality=50) != usual) == matter
