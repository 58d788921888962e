"""docs/format.md is true: fic.mjs, which was written from it, agrees with fic's decoder."""

import re
import zlib

import numpy as np
import pytest
from PIL import Image
from skimage import data as samples

import fic
from fic.bitstream.body import read_body
from fic.bitstream.container import split
from fic.limits import LABEL_LIMIT
from fic.web.priors import DECODER, decoder_with_priors
from tests.bitstream.test_alpha import PLANES
from tests.format.fuzzed import MAKERS, altered
from tests.format.made_up import made_up_file, with_header, with_made_up_alpha, with_section
from tests.format.make_golden import GOLDEN
from tests.format.test_bad_files import CAUSES, GRAY, with_byte
from tests.format.test_golden import assert_is_golden
from tests.web.node import decode_all, probe

FILES = {path.stem: path.read_bytes() for path in sorted(GOLDEN.glob("*.fic"))}
PHOTO = samples.astronaut()[40:123, 170:271]
FUZZ_PIXELS = 1 << 16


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


def assert_refused_alike(files):
    """Either decoder refuses what the other does, and the JavaScript says why in one line."""
    results = decode_all(files, maxPixels=FUZZ_PIXELS)
    for index, (data, result) in enumerate(zip(files, results, strict=True)):
        refused = isinstance(result, str)
        assert not refused or re.fullmatch(".{10,100}", result), f"file {index}"
        if not (refused and "only fic itself" in result):
            assert refused == refused_by_fic(data), f"file {index}: {result if refused else ''}"
    assert any(isinstance(result, str) for result in results)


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


def test_the_golden_files_use_all_of_version_1():
    files = [data for data in FILES.values() if split(data).header.version == 1]
    headers = [split(data).header for data in files]
    planes = [plane for file in probe("parse", files) for plane in file]
    blocks = [block for plane in planes for block in plane["blocks"]]
    alphas = [alpha for data in files if (alpha := split(data).alpha)]
    methods = {alpha[0] for alpha in alphas if len(alpha) > 1}

    def values(field, among=blocks):
        return {block[field] for block in among}

    assert len({(header.mode, header.colour) for header in headers}) == 6
    assert {header.half_chroma for header in headers if header.colour} == {False, True}
    assert any(header.has_profile for header in headers)
    assert any(len(alpha) == 1 for alpha in alphas)
    assert {method >> 3 for method in methods} == {0, 1, 2}
    assert all(any(method & bit for method in methods) for bit in (1, 2, 4))
    assert any(h.width % 2 and h.height % 2 and min(h.width, h.height) > 64 for h in headers)
    assert any(plane["ramps"] and plane["shrinkage"] for plane in planes)
    assert values("width") == values("height") == {2, 4, 8, 16, 32, 64}
    assert values("isometry", [b for b in blocks if b["width"] != b["height"]]) == set(range(8))
    assert values("contrast") == {quarters / 4 for quarters in range(-8, 9)}
    assert min(values("domainX")) == min(values("domainY")) == -128  # as far out as they go
    assert any(plane["topLevel"] > 100 for plane in planes)


def test_the_packed_priors_are_those_of_the_tables():
    assert DECODER.read_text(encoding="utf-8") == decoder_with_priors()


def test_what_the_encoder_writes_is_drawn_alike():
    settings = [{}, {"mode": "adaptive"}, {"quality": 20}, {"quality": 90}]
    pictures = PHOTO, PHOTO[..., 1]
    assert_decoders_agree([fic.encode(each, **more) for each in pictures for more in settings])


def test_random_blocks_are_drawn_alike():
    assert_decoders_agree([made_up_file(np.random.default_rng(n), tame=True) for n in range(30)])


def test_extreme_blocks_are_parsed_alike():
    files = [made_up_file(np.random.default_rng(seed)) for seed in range(30)]
    fields = ["x", "y", "width", "height", "isometry"]
    for data, planes in zip(files, probe("parse", files), strict=True):
        codes, _ = read_body(split(data).header, split(data).body)
        for code, plane in zip(codes, planes, strict=True):
            blocks = plane["blocks"]
            assert code.blocks[fields].tolist() == [tuple(map(b.get, fields)) for b in blocks]
            contrasts = [block["contrast"] for block in blocks]
            assert np.array_equal(np.sign(code.blocks["contrast"]), np.sign(contrasts))
            counts = [
                np.count_nonzero(code.levels[y : y + height, x : x + width])
                for x, y, width, height, _ in code.blocks[fields].tolist()
            ]
            assert counts == [block["count"] for block in blocks]


def test_every_deflated_alpha_of_version_1_is_read_alike():
    rng = np.random.default_rng(0)
    colours = made_up_file(rng, size=(13, 5), tame=True)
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


def test_every_truncation_and_flipped_bit_is_refused():
    data = FILES["hybrid-half-chroma"]
    files = [data[:length] for length in range(len(data))]
    files += [with_byte(data, at, byte ^ 1 << at % 8) for at, byte in enumerate(data)]
    assert all(isinstance(result, str) for result in decode_all(files))


@pytest.mark.parametrize("maker", MAKERS[:-1], ids=lambda maker: maker.__name__)
def test_the_fuzzers_files_are_refused_alike(maker, few_pixels):
    assert_refused_alike([maker(np.random.default_rng([1, index])) for index in range(60)])


def test_damaged_alpha_and_metadata_are_refused_alike(labelled, few_pixels):
    rng = np.random.default_rng(0)
    alpha = PLANES["text"][:40, :50]
    cut_out = fic.encode(np.dstack([PHOTO[:40, :50, 0], alpha]))
    assert_refused_alike(
        [
            with_section(data, name, altered(rng, getattr(split(data), name)))
            for data, name in [(cut_out, "alpha"), (labelled, "metadata")] * 60
        ]
    )
