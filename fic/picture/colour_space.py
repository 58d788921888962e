"""Colour spaces that a file names with tags and not with a profile, and the way to sRGB.

The code points are those of ITU-T H.273. PQ and HLG are as in ITU-R BT.2100.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fic.picture.notices import Warn

Light = NDArray[np.floating[Any]]  # linear, with diffuse white at 1
Curve = Callable[[Light], Light]  # from a signal in 0–1
Chromaticities = tuple[float, ...]  # x and y of white, red, green and blue

D65, _ILLUMINANT_C = (0.3127, 0.329), (0.31, 0.316)
_P3 = 0.68, 0.32, 0.265, 0.69, 0.15, 0.06
_SMPTE_170 = *D65, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07
SRGB_PRIMARIES: Chromaticities = *D65, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06
_PRIMARIES: dict[int, Chromaticities] = {
    1: SRGB_PRIMARIES,
    2: SRGB_PRIMARIES,  # unspecified
    4: (*_ILLUMINANT_C, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08),
    5: (*D65, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06),
    6: _SMPTE_170,
    7: _SMPTE_170,
    8: (*_ILLUMINANT_C, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049),
    9: (*D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046),
    10: (1 / 3, 1 / 3, 1, 0, 0, 1, 0, 0),
    11: (0.314, 0.351, *_P3),
    12: (*D65, *_P3),
    22: (*D65, 0.63, 0.34, 0.295, 0.605, 0.155, 0.077),
}
_BRADFORD = np.array(
    [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]
)
BT601 = 0.299, 0.587, 0.114  # the shares of red, green and blue in luma
_BT2100_LUMINANCE = np.array([0.2627, 0.678, 0.0593], np.float32)

_WHITE_NITS, _PQ_NITS, _HLG_NITS = 203, 10_000, 1000
_HLG_SYSTEM_GAMMA = 1.2
_KNEE = 0.8  # HDR's light is kept up to here, and all that is brighter is squeezed in below 1
_SRGB_GAMMA, _GAMMA_SLACK, _CHROMATICITY_SLACK = 1 / 2.2, 0.006, 0.002
_CLIP_SLACK = 0.02  # of white's light: a colour this near the gamut looks the same when clipped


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


def power(exponent: float, peak: float = 1) -> Curve:
    return lambda signal: peak * signal**exponent


def tabulated(table: Sequence[int]) -> Curve:
    """Return the curve through evenly spaced 16-bit values."""
    signals, lights = np.linspace(0, 1, len(table)), np.divide(table, 65535)
    return lambda signal: np.interp(signal, signals, lights)


def per_channel(curves: Sequence[Curve]) -> Curve:
    """Join one curve for each channel of (H, W, channels) signals, or take one for all."""
    return lambda signal: np.dstack(
        [curves[index % len(curves)](signal[..., index]) for index in range(signal.shape[2])]
    )


def _logarithmic(decades: float) -> Curve:
    return lambda signal: np.where(signal > 0, 10 ** ((signal - 1) * decades), 0)


_CURVES: dict[int, Curve] = {
    # Viewers show stills with the curves of BT.709 and its kin as if they had sRGB's.
    **dict.fromkeys((1, 2, 6, 7, 11, 12, 13, 14, 15), _srgb),
    4: power(2.2),
    5: power(2.8),
    8: power(1),
    9: _logarithmic(2),
    10: _logarithmic(2.5),
    16: _pq,
    17: power(2.6, 52.37 / 48),
    18: _hlg,
}


class ColourSpace(NamedTuple):
    primaries: Chromaticities = SRGB_PRIMARIES
    curve: Curve = _srgb
    video_bits: int | None = None  # their depth, if samples span only video's 16–235 of 0–255

    @property
    def hdr_name(self) -> str | None:
        return "PQ" if self.curve is _pq else "HLG" if self.curve is _hlg else None


SRGB = ColourSpace()


def from_code_points(primaries: int, transfer: int, warn: Warn) -> ColourSpace:
    """Return the space of PNG's cICP, or of the nclx box in AVIF and HEIF."""
    if primaries not in _PRIMARIES or transfer not in _CURVES:
        warn(f"the colour tag is unknown (primaries {primaries}, transfer {transfer})")
    return ColourSpace(_PRIMARIES.get(primaries, SRGB_PRIMARIES), _CURVES.get(transfer, _srgb))


