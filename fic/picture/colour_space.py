"""Colour spaces that a file names with tags and not with a profile, and the way to sRGB.

The code points are those of ITU-T H.273. PQ and HLG are as in ITU-R BT.2100.
"""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from fic.errors import FicError
from fic.picture import Pixels
from fic.picture.depth import bands
from fic.picture.notices import Warn
from fic.picture.profile import to_srgb

Light = NDArray[np.floating[Any]]  # linear, with diffuse white at 1
Curve = Callable[[Light], Light]  # from a signal in 0–1
Chromaticities = tuple[float, ...]  # x and y of white, red, green and blue

_D65, _ILLUMINANT_C = (0.3127, 0.329), (0.31, 0.316)
_P3 = 0.68, 0.32, 0.265, 0.69, 0.15, 0.06
_SMPTE_170 = *_D65, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07
SRGB_PRIMARIES: Chromaticities = *_D65, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06
_PRIMARIES: dict[int, Chromaticities] = {
    1: SRGB_PRIMARIES,
    2: SRGB_PRIMARIES,  # unspecified
    4: (*_ILLUMINANT_C, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08),
    5: (*_D65, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06),
    6: _SMPTE_170,
    7: _SMPTE_170,
    8: (*_ILLUMINANT_C, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049),
    9: (*_D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046),
    10: (1 / 3, 1 / 3, 1, 0, 0, 1, 0, 0),
    11: (0.314, 0.351, *_P3),
    12: (*_D65, *_P3),
    22: (*_D65, 0.63, 0.34, 0.295, 0.605, 0.155, 0.077),
}
_BRADFORD = np.array(
    [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]
)
_BT2100_LUMINANCE = np.array([0.2627, 0.678, 0.0593], np.float32)

_WHITE_NITS, _PQ_NITS, _HLG_NITS = 203, 10_000, 1000
_HLG_SYSTEM_GAMMA = 1.2
_KNEE = 0.8  # HDR's light is kept as it is up to here, and all above it is fitted in under 1
_SRGB_GAMMA, _GAMMA_SLACK, _CHROMATICITY_SLACK = 1 / 2.2, 0.006, 0.002
_CLIP_SLACK = 0.02  # of white's light: a colour this near the gamut looks the same when clipped
_PROFILE_SLACK = 4  # levels


def _srgb(signal: Light) -> Light:
    return np.where(signal <= 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)


def _pq(signal: Light) -> Light:
    root = signal ** (1 / 78.84375)
    share = (np.maximum(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root)) ** (16384 / 2610)
    return share * (_PQ_NITS / _WHITE_NITS)


