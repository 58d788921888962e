"""fic.mjs agrees with fic's decoder."""

import base64
import re
import shutil
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from skimage import data as samples

import fic
from fic.bitstream.body import read_body
from fic.bitstream.container import split
from fic.limits import LABEL_LIMIT
from fic.web.generate import DECODER, PRIORS, decoder_text, priors_text
from tests.bitstream.test_alpha import PLANES
from tests.format.fuzzed import MAKERS, altered
from tests.format.made_up import (
    COMPRESSORS,
    made_up_file,
    with_header,
    with_made_up_alpha,
    with_section,
)
from tests.format.make_golden import GOLDEN, screenshot
from tests.format.test_bad_files import CAUSES, GRAY, with_byte
from tests.format.test_golden import assert_is_golden
from tests.web.node import decode_all, probe

FILES = {path.stem: path.read_bytes() for path in sorted(GOLDEN.glob("*.fic"))}
PHOTO = samples.astronaut()[40:123, 170:271]
EXPORTS = """ALL_SIDES blockDetail BlockTable COLOUR_AXES crc32 decode Drawing FicError
FULL_CONTRAST hasSignature Iteration layUnder LEVEL MAX_PIXELS MID_GRAY mirror Painter parse SLOPES
smooth toPixels unpackAlpha unpackLabels"""
FUZZ_PIXELS = 1 << 16
#: As fic.mjs names them, by the number of a domain.
DOMAINS = np.array(["shrunk", "copy", "border", "luma", "chroma"])


def needs_another_compressor(data):
    header, alpha = split(data).header, split(data).alpha
    return header.version == 1 and len(alpha) > 1 and alpha[0] >> 3 in (1, 2)


def refused_by_fic(data):
    try:
        fic.decode(data, iters=1, smooth=False)
    except fic.FicError:
        return True
    return False


def assert_decoders_agree(files):
    for index, (data, result) in enumerate(zip(files, decode_all(files), strict=True)):
        assert not isinstance(result, str), f"file {index}: {result}"
        expected = fic.decode(data).astype(int)
        assert result.pixels.shape == expected.shape, f"file {index}"
        assert np.abs(result.pixels - expected).max() <= 1, f"file {index}"
        if split(data).header.has_alpha:
            assert np.array_equal(result.pixels[..., -1], expected[..., -1]), f"file {index}"


def refused_alike(files):
    """Count the files that both decoders refuse. None may be refused by one alone."""
    results = decode_all(files, maxPixels=FUZZ_PIXELS)
    for index, (data, result) in enumerate(zip(files, results, strict=True)):
        refused = isinstance(result, str)
        assert not refused or re.fullmatch(".{10,100}", result), f"file {index}"
        if not (refused and "only fic itself" in result):
            assert refused == refused_by_fic(data), f"file {index}: {result if refused else ''}"
    return sum(isinstance(result, str) for result in results)


@pytest.fixture(scope="module")
def golden_results():
    return dict(zip(FILES, decode_all(FILES.values()), strict=True))


@pytest.fixture
def few_pixels(monkeypatch):
    monkeypatch.setenv("FIC_MAX_PIXELS", str(FUZZ_PIXELS))


@pytest.fixture(scope="module")
def labelled():
    image, exif = Image.fromarray(PHOTO[:16, :16]), Image.Exif()
    exif[0x010E] = "A description"
    image.info.update(dpi=(204, 98), exif=exif.tobytes(), xmp=b"<x:xmpmeta/>")
    return fic.encode(image, keep_metadata=True)


@pytest.mark.parametrize("name", FILES)
def test_a_golden_file_gives_its_pixels_alpha_and_profile(name, golden_results):
    result = golden_results[name]
    if needs_another_compressor(FILES[name]):
        assert re.search("alpha is packed with (bzip2|LZMA2), which only fic itself", result)
    else:
        assert_is_golden(name, result.pixels, result.profile)


@pytest.mark.parametrize(("path", "text"), [(PRIORS, priors_text), (DECODER, decoder_text)])
def test_the_generated_files_are_up_to_date(path, text):
    is_current = path.read_text(encoding="utf-8") == text()
    assert is_current, f"{path.name} is stale: run `python -m fic.web.generate`"


def test_the_decoder_works_alone_and_keeps_its_exports(tmp_path):
    (exports,) = probe("exports", [Path(shutil.copy(DECODER, tmp_path)).as_uri()])
    assert exports == sorted(EXPORTS.split())


def test_no_module_has_over_600_lines():
    modules = [path for path in DECODER.parent.rglob("*.mjs") if path != DECODER]
    assert max(path.read_bytes().count(b"\n") for path in modules) <= 600


def test_what_the_encoder_writes_is_drawn_alike():
    settings = [{}, {"mode": "adaptive"}, {"quality": 20}, {"quality": 90}, {"tune": "eye"}]
    files = [fic.encode(each, **more) for each in (PHOTO, PHOTO[..., 1]) for more in settings]
    assert_decoders_agree([*files, screenshot(quality=60)])


@pytest.mark.parametrize(
    "fields", [{"version": 1}, {}, {"mode": "hybrid", "every_tool": True}], ids=["1", "2", "tools"]
)
def test_random_blocks_are_drawn_alike(fields):
    rngs = map(np.random.default_rng, range(20))
    assert_decoders_agree([made_up_file(rng, tame=True, **fields) for rng in rngs])