def from_gamma(gamma: float | None, points: Sequence[float] | None, warn: Warn) -> ColourSpace:
    """Return the space of a gamma such as 1 / 2.2 and of primaries, if they are given."""
    space = SRGB
    if gamma and abs(gamma - _SRGB_GAMMA) > _GAMMA_SLACK:
        space = space._replace(curve=power(1 / gamma))
    if points and not is_gamut(points):
        warn("the chromaticities are impossible, so the colours are taken as sRGB's")
    elif points and not is_srgb_gamut(points):
        space = space._replace(primaries=tuple(points))
    return space


def srgb_light(signal: Light, space: ColourSpace) -> Light:
    """Turn (H, W, 1 or 3) signals into the light of sRGB's primaries, which may leave 0–1."""
    if bits := space.video_bits:
        signal = ((signal * ((1 << bits) - 1) / (1 << bits - 8) - 16) / 219).clip(0, 1)
    light = space.curve(signal).astype(np.float32)
    if space.curve is _hlg:
        light = _hlg_on_display(light)
    if light.shape[2] == 3 and space.primaries != SRGB_PRIMARIES:
        matrix = np.linalg.solve(to_xyz(SRGB_PRIMARIES), to_xyz(space.primaries))
        light = light @ matrix.T.astype(np.float32)
    return _roll_off(light) if space.hdr_name else light


def srgb_signal(light: Light) -> Light:
    """Clip light to 0–1, and apply sRGB's curve."""
    light = light.clip(0, 1)
    return np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def is_out_of_gamut(light: Light) -> bool:
    """Whether clipping this light to 0–1 would show."""
    return bool((abs(light - 0.5) > 0.5 + _CLIP_SLACK).any())


def from_ycbcr(signals: Light, weights: Sequence[float] = BT601) -> Light:
    """Return (H, W, 3) RGB in 0–1, from luma in 0–1 and from chroma in −½ to ½."""
    luma, cb, cr = np.moveaxis(signals, 2, 0)
    red_weight, green_weight, blue_weight = weights
    red, blue = luma + cr * (2 - 2 * red_weight), luma + cb * (2 - 2 * blue_weight)
    green = (luma - red_weight * red - blue_weight * blue) / green_weight
    return np.dstack((red, green, blue)).clip(0, 1)


def is_gamut(points: Sequence[float]) -> bool:
    """Whether these are a white inside a triangle of three primaries."""
    if len(points) != len(SRGB_PRIMARIES) or points[1] <= 0:
        return False
    white, corners = _columns(points)
    return bool(abs(np.linalg.det(corners)) > 1e-6 and np.linalg.solve(corners, white).min() > 0)


def is_srgb_gamut(points: Sequence[float]) -> bool:
    return np.allclose(points, SRGB_PRIMARIES, rtol=0, atol=_CHROMATICITY_SLACK)


def _columns(points: Sequence[float]) -> tuple[Light, Light]:
    """Return white's XYZ at Y = 1, and the primaries' xyz as the columns of a matrix."""
    x, y = np.reshape(points, (4, 2)).T
    xyz = np.array([x, y, 1 - x - y])
    return xyz[:, 0] / y[0], xyz[:, 1:]


def to_xyz(points: Chromaticities, new_white: Sequence[float] = D65) -> Light:
    """Return the matrix from linear RGB to XYZ, with white adapted by Bradford's method."""
    white, corners = _columns(points)
    gains = (_BRADFORD @ _columns((*new_white, *points[2:]))[0]) / (_BRADFORD @ white)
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
