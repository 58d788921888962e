import io

import numpy as np
import pytest
from PIL import Image, ImageFile
from skimage import data

import fic
from fic.compare.matching import at_equal_size, match_peer
from fic.compare.peers import AVIF, AVIF_IQ, JPEG, WEBP, peers_for
from fic.compare.roundtrip import measure_peer
from fic.options import EncodeOptions

COLOUR = np.ascontiguousarray(data.astronaut()[60:188, 160:288])
GRAY = np.ascontiguousarray(COLOUR[..., 1])
PEERS = {**peers_for("psnr"), "avif iq": AVIF_IQ}


@pytest.mark.parametrize("peer", PEERS.values(), ids=PEERS)
@pytest.mark.parametrize("pixels", [GRAY, COLOUR], ids=["gray", "colour"])
def test_a_peer_is_brought_to_the_size_and_scored_on_its_own_file(peer, pixels):
    trip = match_peer(pixels, peer, 2000)
    assert trip.size == pytest.approx(2000, rel=0.05)
    with Image.open(io.BytesIO(trip.data)) as image:
        assert image.format == peer.name.upper()
        assert np.array_equal(trip.decoded, image.convert("RGB" if pixels.ndim == 3 else "L"))
    assert trip.psnr > 28


def test_avif_keeps_full_chroma():
    stripes = np.tile(np.array([[200, 60, 60], [60, 130, 60]], np.uint8), (32, 16, 1))
    assert measure_peer(stripes, AVIF, 88).psnr > 35


@pytest.mark.parametrize("size", [1, 1234, 3000, 10**9])
def test_no_jpeg_quality_comes_nearer_to_the_size(size):
    gaps = [abs(len(JPEG.encode(GRAY, quality)) - size) for quality in JPEG.settings]
    assert abs(match_peer(GRAY, JPEG, size).size - size) == min(gaps)


def test_jpeg_takes_noise_that_overflows_pillows_usual_buffer():
    noise = 255 * np.random.default_rng(0).integers(0, 2, (512, 512, 3), np.uint8)
    assert len(JPEG.encode(noise, 94)) > 512 * 512


def test_the_other_modes_get_the_first_ones_size():
    trips = list(at_equal_size(GRAY, EncodeOptions(), ["adaptive", "hybrid"], [], pytest.fail))
    assert trips[0].data == fic.encode(GRAY)
    for trip in trips:
        assert 0.9 * trips[0].size <= trip.size <= trips[0].size
        assert fic.info(trip.data).mode == trip.mode
        assert np.array_equal(trip.decoded, fic.decode(trip.data))


def test_a_peer_that_refuses_the_picture_is_left_out_with_a_warning():
    too_wide_for_webp, warnings = np.zeros((1, 16384), np.uint8), []
    trips = at_equal_size(too_wide_for_webp, EncodeOptions(), [], [WEBP, JPEG], warnings.append)
    assert [trip.codec for trip in trips] == ["fic", "jpeg"]
    assert [warning.split(":")[0] for warning in warnings] == ["WebP is left out"]


@pytest.mark.parametrize("quality", [1, 50, 94, 100])
def test_jpeg_holds_noise_without_a_change_to_pillows_buffer(monkeypatch, quality):
    noise = 255 * np.random.default_rng(0).integers(0, 2, (304, 304, 3), np.uint8)
    expected = io.BytesIO()
    with monkeypatch.context() as patch:
        patch.setattr(ImageFile, "MAXBLOCK", noise.size)
        Image.fromarray(noise).save(expected, "jpeg", quality=quality, optimize=True)
    sizes, save = {ImageFile.MAXBLOCK}, Image.Image.save

    def watched_save(*arguments, **options):
        sizes.add(ImageFile.MAXBLOCK)
        save(*arguments, **options)

    monkeypatch.setattr(Image.Image, "save", watched_save)
    assert JPEG.encode(noise, quality) == expected.getvalue() and len(sizes) == 1
