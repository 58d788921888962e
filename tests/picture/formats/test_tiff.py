import itertools
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageOps

from fic.errors import FicError
from fic.picture.formats.tiff import strips
from fic.picture.read import load
from tests.picture.samples import assert_near, every_source, read, retagged, saved, tiff

pytestmark = pytest.mark.filterwarnings("ignore::fic.errors.FicWarning")

LEVELS = np.random.default_rng(0).integers(0, 256, (20, 36, 5), np.uint8)
LEVELS[0, 0], LEVELS[0, 1] = 0, 255
GRAY, RGB, ALPHA = LEVELS[..., 0], LEVELS[..., :3], LEVELS[..., 4]
TYPES = ["u1", "u2", "u4", "u8", "i2", "i4", "f2", "f4", "f8"]
LAYOUTS = [{}, {"byteorder": ">"}, {"bigtiff": True, "compression": "zlib", "tile": (16, 16)}]


def deep(levels, dtype):
    """Stretch 0–255 over all of a type's range from 0, or over 0–1 for floats."""
    if np.dtype(dtype).kind == "f":
        return (levels / 255).astype(dtype)
    return levels.astype(dtype) * np.dtype(dtype).type(np.iinfo(dtype).max // 255)


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_every_type_and_layout_of_gray_and_rgb(dtype, channels):
    levels = np.squeeze(LEVELS[..., :channels])
    kinds = ["rgb"] if channels > 2 else ["minisblack", "miniswhite"]
    orders = ["contig", "separate"] if channels > 1 else [None]
    extras = ["unassalpha"] * (1 - channels % 2)
    for kind, order, layout in itertools.product(kinds, orders, LAYOUTS):
        stored = np.atleast_3d(levels.copy())
        stored[..., 0] ^= 255 * (kind == "miniswhite")
        samples = deep(np.squeeze(np.moveaxis(stored, 2, 0 if order == "separate" else 2)), dtype)
        data = tiff(samples, photometric=kind, planarconfig=order, extrasamples=extras, **layout)
        picture, messages = read(data)
        assert_near(picture.to_array(), levels)
        assert len(messages) == (dtype != "u1")


@pytest.mark.parametrize("dtype", ["i1", "i2", "i4"])
def test_signed_samples_over_their_whole_range(dtype):
    low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
    assert_near(read(tiff((low + GRAY / 255 * (high - low)).astype(dtype)))[0].pixels, GRAY)


@pytest.mark.parametrize(
    ("samples", "expected"),
    [([-1000, 0, 4000], [0, 51, 255]), ([-5, -4], [0, 51]), ([3, 200], [3, 200])],
)
def test_signed_samples_that_fill_little_of_their_range(samples, expected):
    assert read(tiff(np.array([samples], np.int16)))[0].pixels.tolist() == [expected]


@pytest.mark.parametrize("compression", ["tiff_lzw", "packbits", "tiff_adobe_deflate"])
@pytest.mark.parametrize(("dtype", "predictor"), [("u2", 1), ("u2", 2), ("f4", 1), ("f4", 3)])
def test_compressions_and_predictors_that_tifffile_lacks(compression, dtype, predictor):
    tags = {} if compression == "packbits" else {317: predictor}
    image = Image.fromarray(deep(GRAY, dtype))
    data = saved(image, "TIFF", compression=compression, tiffinfo=tags, strip_size=500)
    assert_near(read(data)[0].pixels, GRAY)


def test_lzw_in_colour_is_held_to_the_limit_of_pixels_and_not_of_bytes(monkeypatch):
    as_bytes = Image.fromarray(deep(RGB, "<u2").view(np.uint8).reshape(20, -1))
    data = saved(as_bytes, "TIFF", compression="tiff_lzw", tiffinfo={277: 1})
    data = retagged(
        data, ImageWidth=36, BitsPerSample=(16,) * 3, SamplesPerPixel=3, PhotometricInterpretation=2
    )
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", GRAY.size)
    assert_near(read(data)[0].pixels, RGB)


def test_packed_12_bit_samples():
    data = tiff(np.array([[0x00, 0x08, 0x00, 0xFF, 0xF4, 0x00]], np.uint8))
    picture, _ = read(retagged(data, ImageWidth=4, BitsPerSample=12))
    assert picture.pixels.tolist() == [[0, 128, 255, 64]]


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4"])
def test_cmyk_with_alpha(dtype):
    picture, _ = read(tiff(deep(LEVELS, dtype), photometric="separated", extrasamples=[2]))
    inks = Image.frombytes("CMYK", (36, 20), LEVELS[..., :4].tobytes())
    assert_near(picture.to_array(), np.dstack((inks.convert("RGB"), ALPHA)))


@pytest.mark.parametrize("dtype", ["u1", "u2", "f4"])
def test_premultiplied_alpha_is_undone(dtype):
    samples = deep(np.array([[[40, 20, 0, 51], [0, 0, 0, 0]]], np.uint8), dtype)
    picture, _ = read(tiff(samples, photometric="rgb", extrasamples=["assocalpha"]))
    assert_near(picture.to_array(), [[[200, 100, 0, 51], [0, 0, 0, 0]]])


@pytest.mark.parametrize("dtype", ["u1", "u2"])
@pytest.mark.parametrize("bands", [4, 5])
def test_bands_that_are_not_alpha_are_left_out_with_a_warning(dtype, bands):
    samples = deep(LEVELS[..., :bands], dtype)
    picture, messages = read(tiff(samples, photometric="rgb", extrasamples=[0] * (bands - 3)))
    assert_near(picture.to_array(), RGB)
    assert f"first 3 of {bands} bands" in messages[0]


def test_a_palette_of_16_bits():
    colours = np.random.default_rng(1).integers(0, 256, (3, 1 << 16), np.uint16)
    indices = deep(GRAY, "u2")
    picture, _ = read(tiff(indices, photometric="palette", colormap=colours * 257))
    assert np.array_equal(picture.pixels, colours.T[indices])


@pytest.mark.parametrize("kind", ["minisblack", "miniswhite", "rgb"])
@pytest.mark.parametrize("top", [1023, 4095, 16383])
def test_max_sample_value_is_white(kind, top):
    levels = (RGB if kind == "rgb" else GRAY) // 2
    count = levels[0, 0].size
    tags = [(281, "H", count, (top,) * count)]
    data = tiff(np.rint(levels / 255 * top).astype("u2"), photometric=kind, extratags=tags)
    assert_near(read(data)[0].pixels, 255 - levels if kind == "miniswhite" else levels)


def test_a_max_sample_value_that_the_samples_pass_is_ignored():
    assert_near(read(tiff(deep(GRAY, "u2"), extratags=[(281, "H", 1, 255)]))[0].pixels, GRAY)


@pytest.mark.parametrize(
    ("dtype", "hole", "text"),
    [
        ("f4", -9999, "-9999"),
        ("f4", np.finfo("f4").min, "-3.40282e+38"),
        ("f8", 1e20, "1e20"),
        ("f4", np.nan, "nan"),
        ("i2", -32768, "-32768"),
        ("u2", 65534, "65534"),
    ],
)
def test_no_data_is_black_and_leaves_the_range_alone(dtype, hole, text):
    samples, expected = deep(GRAY, dtype), GRAY.copy()
    samples[5:9], expected[5:9] = hole, 0
    assert_near(read(tiff(samples, extratags=[(42113, "s", 0, text)]))[0].pixels, expected)


@pytest.mark.parametrize("dtype", ["u1", "u2"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_turns_the_pixels_and_the_resolution(tmp_path, dtype, orientation):
    tags = [(274, "H", 1, orientation)]
    data = tiff(deep(GRAY, dtype), extratags=tags, resolution=(200, 100))
    expected = Image.fromarray(GRAY)
    expected.getexif()[274] = orientation
    for source in every_source(tmp_path / "a.tif", data):
        picture = load(source)
        assert np.array_equal(picture.pixels, ImageOps.exif_transpose(expected))
        assert picture.metadata.dpi == ((200, 100) if orientation < 5 else (100, 200))


def test_a_pillow_image_of_a_file_that_pillow_misreads(tmp_path):
    data = tiff(deep(255 - GRAY, "u2"), photometric="miniswhite")
    for source in every_source(tmp_path / "a.tif", data):
        assert np.array_equal(load(source).pixels, GRAY)


def test_pixels_that_the_caller_changed_are_kept(tmp_path):
    (tmp_path / "a.tif").write_bytes(tiff(deep(GRAY, "f4")))
    with Image.open(tmp_path / "a.tif") as image:
        image.paste(1.0, (0, 0, 36, 20))
        assert (load(image).pixels == 255).all()


@pytest.mark.parametrize("dtype", ["u1", "u2"])
@pytest.mark.parametrize("place", ["before", "after", "above"])
def test_a_reduced_page_is_never_the_picture_nor_a_frame(tmp_path, dtype, place):
    whole, small = deep(GRAY, dtype), deep(GRAY[::4, ::4], dtype)
    data = {
        "before": tiff(small, (whole, {}), subfiletype=1),
        "after": tiff(whole, (small, {"subfiletype": 1})),
        "above": tiff(small, (whole, {}), subfiletype=1, subifds=1),
    }[place]
    assert not any("frames" in message for message in read(data)[1])
    for source in every_source(tmp_path / "a.tif", data):
        assert np.array_equal(load(source).pixels, GRAY)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (tiff(GRAY, subfiletype=1), "only a reduced preview"),
        (tiff(GRAY.astype(np.complex64)), "complex samples"),
        (retagged(tiff(deep(GRAY, "u2")), Compression=34712), "compression JPEG2000"),
        (retagged(tiff(GRAY), Compression=34887), "compression LERC"),
        (retagged(tiff(deep(GRAY, "u2")), PhotometricInterpretation=32844), "LOGL colours"),
        (tiff(deep(GRAY, "u2"))[:-100], "cut short"),
        (tiff(GRAY)[:12], "header is damaged"),
        (retagged(tiff(deep(GRAY, "f8")), ImageWidth=60000, ImageLength=60000), "past the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_gets_its_real_cause(data, cause):
    with pytest.raises(FicError, match=cause):
        read(data)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_any_bits_are_floats():
    bits = np.random.default_rng(2).integers(0, 1 << 32, (40, 40, 2), np.uint32)
    picture, _ = read(tiff(bits.view("f4"), photometric="minisblack", extrasamples=[1]))
    assert picture.pixels.shape == picture.alpha.shape == (40, 40)


def by_hand(pieces, tags):
    """Write a TIFF of 36×20 from strips or tiles. A tag holds whole numbers, or fractions."""
    places = (324, 325) if 322 in tags else (273, 279)
    offsets = 8 + np.cumsum([0, *map(len, pieces)])
    tags = {256: [36], 257: [20], places[0]: offsets[:-1], places[1]: np.diff(offsets), **tags}
    body, entries = b"".join(pieces), b""
    for tag, values in sorted(tags.items()):
        is_fraction = np.asarray(values).dtype.kind == "f"
        terms = [[round(1e4 * each), 10_000] for each in values] if is_fraction else values
        content = np.array(terms, "<u4").tobytes()
        field = content if len(content) == 4 else struct.pack("<I", 8 + len(body))
        entries += struct.pack("<HHI", tag, 5 if is_fraction else 4, len(values)) + field
        body += content
    header = b"II*\0" + struct.pack("<I", 8 + len(body))
    return header + body + struct.pack("<H", len(tags)) + entries + bytes(4)


def blocks_of_colour():
    """Return YCbCr whose chroma is flat in blocks of 4×4, and the same in RGB."""
    chroma = (LEVELS[::4, ::4, :2] // 4 + 96).repeat(4, 0).repeat(4, 1)
    ycbcr = np.dstack((GRAY // 2 + 64, chroma))
    return ycbcr, np.asarray(Image.frombytes("YCbCr", (36, 20), ycbcr.tobytes()).convert("RGB"))


@pytest.mark.parametrize(("along", "down"), [(1, 1), (2, 1), (2, 2), (4, 1), (4, 2), (4, 4)])
@pytest.mark.parametrize("is_planar", [False, True])
def test_ycbcr_in_every_subsampling_and_layout(along, down, is_planar):
    ycbcr, rgb = blocks_of_colour()
    padded = np.pad(ycbcr, ((0, 12), (0, 12), (0, 0)))
    tiles = [padded[y : y + 16, x : x + 16] for y in (0, 16) for x in (0, 16, 32)]
    layouts = ({278: [8]}, np.split(ycbcr, [8, 16])), ({322: [16], 323: [16]}, tiles)

    def units(part):
        luma = part[..., 0].reshape(len(part) // down, down, -1, along).swapaxes(1, 2)
        return np.dstack((luma.reshape(*luma.shape[:2], -1), part[::down, ::along, 1:]))

    for (layout, parts), (compression, pack) in itertools.product(
        layouts, [(1, bytes), (8, zlib.compress)]
    ):
        planes = [part[..., 0] for part in parts]
        planes += [part[::down, ::along, plane] for plane in (1, 2) for part in parts]
        pieces = [pack(each.tobytes()) for each in (planes if is_planar else map(units, parts))]
        tags = {258: [8] * 3, 259: [compression], 262: [6], 277: [3], 284: [1 + is_planar]}
        picture, messages = read(by_hand(pieces, tags | layout | {530: [along, down]}))
        assert_near(picture.pixels, rgb, 2)
        assert not messages


@pytest.mark.parametrize(
    ("tags", "ycbcr"),
    [
        ({532: [16.0, 235, 128, 240, 128, 240]}, [81, 90, 240]),
        ({529: [0.2126, 0.7152, 0.0722]}, [54, 99, 255]),
    ],
)
def test_ycbcr_with_its_own_range_or_coefficients(tags, ycbcr):
    data = by_hand([bytes(ycbcr) * 720], {258: [8] * 3, 262: [6], 277: [3], 530: [1, 1], **tags})
    assert_near(read(data)[0].pixels[0, 0], [255, 0, 0], 2)


@pytest.mark.parametrize("scale", [1, 256, 257])
def test_a_colour_map_of_8_or_16_bits(scale):
    colours = np.random.default_rng(1).integers(0, 256, (3, 256), np.uint16)
    picture, _ = read(tiff(GRAY, photometric="palette", colormap=colours * scale))
    assert np.array_equal(picture.pixels, colours.T[GRAY])


@pytest.mark.parametrize(("entry", "warnings"), [((40, 20, 0), 0), ((200, 100, 0), 1)])
def test_associated_alpha_divides_a_palettes_colours_and_not_its_indices(entry, warnings):
    colours = np.zeros((3, 256), int)
    colours[:, 7] = np.multiply(entry, 257)
    tags = {258: [8, 8], 262: [3], 277: [2], 320: colours.ravel(), 338: [1]}
    picture, messages = read(by_hand([bytes([7, 51]) * 720], tags))
    assert picture.to_array()[0, 0].tolist() == [200, 100, 0, 51] and len(messages) == warnings


@pytest.mark.parametrize("dtype", ["u1", "u2"])
def test_inks_that_are_not_cmyk_are_refused_by_name(dtype):
    with pytest.raises(FicError, match="InkSet 2"):
        read(tiff(deep(LEVELS[..., :4], dtype), photometric=5, extratags=[(332, "H", 1, 2)]))


def test_dot_range_gives_no_ink_and_full_ink():
    inks = np.array([[[16, 16, 16, 16], [240, 16, 16, 16]]], np.uint8)
    picture, _ = read(tiff(inks, photometric=5, extratags=[(336, "B", 2, (16, 240))]))
    assert picture.pixels.tolist() == [[[255, 255, 255], [0, 255, 255]]]


@pytest.mark.parametrize(
    ("samples", "tags", "expected"),
    [
        (np.array([[1000, 2000]], "u2"), {280: 1000, 281: 2000}, [0, 255]),
        (np.array([[30000, 65535]], "u2"), {280: 30000}, [0, 255]),
        (np.array([[30, 200]], "u1"), {280: 30, 281: 200}, [30, 200]),
    ],
)
def test_min_sample_value_is_black_beyond_8_bits_and_is_always_named(samples, tags, expected):
    picture, messages = read(tiff(samples, extratags=[(k, "H", 1, v) for k, v in tags.items()]))
    assert picture.pixels.tolist() == [expected] and "MinSampleValue" in messages[0]


def test_a_transfer_function_and_primaries_are_applied():
    swapped = [0.15, 0.06, 0.3, 0.6, 0.64, 0.33]
    tags = {258: [8] * 3, 262: [2], 277: [3], 301: np.arange(256) * 257, 319: swapped}
    assert_near(read(by_hand([bytes([55, 0, 255]) * 720], tags))[0].pixels[0, 0], [255, 0, 128])


def zstandard_file():
    frame = b"\x28\xb5\x2f\xfd\x60" + (720 - 256).to_bytes(2, "little")
    frame += (720 << 3 | 1).to_bytes(3, "little") + GRAY.tobytes()  # one block, stored as it is
    return by_hand([frame], {258: [8], 259: [50000], 262: [1]})


def test_zstandard_is_read_or_named():
    if strips._has_zstandard():
        assert np.array_equal(read(zstandard_file())[0].pixels, GRAY)
    else:
        with pytest.raises(FicError, match=r"Zstandard .* this Pillow lacks"):
            read(zstandard_file())


@pytest.mark.parametrize("compression", [None, "tiff_lzw", "tiff_adobe_deflate", "jpeg", "group4"])
def test_only_a_small_file_that_claims_to_be_huge_is_refused(compression):
    image = Image.new("1" if compression == "group4" else "L", (1000, 1000))
    data = saved(image, "TIFF", compression=compression, strip_size=1 << 30)
    assert not read(data)[0].pixels.any()
    with pytest.raises(FicError, match="fewer pixels"):
        read(retagged(data, ImageWidth=9000, ImageLength=9000, RowsPerStrip=9000))