def _hlg(signal: Light) -> Light:
    """Return the scene's light, from 0 to 1. The display's depends on all three channels."""
    upper = (np.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.where(signal <= 0.5, signal**2 / 3, upper)


def _power(exponent: float, peak: float = 1) -> Curve:
    return lambda signal: peak * signal**exponent


def _logarithmic(decades: float) -> Curve:
    return lambda signal: np.where(signal > 0, 10 ** ((signal - 1) * decades), 0)


_CURVES: dict[int, Curve] = {
    # Viewers show stills with the curves of BT.709 and its kin as if they had sRGB's.
    **dict.fromkeys((1, 2, 6, 7, 11, 12, 13, 14, 15), _srgb),
    4: _power(2.2),
    5: _power(2.8),
    8: _power(1),
    9: _logarithmic(2),
    10: _logarithmic(2.5),
    16: _pq,
    17: _power(2.6, 52.37 / 48),
    18: _hlg,
}


class ColourSpace(NamedTuple):
    primaries: Chromaticities = SRGB_PRIMARIES
    curve: Curve = _srgb
    full_range: bool = True  # or else 16–235 in 8 bits


SRGB = ColourSpace()


def from_code_points(primaries: int, transfer: int, full_range: bool, warn: Warn) -> ColourSpace:
    """Return the space of PNG's cICP or of AVIF's nclx."""
    if primaries not in _PRIMARIES or transfer not in _CURVES:
        warn(f"the colour tag is unknown (primaries {primaries}, transfer {transfer})")
    return ColourSpace(
        _PRIMARIES.get(primaries, SRGB_PRIMARIES), _CURVES.get(transfer, _srgb), full_range
    )


def from_gamma(gamma: float | None, points: Sequence[float] | None, warn: Warn) -> ColourSpace:
    """Return the space of PNG's gAMA and cHRM, either of which may be missing."""
    space = SRGB
    if gamma and abs(gamma - _SRGB_GAMMA) > _GAMMA_SLACK:
        space = space._replace(curve=_power(1 / gamma))
    if points and not _is_gamut(points):
        warn("the chromaticities are impossible, so the colours are taken as sRGB's")
    elif points and not np.allclose(points, SRGB_PRIMARIES, rtol=0, atol=_CHROMATICITY_SLACK):
        space = space._replace(primaries=tuple(points))
    return space


def convert_to_srgb(
    samples: NDArray[Any], alpha: Pixels | None, space: ColourSpace, warn: Warn
) -> Pixels:
    """Convert (H, W) or (H, W, 3) samples of 8 or 16 bits, which keep their depth until the end."""
    top = (1 << 8 * samples.itemsize) - 1
    signal = np.arange(top + 1) / top
    if not space.full_range:
        signal = ((signal * top / ((top + 1) >> 8) - 16) / 219).clip(0, 1)
    table = space.curve(signal).astype(np.float32)
    matrix = np.linalg.solve(_to_xyz(SRGB_PRIMARIES), _to_xyz(space.primaries)).astype(np.float32)
    is_hdr, is_clipped = space.curve in (_pq, _hlg), False
    pixels = np.empty(samples.shape, np.uint8)
    for rows in bands(samples):
        light = np.atleast_3d(table[samples[rows]])
        if space.curve is _hlg:
            light = _hlg_on_display(light)
        if samples.ndim == 3 and space.primaries != SRGB_PRIMARIES:
            light = light @ matrix.T
            seen = light if alpha is None else light[alpha[rows] > 0]
            is_clipped |= bool((abs(seen - 0.5) > 0.5 + _CLIP_SLACK).any())
        light = _roll_off(light) if is_hdr else light
        pixels[rows] = _srgb_levels(light).reshape(pixels[rows].shape)
    if is_hdr:
        warn(f"HDR ({'PQ' if space.curve is _pq else 'HLG'}) is mapped to sRGB")
    elif is_clipped:
        warn("the picture is converted to sRGB, which cannot hold its strongest colours")
    return pixels


def profile_agrees(profile: bytes, space: ColourSpace) -> bool:
    """Whether a profile shows colours as a space does, so that keeping it is enough."""
    probe = np.indices((4, 4, 4), np.uint8).reshape(3, 8, 8).transpose(1, 2, 0) * np.uint8(85)
    if space.curve not in (_pq, _hlg):
        probe = probe // 2 + 64  # clear of the gamut's edge, where small differences grow
        with contextlib.suppress(FicError):  # no littlecms
            shown = np.asarray(to_srgb(Image.fromarray(probe), profile, lambda _: None), int)
            meant = convert_to_srgb(probe, None, space, lambda _: None)
            return bool(np.percentile(abs(shown - meant), 95) <= _PROFILE_SLACK)
    return False


def _is_gamut(points: Sequence[float]) -> bool:
    """Whether these are a white inside a triangle of three primaries."""
    if len(points) != len(SRGB_PRIMARIES) or points[1] <= 0:
        return False
    white, corners = _columns(points)
    return bool(abs(np.linalg.det(corners)) > 1e-6 and np.linalg.solve(corners, white).min() > 0)


def _columns(points: Sequence[float]) -> tuple[Light, Light]:
    """Return white's XYZ at Y = 1, and the primaries' xyz as the columns of a matrix."""
    x, y = np.reshape(points, (4, 2)).T
    xyz = np.array([x, y, 1 - x - y])
    return xyz[:, 0] / y[0], xyz[:, 1:]


def _to_xyz(points: Chromaticities) -> Light:
    """Return the matrix from linear RGB to XYZ, with white adapted to D65 by Bradford's method."""
    white, corners = _columns(points)
    gains = (_BRADFORD @ _columns(SRGB_PRIMARIES)[0]) / (_BRADFORD @ white)
    adapt = np.linalg.solve(_BRADFORD, gains[:, None] * _BRADFORD)
    return adapt @ (corners * np.linalg.solve(corners, white))


def _hlg_on_display(scene: Light) -> Light:
    luminance = scene if scene.shape[2] == 1 else (scene @ _BT2100_LUMINANCE)[..., None]
    return scene * luminance ** (_HLG_SYSTEM_GAMMA - 1) * (_HLG_NITS / _WHITE_NITS)


def _roll_off(light: Light) -> Light:
    """Fit highlights in under 1. All channels are scaled alike, which keeps the hue."""
    peak = np.maximum(light.max(axis=2, keepdims=True), _KNEE)
    excess = peak - _KNEE
    return light * ((_KNEE + (1 - _KNEE) * excess / (excess + 1 - _KNEE)) / peak)


def _srgb_levels(light: Light) -> Light:
    light = light.clip(0, 1)
    signal = np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)
    return np.rint(255 * signal)
