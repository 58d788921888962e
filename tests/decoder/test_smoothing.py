import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose
from scipy.fft import dctn, idctn

from fic.decoder.smoothing.ramps import ramp_edges
from fic.decoder.smoothing.shrinkage import shrink_spectra
from fic.kernels.workers import Workers
from fic.model.code import Layout, PlaneCode, Smoothing, Steps
from tests.reference import area, noise, random_partition


def ramp_from_top(plane, rows, columns, limit):
    """Return what the upper edge of a block adds to it."""
    outer, beyond, own, inner = plane[rows.start - 2 : rows.start + 2, columns]
    step = (beyond - own) - ((outer - beyond) + (own - inner)) / 4
    side = rows.stop - rows.start
    lift = step / 2 / (1 + (step / limit) ** 2 * side / 8)
    return np.outer(np.maximum(1 - (2 * np.arange(side) + 1) / side, 0) ** 2, lift)


@pytest.mark.parametrize("mode", ["classic", "adaptive"])
def test_ramps_meet_halfway_at_every_shared_edge(mode):
    layout = Layout.of(mode, 101, 75)
    blocks, plane = random_partition(layout, np.random.default_rng(3)), noise((128, 128))
    expected = plane.astype(float)
    for block in blocks:
        rows, columns = area(block)
        for source, target, across, along, end in (
            (plane, expected, rows, columns, layout.height),
            (plane.T, expected.T, columns, rows, layout.width),
        ):
            if across.start > 0:
                target[across, along] += ramp_from_top(source, across, along, 40)
            if across.stop < end:
                flipped = slice(128 - across.stop, 128 - across.start)
                target[::-1][flipped, along] += ramp_from_top(source[::-1], flipped, along, 40)
    code = PlaneCode(layout, Steps(0, 0), blocks, None, Smoothing())
    ramped = ramp_edges(plane, code, 40.0, Workers(1))
    assert_allclose(ramped[:75, :101], expected[:75, :101], atol=1e-3)


@pytest.mark.parametrize("shape", [(1, 1), (3, 20), (64, 9), (131, 37)])
def test_shrinkage_averages_the_thresholded_windows(shape):
    plane, threshold = noise(shape), 50.0
    padded = np.pad(plane.astype(float), 7, mode="edge")
    spectra = dctn(sliding_window_view(padded, (8, 8))[::2], axes=(2, 3), norm="ortho")
    tilt = (np.add.outer(range(8), range(8)) + 2) / 6
    gains = np.clip(spectra**2 / (threshold**2 * tilt) - 0.5, 0, 1)
    gains[..., 0, 0] = 1
    windows, sums = idctn(spectra * gains, axes=(2, 3), norm="ortho"), np.zeros_like(padded)
    for row, column in np.ndindex(windows.shape[:2]):
        sums[2 * row : 2 * row + 8, column : column + 8] += windows[row, column]
    with Workers(2) as workers:
        assert_allclose(shrink_spectra(plane, threshold, workers), sums[7:-7, 7:-7] / 32, atol=1e-3)
