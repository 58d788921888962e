"""What the page works out about a file and its blocks, tested without a browser."""

import numpy as np
import pytest

import fic
from tests.format.make_golden import GOLDEN
from tests.web.node import probe

COLOUR = (GOLDEN / "hybrid-half-chroma.fic").read_bytes()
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


def panels(data, plane=0, **changes):
    (result,) = probe("panels", [{"data": data, "plane": plane, "changes": changes}])
    for panel in result:
        panel["patches"] = {name: np.array(rows, float) for name, rows in panel["patches"].items()}
        panel["captions"] = {name: f"{title}: {more}" for name, title, more in panel["captions"]}
        assert panel["captions"].keys() <= panel["patches"].keys()
    return result


def test_each_round_is_the_one_that_fic_draws():
    data = (GOLDEN / "classic-colour.fic").read_bytes()
    results = probe("round", [{"data": data, "round": count} for count in range(4)])
    for count, pixels in enumerate(results):
        assert np.abs(pixels - fic.decode(data, iters=count, smooth=False).ravel()).max() <= 1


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
        fitted = block["brightness"] + block["contrast"] * (patches["turned"] - halved.mean())
        assert np.allclose(patches["shrunk"], halved, atol=0.01)
        assert np.array_equal(patches["turned"], TURNS[turn](patches["shrunk"]))
        assert np.allclose(patches["fitted"], fitted, atol=0.01)
        assert np.allclose(patches["range"], fitted + patches["detail"] - 128, atol=0.2)
    assert turns == TURNS.keys()


@pytest.mark.parametrize(
    ("changes", "words", "stages"),
    [
        ({"domain": "none"}, "is one flat shade.", "fitted"),
        ({"domain": "none", "brightness": None}, "average of the pixels that touch", "fitted"),
        ({"domain": "copy"}, "a plain copy, at the same size", "domain"),
        ({"domain": "border", "direction": -90}, "from the left", "domain fitted"),
        ({"domain": "border", "direction": -135}, "from below left", "domain fitted"),
        ({"domain": "border", "direction": 42.2}, "from above right", "domain fitted"),
        ({"domain": "border", "direction": None}, "from all sides", "domain fitted"),
        (
            {"domain": "luma", "contrast": -0.5},
            "(the luma) at the same place, inv",
            "domain fitted",
        ),
        ({"domain": "chroma", "contrast": 0.5}, "the orange and blue", "domain fitted"),
        ({"domain": "none", "detail": "coefficients"}, "sum of waves", "fitted detail"),
        ({"domain": "copy", "detail": "pixels"}, "pixel by pixel", "domain detail"),
        ({"domain": "none", "detail": "palette"}, "short list of shades", "detail"),
    ],
)
def test_each_kind_of_block_is_explained(changes, words, stages):
    panel = panels(COLOUR, 2, **{"detail": "none", **changes})[-1]
    assert words in panel["story"]
    assert list(panel["captions"]) == [*stages.split(), "range"]
    assert not any(word in str(panel["captions"]) for word in ("undefined", "NaN", "null"))


def test_a_border_shows_only_the_pixels_that_touch_its_block():
    panel = panels((GOLDEN / "classic-gray.fic").read_bytes(), domain="border")[-1]
    shown = ~np.isnan(panel["patches"]["domain"])
    assert panel["box"] == {"x": 87, "y": 87, "width": 9, "height": 9}
    assert shown[0].all() and shown[:, 0].all() and shown.sum() == 17


def test_a_luma_domain_is_what_lies_under_its_block():
    under = panels(COLOUR, 1, domain="luma")[0]
    luma = panels(COLOUR)[0]["patches"]["range"]
    block, domain = under["block"], under["patches"]["domain"]
    assert domain.shape == (2 * block["height"], 2 * block["width"])
    assert np.allclose(domain[:4, :4], luma[:4, :4], atol=0.1)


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
