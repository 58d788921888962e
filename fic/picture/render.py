"""The one way from a file's samples to the upright 8-bit picture that a viewer would show.

1. Settle the colour space: a profile that is kept, or a space that is converted to sRGB.
2. Settle which samples are black and white.
3. Convert, and only then round to 8 bits.
4. Turn the picture upright, and drop its colour if that is wanted.
"""

import numpy as np
from PIL import Image

from fic.picture import Picture, Pixels, colour_space, depth, exif, icc
from fic.picture.colour_space import SRGB
from fic.picture.notices import Warn
from fic.picture.orientation import upright, upright_metadata
from fic.picture.profile import checked_profile, is_gray_profile, to_gray, to_srgb
from fic.picture.samples import Samples, bands, pixels_in_mode

_MOST_ASPECT = 64  # of a pixel's longer side to its shorter
_NARROW_LEVELS = 64  # deep samples that come out as no more levels than these get a warning


def render(samples: Samples, warn: Warn, *, gray: bool = False, stretch: bool = False) -> Picture:
    """Return the picture. With `stretch`, its lowest and highest samples are black and white."""
    if samples.mode in ("CMYK", "LAB"):
        samples = _as_rgb(samples, warn)
    samples = _with_colour_space(samples, warn)
    samples = _with_range(samples, warn, stretch=stretch)
    pixels = _pixels(samples, warn)
    pixels = pixels[..., 0] if samples.mode == "L" else pixels
    picture = Picture(pixels, samples.alpha, samples.profile, samples.metadata)
    if samples.is_turned:
        picture = picture._replace(metadata=upright_metadata(picture.metadata, samples.orientation))
    else:
        picture = upright(picture, samples.orientation)
    if not 1 / _MOST_ASPECT <= picture.metadata.pixel_aspect <= _MOST_ASPECT:
        warn("the resolution is impossible, so the pixels are taken as square")
        picture = picture._replace(metadata=picture.metadata._replace(dpi=None))
    picture = to_gray(picture, warn) if gray else picture
    # The kernels are compiled for one layout of array.
    alpha = None if picture.alpha is None else np.require(picture.alpha, requirements=["C", "W"])
    return picture._replace(pixels=np.require(picture.pixels, requirements=["C", "W"]), alpha=alpha)


def _as_rgb(samples: Samples, warn: Warn) -> Samples:
    """Convert CMYK or Lab to sRGB, which littlecms does from 8 bits."""
    profile = checked_profile(samples.profile, samples.mode, warn)
    samples = _with_range(samples._replace(space=None), warn, stretch=False)
    height, width = samples.colours.shape[:2]
    image = Image.frombytes(samples.mode, (width, height), _pixels(samples, warn).tobytes())
    colours = pixels_in_mode(to_srgb(image, profile, warn), "RGB")
    plain = Samples(colours, samples.alpha, space=SRGB, metadata=samples.metadata)
    return plain._replace(orientation=samples.orientation, is_turned=samples.is_turned)


def _with_colour_space(samples: Samples, warn: Warn) -> Samples:
    """Leave either a profile that is true of the samples, or the space to convert them from."""
    colours, space = samples.colours, samples.space
    if is_gray_profile(samples.profile) and (colours == colours[..., :1]).all():
        samples = samples._replace(colours=colours[..., :1])  # some decoders give gray as RGB
    profile = checked_profile(samples.profile, samples.mode, warn)
    if profile is None and space is None and samples.mode == "RGB":
        named = exif.colour_space(samples.metadata.exif)
        profile = named and icc.build(*named)
    if profile is not None:
        space = None
        # In 8 bits, linear light would leave the shadows only a few levels.
        if colours.itemsize > 1 and icc.is_linear(profile):
            space = icc.colour_space(profile)
            if space is None:
                warn("the linear ICC profile is made of tables, so the shadows may show bands")
    if space is None:
        return samples._replace(profile=profile, space=None)
    metadata = samples.metadata._replace(exif=exif.as_srgb(samples.metadata.exif))
    return samples._replace(profile=None, space=space, metadata=metadata)


def _with_range(samples: Samples, warn: Warn, *, stretch: bool) -> Samples:
    """Widen black and white to hold every sample, or with `stretch` move them to the extremes."""
    is_deep = samples.bits > 8 or samples.colours.dtype.kind in "if"
    found = depth.extremes(samples) if is_deep or stretch else None
    narrow = None
    if found and stretch and found.low < found.high:
        space = samples.space and samples.space._replace(video_bits=None)
        samples = samples._replace(black=found.low, white=found.high, space=space)
    elif found:
        black, white = min(samples.black, found.low), max(samples.white, found.high)
        samples = samples._replace(black=black, white=white)
        if found.low < found.high and _levels_between(found, samples) <= _NARROW_LEVELS:
            narrow = found
    if is_deep:
        warn(depth.scaling_notice(samples, narrow))
    return samples


def _levels_between(found: depth.Range, samples: Samples) -> int:
    grays = np.repeat(np.reshape(found, (1, 2, 1)), samples.colours.shape[2], axis=2)
    pair = samples._replace(colours=grays, alpha=None, holes=None)
    return int(np.ptp(_pixels(pair, lambda _: None)))


def _pixels(samples: Samples, warn: Warn) -> Pixels:
    """Return (H, W, channels) levels, which are sRGB's if the samples have a `space`."""
    colours, space = samples.colours, samples.space or SRGB
    is_plain = space == SRGB and not samples.is_negative and samples.holes is None
    if is_plain and colours.dtype == np.uint8 and (samples.black, samples.white) == (0, 255):
        return colours
    pixels, is_clipped = np.empty(colours.shape, np.uint8), False
    for rows in bands(colours):
        signal = depth.signal(samples, rows)
        if space != SRGB:
            light = colour_space.srgb_light(signal, space)
            seen = light if samples.alpha is None else light[samples.alpha[rows] > 0]
            is_clipped |= colour_space.is_out_of_gamut(seen)
            signal = colour_space.srgb_signal(light)
        pixels[rows] = np.rint(255 * signal)
    if space.hdr_name:
        warn(f"HDR ({space.hdr_name}) is mapped to sRGB")
    elif is_clipped:
        warn("the picture is converted to sRGB, which cannot hold its strongest colours")
    return pixels