@pytest.mark.parametrize("fields", [{"version": 1}, {"every_tool": True}], ids=["1", "2"])
def test_extreme_blocks_are_parsed_alike(fields):
    files = [made_up_file(np.random.default_rng(seed), **fields) for seed in range(20)]
    for data, planes in zip(files, probe("parse", files), strict=True):
        for ours, theirs in zip(
            read_body(split(data).header, split(data).body), planes, strict=True
        ):
            assert_parsed_alike(ours, theirs)


def assert_parsed_alike(plane, probed):
    blocks = plane.blocks
    expected = {
        name: blocks[name] for name in ("x", "y", "width", "height", "isometry", "direction")
    }
    expected["contrast"] = blocks["contrast"]
    expected["domain"] = np.where(blocks["contrast"], DOMAINS[blocks["domain"]], "none")
    if not plane.layout.predicted:
        expected["brightness"] = blocks["brightness"]
    for name, values in expected.items():
        assert [block[name] for block in probed["blocks"]] == values.tolist(), name
    if plane.layout.detail:
        levels = np.frombuffer(base64.b64decode(probed["levels"]), np.int16)
        inside = np.s_[: probed["height"], : probed["width"]]
        assert np.array_equal(levels.reshape(probed["rows"], -1)[inside], plane.levels[inside])


def test_every_deflated_alpha_of_version_1_is_read_alike():
    rng = np.random.default_rng(0)
    colours = made_up_file(rng, size=(13, 5), tame=True, version=1)
    assert_decoders_agree([with_made_up_alpha(rng, colours, method) for method in range(8)])


def test_coded_alpha_is_read_alike():
    rng = np.random.default_rng(0)
    few_levels = [rng.choice(rng.integers(256, size=n), (23, 37)) for n in (2, 3, 6)]
    rows = rng.integers(7, 9, (5, 40))[rng.integers(5, size=60)]
    planes = [*PLANES.values(), *few_levels, rows, rows[:, :1], rng.integers(256, size=(9, 9))]
    pictures = [np.dstack([np.full_like(each, 90), each]).astype(np.uint8) for each in planes]
    assert_decoders_agree([fic.encode(picture) for picture in pictures])


def test_the_resolution_is_given_with_the_pixels(labelled):
    assert [result.dpi for result in decode_all([labelled, GRAY])] == [[204, 98], None]


def test_a_bad_file_is_refused_with_its_cause():
    causes = [
        *CAUSES.values(),
        (with_header(GRAY, width=1 << 14, height=1 << 13), "past the limit of 67108864 pixels"),
        (with_header(GRAY, width=1 << 34, height=1 << 34), "past the limit"),
        (with_header(GRAY, width=1 << 26, height=1), "pixels a side"),
        (with_section(GRAY, "profile", zlib.compress(bytes(LABEL_LIMIT + 1), wbits=-15)), "ICC"),
        (with_section(GRAY, "alpha", b"\0" + zlib.compress(bytes(1 << 20), wbits=-15)), "alpha"),
    ]
    for (_, cause), result in zip(causes, decode_all(data for data, _ in causes), strict=True):
        assert cause in result


def test_a_tiny_file_gets_no_table_of_blocks_for_the_size_that_it_claims():
    claim = with_header(fic.encode(PHOTO[:16, :16], mode="adaptive"), width=8192, height=8192)
    (result,) = probe("refusal", [claim])
    assert "damaged" in result["message"]
    assert result["bytes"] < 100e6  # room for every block that one plane might have takes 600 MB


def test_every_truncation_and_flipped_bit_is_refused():
    data = FILES["hybrid-half-chroma"]
    files = [data[:length] for length in range(len(data))]
    files += [with_byte(data, at, byte ^ 1 << at % 8) for at, byte in enumerate(data)]
    assert all(isinstance(result, str) for result in decode_all(files))


@pytest.mark.parametrize("maker", MAKERS, ids=lambda maker: maker.__name__)
def test_the_fuzzers_files_are_refused_alike(maker, few_pixels):
    well_formed = maker.__name__.startswith("made_up")
    files = [maker(np.random.default_rng([1, index])) for index in range(15 if well_formed else 60)]
    assert (refused_alike(files) == 0) == well_formed


@pytest.mark.parametrize("tail", [b"", b"\0", b"\3\0", b"more" * 5000], ids=len)
def test_bytes_after_a_deflate_stream_are_damage(tail):
    deflate = COMPRESSORS[0]
    xmp = deflate(b"<x/>") + tail[:100]
    sections = [
        (GRAY, "profile", deflate(b"A profile") + tail),
        (GRAY, "alpha", b"\0" + deflate(bytes(96 * 96)) + tail),
        (
            made_up_file(np.random.default_rng(0), size=(8, 8)),
            "metadata",
            bytes([4, len(xmp)]) + xmp,
        ),
    ]
    assert refused_alike([with_section(*each) for each in sections]) == (3 if tail else 0)


def test_damaged_alpha_and_metadata_are_refused_alike(labelled, few_pixels):
    rng = np.random.default_rng(0)
    alpha = PLANES["text"][:40, :50]
    cut_out = fic.encode(np.dstack([PHOTO[:40, :50, 0], alpha]))
    assert refused_alike(
        [
            with_section(data, name, altered(rng, getattr(split(data), name)))
            for data, name in [(cut_out, "alpha"), (labelled, "metadata")] * 60
        ]
    )
