"""What the page works out about a file and its blocks, tested without a browser."""

import re

import numpy as np
import pytest

import fic
from fic.codec import decode_picture
from fic.figures import partition
from fic.model.code import CHROMA, COPY, INTRA, LUMA, SHRUNK
from fic.options import DecodeOptions
from tests.format.made_up import made_up_file
from tests.format.make_golden import GOLDEN, PATCH, encoded, screenshot
from tests.web.node import probe

#: Hybrid, with half chroma and every kind of block.
EVERY_TOOL = made_up_file(
    np.random.default_rng(0), "hybrid", (192, 128), tame=True, every_tool=True, half_chroma=True
)
LEVEL, MID_GRAY, WHITE = 16, 2048, 4080  # in samples
#: What the panel calls each isometry, and what those words mean.
TURNS = {
    "left as it is": lambda block: block,
    "mirrored left to right": np.fliplr,
    "mirrored top to bottom": np.flipud,
    "a half turn": lambda block: np.rot90(block, 2),
    "mirrored on the diagonal": np.transpose,
    "a quarter turn right": lambda block: np.rot90(block, -1),
    "a quarter turn left": np.rot90,
    "mirrored on the other diagonal": lambda block: np.rot90(block, 2).T,
}


def panels(data, plane=0):
    (result,) = probe("panels", [{"data": data, "plane": plane}])
    for panel in result:
        panel["patches"] = {name: np.array(rows, float) for name, rows in panel["patches"].items()}
        panel["captions"] = {name: f"{title}: {more}" for name, title, more in panel["captions"]}
        assert panel["captions"].keys() <= panel["patches"].keys()
    return result


@pytest.fixture(scope="module")
def planes():
    return [panels(EVERY_TOOL, plane) for plane in range(3)]


def having(plane, **fields):
    """Return the panels of some blocks, of which there must be one at least."""
    found = [panel for panel in plane if fields.items() <= panel["block"].items()]
    assert found
    return found


def whole(plane):
    """Put a plane together from the range blocks of its panels."""
    samples = np.zeros((256, 256))
    for panel in plane:
        block, patch = panel["block"], panel["patches"]["range"]
        samples[block["y"] :, block["x"] :][: block["height"], : block["width"]] = patch
    return samples


def rounds(data, counts):
    return np.array(probe("round", [{"data": data, "round": count} for count in counts]))


def test_each_round_is_the_one_that_fic_draws():
    data = (GOLDEN / "classic-colour.fic").read_bytes()
    for count, pixels in enumerate(rounds(data, range(4))):
        assert np.abs(pixels - fic.decode(data, iters=count, smooth=False).ravel()).max() <= 1


def test_chains_spread_as_they_do_in_fic():
    data = fic.encode(fic.decode(screenshot(quality=60))[..., 1], quality=60)
    expected = [fic.decode(data, iters=count, smooth=False).ravel() for count in range(1, 6)]
    assert np.abs(expected[0] - expected[-1].astype(int)).mean() > 5
    # The few shrunk maps differ: for round n, fic applies them n times to that round's base.
    assert np.mean(np.abs(rounds(data, range(1, 6)) - expected) <= 1, axis=1).min() > 0.98


def test_the_rounds_end_at_the_attractor():
    for data in EVERY_TOOL, encoded(PATCH, (48, 40), mode="adaptive", quality=90):
        assert np.abs(rounds(data, [100]) - fic.decode(data, smooth=False).ravel()).max() <= 1


def test_each_stage_of_a_shrunk_map_follows_from_the_last_as_its_caption_says():
    names = "made-up-hybrid", "made-up-adaptive", "adaptive-gray"
    everything = [
        panel for name in names for panel in panels((GOLDEN / f"{name}.fic").read_bytes())
    ]
    turns = set()
    for panel in (panel for panel in everything if panel["block"]["domain"] == "shrunk"):
        block, patches = panel["block"], panel["patches"]
        turn = panel["captions"]["turned"].removeprefix("Turned: ")
        turns.add(turn)
        height, width = patches["shrunk"].shape
        halved = patches["domain"].reshape(height, 2, width, 2).mean(axis=(1, 3))
        fitted = block["brightness"] + block["contrast"] / 128 * (patches["turned"] - halved.mean())
        assert np.allclose(patches["shrunk"], halved, atol=0.1)
        assert np.array_equal(patches["turned"], TURNS[turn](patches["shrunk"]))
        assert np.allclose(patches["fitted"], fitted, atol=0.1)
        assert np.allclose(patches["range"], fitted + patches["detail"] - MID_GRAY, atol=3)
    assert turns == TURNS.keys()


@pytest.mark.parametrize(
    ("domain", "detail", "words", "stages"),
    [
        ("none", "none", "is one flat shade, the average of the pixels that touch", "fitted"),
        ("none", "coefficients", "sum of waves", "fitted detail"),
        ("none", "palette", "short list of shades", "detail"),
        ("shrunk", "none", "larger part of the picture", "domain shrunk turned fitted"),
        ("copy", "none", "a plain copy, at the same size", "domain"),
        ("copy", "coefficients", "sum of waves", "domain detail"),
        ("border", "none", "continues the pixels", "domain fitted"),
        ("luma", "none", "(the luma) at the same place", "domain fitted"),
        ("chroma", "none", "the orange and blue", "domain fitted"),
    ],
)
def test_each_kind_of_block_is_explained(planes, domain, detail, words, stages):
    for panel in having(planes[2], domain=domain, detail=detail):
        assert words in panel["story"]
        assert list(panel["captions"]) == [*stages.split(), "range"]
        assert not any(word in str(panel["captions"]) for word in ("undefined", "NaN", "null"))


