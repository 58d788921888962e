"""Files of every version of the format must decode alike in every release."""

import hashlib

import numpy as np
import pytest
from PIL import Image

import fic
from fic.bitstream.body import read_body
from fic.bitstream.container import split
from fic.bitstream.contexts import priors
from fic.bitstream.extras import unpack_extras, unpack_labels
from fic.model import code
from fic.options import MODES
from tests.format.make_golden import DPI, GOLDEN, MISNAMED, NAMES, RECIPES, VERSION_1, XMP

#: By version, of its weights and then its rates, as little-endian arrays.
PRIORS_SHA256 = {
    1: "fd0573c3233a90e77f24fa3dac8336b55101535c37f608d1a1c0e8e743b7f81a",
    2: "00a1da9e17f98919a029d6152d35081855cbe4c8fa25b8e5b246c588e686a945",
}


def parsed(names):
    """Return some golden files' sections, their planes, and the blocks of all of those."""
    files = [split((GOLDEN / f"{name}.fic").read_bytes()) for name in names]
    planes = [plane for file in files for plane in read_body(file.header, file.body)]
    return files, planes, np.concatenate([plane.blocks for plane in planes])


@pytest.mark.parametrize("name", NAMES)
def test_a_golden_file_gives_its_pixels_alpha_and_profile(name):
    data = (GOLDEN / f"{name}.fic").read_bytes()
    assert_is_golden(name, fic.decode(data), unpack_labels(split(data))[0])


def assert_is_golden(name, pixels, profile):
    with Image.open(GOLDEN / f"{name}.png") as image:
        expected = np.asarray(image, int)
        assert pixels.shape == expected.shape
        assert np.abs(pixels - expected).max() <= 1
        assert profile == image.info.get("icc_profile")
        if image.has_transparency_data:
            assert np.array_equal(pixels[..., -1], expected[..., -1])


def alpha_levels(file):
    return len(np.unique(unpack_extras(file).alpha))


#: What a word in a golden file's name promises of its sections and its blocks.
PROMISES = {
    **{mode: lambda file, _, mode=mode: file.header.mode == mode for mode in MODES},
    "gray": lambda file, _: not file.header.colour,
    "colour": lambda file, _: file.header.colour,
    "full-chroma": lambda file, _: file.header.colour and not file.header.half_chroma,
    "half-chroma": lambda file, _: file.header.half_chroma,
    "halved-chroma": lambda file, _: file.header.half_chroma,
    "fine": lambda file, _: 8 * len(file.body) > 3 * file.header.width * file.header.height,
    "one-pixel": lambda file, _: file.header.width == file.header.height == 1,
    "one-column": lambda file, _: file.header.width == 1 < file.header.height,
    "alpha": lambda file, _: file.header.has_alpha,
    "constant": lambda file, _: alpha_levels(file) == 1,
    "two-levels": lambda file, _: alpha_levels(file) == 2,
    "soft": lambda file, _: alpha_levels(file) > 50,
    "raw": lambda file, _: len(file.alpha) == file.header.width * file.header.height,
    "profile": lambda file, _: unpack_labels(file)[0],
    "metadata": lambda file, _: all(unpack_labels(file)[1][:3]),
    "eye": lambda _, blocks: blocks["scale"].any(),
    "screenshot": lambda _, blocks: (
        (blocks["domain"] == code.COPY).any() and (blocks["transform"] == code.PALETTE).any()
    ),
    "borders": lambda _, blocks: (blocks["domain"] == code.INTRA).any(),
}


@pytest.mark.parametrize("name", NAMES)
def test_a_golden_file_has_what_its_name_says(name):
    (file,), _, blocks = parsed([name])
    words = [word for word in PROMISES if word in name]
    broken = [word for word in words if not PROMISES[word](file, blocks)]
    assert file.header.version == (2 if name.startswith("v2-") else 1)
    assert words and broken == (["half-chroma"] if name == MISNAMED else [])


def test_every_recipe_has_its_two_files_and_there_are_no_others():
    expected = {name + suffix for name in NAMES for suffix in (".fic", ".png")}
    assert {path.name for path in GOLDEN.iterdir()} == expected


@pytest.mark.parametrize(("version", "names"), [(1, VERSION_1), (2, RECIPES)], ids=["1", "2"])
def test_the_golden_files_use_all_that_the_versions_share(version, names):
    files, planes, blocks = parsed(names)
    headers, shrunk = [file.header for file in files], blocks[code.with_shrunk_domains(blocks)]

    assert {header.version for header in headers} == {version}
    assert len({(header.mode, header.colour) for header in headers}) == 2 * len(MODES)
    assert {header.half_chroma for header in headers if header.colour} == {False, True}
    assert any(file.profile for file in files)
    assert any(len(file.alpha) == 1 for file in files)
    assert any(all(side % 2 and side > 64 for side in plane.layout[:2]) for plane in planes)
    assert any(all(plane.smoothing) for plane in planes)
    assert set(blocks["width"]) == set(blocks["height"]) == {2, 4, 8, 16, 32, 64}
    assert set(shrunk["isometry"][shrunk["width"] != shrunk["height"]]) == set(range(8))
    assert set(abs(shrunk["contrast"]) // code.QUARTER) == set(range(1, 9))
    assert abs(shrunk["dx"]).max() > 512
    assert any(plane.layout.detail and abs(plane.levels).max() > 100 for plane in planes)


def test_the_golden_files_use_every_alpha_method_of_version_1():
    methods = {file.alpha[0] for file in parsed(VERSION_1)[0] if len(file.alpha) > 1}
    assert {method >> 3 for method in methods} == {0, 1, 2}
    assert all(any(method & bit for method in methods) for bit in (1, 2, 4))


def test_the_golden_files_use_every_tool_of_version_2():
    files, planes, blocks = parsed(RECIPES)
    mapped = blocks[blocks["contrast"] != 0]
    pure = np.concatenate([plane.blocks for plane in planes if not plane.layout.predicted])
    metadata = [unpack_labels(file)[1] for file in files]
    raw = {len(f.alpha) == f.header.width * f.header.height for f in files if len(f.alpha) > 1}

    assert set(mapped["domain"]) == set(range(code.CHROMA + 1))
    assert set(pure["domain"]) == {code.SHRUNK, code.LUMA, code.CHROMA}
    assert set(mapped["direction"][mapped["domain"] == code.INTRA]) == set(range(65))
    assert set(blocks["transform"]) == set(range(code.PALETTE + 1))
    assert set(blocks["extent"][blocks["transform"] == code.PALETTE] == 1) == {False, True}
    assert set(blocks["scale"]) >= set(range(-2, 3))
    assert set(blocks["sharp"]) == raw == {False, True}
    assert any(plane.settings.matrix_slope for plane in planes)
    assert any(each.exif and (each.xmp, each.dpi) == (XMP, DPI) for each in metadata)


@pytest.mark.parametrize("version", [1, 2])
def test_the_priors_never_change(version):
    """Every decoder reads these tables, and the golden files do not reach all of their rows."""
    weights, rates = priors(version)
    table = weights.astype("<i4").tobytes() + rates.astype("<u2").tobytes()
    assert hashlib.sha256(table).hexdigest() == PRIORS_SHA256[version]
