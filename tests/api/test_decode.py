import numpy as np
import pytest
from PIL import Image

import fic
from fic.options import SEEDS

READERS = [fic.decode, fic.iterate, fic.info]


@pytest.fixture
def data(photograph, mode):
    return fic.encode(photograph[:70, :90], mode=mode)


@pytest.fixture
def small(pictures):
    return fic.encode(pictures["camera"][:32, :48])


def resized(pixels, like):
    return np.array(Image.fromarray(pixels).resize(like.shape[1::-1], Image.Resampling.LANCZOS))


def test_any_two_seeds_end_within_one_gray_level(picture, mode, pictures):
    data = fic.encode(picture, mode=mode, quality=90)
    ends = [fic.decode(data, seed=seed) for seed in (*SEEDS, pictures["saturated"])]
    assert np.ptp(ends, axis=0).max() <= 1


def test_iterate_yields_what_iters_gives_and_ends_at_convergence(data):
    frames = list(fic.iterate(data, seed="noise"))
    assert len(frames) > 3
    for count in 0, 1, 2, len(frames) - 1:
        assert np.array_equal(
            frames[count], fic.decode(data, iters=count, seed="noise", smooth=False)
        )
    assert np.array_equal(frames[-1], fic.decode(data, seed="noise", smooth=False))
    assert not np.array_equal(frames[1], frames[-1])


def test_rounds_past_convergence_are_skipped(small):
    assert np.array_equal(fic.decode(small, iters=10**30), fic.decode(small))


def test_the_first_frame_is_the_seed(data):
    for seed, level in ("black", 0), ("gray", 128), ("white", 255), (np.uint8([[9]]), 9):
        assert (next(fic.iterate(data, seed=seed)) == level).all()


def test_a_seed_may_be_any_image(small, pictures, tmp_path):
    seed, path = pictures["astronaut"], tmp_path / "seed.png"
    Image.fromarray(seed).save(path)
    expected = fic.decode(small, iters=1, seed=seed)
    assert not np.array_equal(expected, fic.decode(small, iters=1))
    for each in path, str(path), Image.fromarray(seed):
        assert np.array_equal(fic.decode(small, iters=1, seed=each), expected)


def test_smoothing_brings_the_picture_nearer(photograph, psnr):
    data = fic.encode(photograph, quality=20)
    assert psnr(photograph, fic.decode(data)) > psnr(photograph, fic.decode(data, smooth=False))


@pytest.mark.parametrize("scale", [0.25, 1.5, 3, 4])
def test_a_scaled_decode_matches_the_plain_one(photograph, mode, scale, psnr):
    data = fic.encode(photograph[:64, :96], mode=mode)
    plain, scaled = fic.decode(data), fic.decode(data, scale=scale)
    assert scaled.shape == (64 * scale, 96 * scale, *plain.shape[2:])
    assert next(fic.iterate(data, scale=scale)).shape == scaled.shape
    smaller, larger = sorted([plain, scaled], key=np.size)
    assert psnr(smaller, resized(larger, smaller)) >= 35


def test_a_zoom_draws_sharper_edges_than_a_resize(mode):
    y, x = np.mgrid[:256, :256]
    disc = np.where(np.hypot(x - 128, y - 128) < 90, 200, 50).astype(np.uint8)
    data = fic.encode(Image.fromarray(disc).reduce(4), mode=mode)
    zoomed = fic.decode(data, scale=4)
    blurred = [(abs(each - 125.0) < 50).sum() for each in (zoomed, resized(fic.decode(data), disc))]
    assert blurred[0] < 0.9 * blurred[1]


def test_alpha_is_scaled_too_and_no_side_vanishes():
    data = fic.encode(np.full((3, 40, 4), 99, np.uint8))
    for scale, size in (2, (6, 80)), (0.1, (1, 4)), (1e-300, (1, 1)):
        assert np.array_equal(fic.decode(data, scale=scale)[..., 3], np.full(size, 99))


def test_data_is_bytes_like_or_a_path(small, tmp_path):
    path = tmp_path / "a.fic"
    path.write_bytes(small)
    for each in bytearray(small), memoryview(small), np.frombuffer(small, "u1"), path, str(path):
        assert np.array_equal(fic.decode(each), fic.decode(small))
        assert fic.info(each) == fic.info(small)


@pytest.mark.parametrize("read", READERS)
def test_bad_data_is_refused_at_the_call(read, small, tmp_path):
    for bad in None, 7, b"", small[:-1], small + b"\0", b"\x89PNG\r\n\x1a\n" + small:
        with pytest.raises(fic.FicError):
            read(bad)
    (tmp_path / "cut.fic").write_bytes(small[:-1])
    for name in "cut.fic", "missing.fic":
        with pytest.raises(fic.FicError, match=name):
            read(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("iters", value) for value in (-1, 1.5, True, "3")),
        *(("scale", value) for value in (0, -1, np.nan, np.inf, 1e300, True, "2", None)),
        *(("seed", value) for value in ("purple", "", None, 3)),
        ("threads", 0),
    ],
)
def test_a_bad_option_is_refused_by_name(small, name, value):
    for read in [fic.decode, fic.iterate] if name in ("scale", "seed") else [fic.decode]:
        with pytest.raises(fic.FicError, match=name):
            read(small, **{name: value})


def test_numpy_scalars_are_as_good_as_pythons(small):
    decoded = fic.decode(small, iters=np.uint8(2), scale=np.uint8(6), threads=np.int8(2))
    assert np.array_equal(decoded, fic.decode(small, iters=2, scale=6))


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_info_describes_the_file(pictures, mode, channels):
    data = fic.encode(np.dstack(2 * [pictures["astronaut"][:24, :40]])[..., :channels], mode=mode)
    info = fic.info(data)
    assert (info.width, info.height, info.channels) == (40, 24, channels)
    assert (info.mode, info.version) == (mode, 2)
    assert info.bytes == sum(info.byte_shares.values()) == len(data)
    assert (info.byte_shares["alpha"] > 0) == (channels in (2, 4))
    assert (info.blocks > sum(info.block_sizes.values())) == (channels > 2)
    assert 0 < info.map_share <= 1
    if mode != "hybrid":
        assert info.byte_shares["detail"] == 0
    if mode == "classic":
        assert info.block_sizes == {"8x8": 15}


def test_the_header_does_not_grow_or_shrink_with_the_stream():
    noise = np.random.default_rng(0).integers(0, 256, (600, 600), np.uint8)
    large, small = (
        fic.info(fic.encode(each, mode="hybrid", quality=95, effort=1)).byte_shares["header"]
        for each in (noise, noise[:130, :130])
    )
    assert abs(large - small) <= 3  # each share is rounded down


@pytest.mark.parametrize("name", ["checks", "stripes", "text", "red-text", "saturated", "noise"])
def test_a_zoom_of_a_sharp_picture_averages_back_to_the_plain_decode(pictures, name, psnr):
    data = fic.encode(pictures[name], quality=90)
    zoomed = Image.fromarray(fic.decode(data, scale=4))
    assert psnr(fic.decode(data), np.array(zoomed.reduce(4))) >= 35


@pytest.mark.parametrize("value", ["no", np.array([1, 2])], ids=["text", "array"])
def test_a_flag_must_be_true_or_false(small, pictures, value):
    with pytest.raises(fic.FicError, match="smooth"):
        fic.decode(small, smooth=value)
    with pytest.raises(fic.FicError, match="gray"):
        fic.encode(pictures["astronaut"], gray=value)