@pytest.mark.parametrize("domain", ["none", "border", "luma", "chroma"])
def test_a_predicted_block_is_its_fit_and_its_detail(planes, domain):
    for panel in having(planes[2], domain=domain, detail="coefficients"):
        fitted, detail, block = map(panel["patches"].get, ("fitted", "detail", "range"))
        assert np.allclose(block, (fitted + detail - MID_GRAY).clip(0, WHITE), atol=LEVEL)


@pytest.mark.parametrize(
    ("direction", "words"),
    [
        (0, "below left\n−135°"),
        (16, "the left\n−90°"),
        (32, "above left\n−45°"),
        (48, "above\n0°"),
        (63, "above right\n42°"),
        (64, "all sides"),
    ],
)
def test_an_intra_blocks_direction_is_named(planes, direction, words):
    panel = having(planes[0] + planes[1] + planes[2], domain="border", direction=direction)[0]
    assert panel["captions"]["fitted"] == f"Predicted: from {words}"


def test_the_reference_samples_are_the_pixels_that_touch_the_block(planes):
    plane = whole(planes[0])
    for panel in having(planes[0], domain="border", width=16, height=8):
        x, y, patch = panel["block"]["x"], panel["block"]["y"], panel["patches"]["domain"]
        assert panel["box"] == {"x": x - 1, "y": y - 1, "width": 17, "height": 9}
        assert patch.shape == (3 + 8, 3 + 16) and np.isnan(patch[3:, 3:]).all()
        if x and y:  # Shrunk maps add to their blocks later, unseen by intra prediction.
            touching = np.r_[plane[y - 1, x : x + 16], plane[y : y + 8, x - 1]]
            assert np.mean(np.r_[patch[0, 3:], patch[3:, 0]] == touching) > 0.3


def test_chroma_from_luma_takes_what_lies_under_its_block(planes):
    luma = whole(planes[0])
    for panel in having(planes[1], domain="luma"):
        x, y, width, height = (2 * panel["block"][name] for name in ("x", "y", "width", "height"))
        under = luma[y : y + height, x : min(x + width, 192)]
        assert panel["patches"]["domain"].shape == (height, width)
        assert np.array_equal(panel["patches"]["domain"][:, : under.shape[1]], under)


def test_the_first_block_shown_of_a_screenshot_is_a_copy_of_something():
    data = screenshot(quality=60)
    (block,) = probe("example", [data])
    assert block["domain"] == "copy"
    assert panels(data)[block["index"]]["patches"]["domain"].std() > 20 * LEVEL


def test_the_decoder_counts_its_rounds_as_fic_does():
    smooth_ramp = np.add.outer(np.arange(90), np.arange(100)).astype(np.uint8)
    files = [fic.encode(smooth_ramp, quality=60), (GOLDEN / "classic-gray.fic").read_bytes()]
    assert "shrunk" not in fic.maps(files[0], extended=True)["kind"]
    hybrid, classic = probe("decoderRounds", files)
    assert hybrid == 1
    assert classic == pytest.approx(decode_picture(files[1], DecodeOptions()).iterations, abs=3)


@pytest.mark.parametrize(
    ("mode", "version", "words"),
    [
        ("classic", 2, "classic file is a fractal code"),
        ("adaptive", 2, "adaptive file is a fractal code"),
        ("hybrid", 2, "block transform code, with intra prediction, block copy, chroma from luma"),
        ("hybrid", 1, "adds transform coefficients to fractal maps"),
    ],
)
def test_a_file_is_called_what_it_is(mode, version, words):
    data = made_up_file(np.random.default_rng(0), mode, (192, 128), tame=True, version=version)
    (lede,), table = probe("lede", [data]), fic.maps(data, extended=True)
    share = (table["width"] * table["height"])[table["kind"] == "shrunk"].sum() / (192 * 128)
    assert words in lede
    assert ("made of itself" in lede) == (mode != "hybrid")
    assert float(re.search(r"they cover (\d+)%", lede)[1]) == pytest.approx(100 * share, abs=0.5)


def test_the_tints_are_those_of_fic_info():
    kinds = {"shrunk": SHRUNK, "copy": COPY, "border": INTRA, "luma": LUMA, "chroma": CHROMA}
    kinds["palette"] = partition.FLAT_COLOURS
    tints = {
        name: [*partition.KINDS[kind][0], partition.TINT_OPACITY] for name, kind in kinds.items()
    }
    assert probe("tints", [None]) == [{**tints, "none": [0, 0, 0, 0]}]


def test_the_verdict_names_the_nearer_codec_only_at_equal_sizes():
    ours = {"label": "fic", "bytes": 1000, "psnr": 30}
    rivals = {
        "fic is 2.0 dB nearer": (1020, 28),
        "JPEG is 0.5 dB nearer": (990, 30.5),
        "JPEG is nearer": (1000, None),
        "equally near": (1000, 30.01),
        "its nearest is larger": (1500, 35),
    }
    cases = [[ours, {"label": "JPEG", "bytes": b, "psnr": psnr}] for b, psnr in rivals.values()]
    for words, verdict in zip(rivals, probe("verdict", cases), strict=True):
        assert words in verdict
