"""HEIF and HEIC, through pillow-heif. Its libheif crops, turns and mirrors the picture."""

from collections.abc import Mapping
from typing import IO, Any

import numpy as np
from PIL import Image

from fic.picture import colour_space, xmp
from fic.picture.formats import pillow_image
from fic.picture.formats.boxes import brands
from fic.picture.formats.video import warn_of_video
from fic.picture.metadata import dpi_of_density, with_exif, with_metadata
from fic.picture.notices import MORE_FRAMES, Warn, missing_extra
from fic.picture.samples import Samples, from_channels, unmultiplied
from fic.picture.source import read_at

_BRANDS = {b"mif1", b"mif2", b"msf1", b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx"}
_AVIF_BRANDS = {b"avif", b"avis"}


def is_heif(prefix: bytes) -> bool:
    """Whether a file is in this container, and is not AVIF, which shares it."""
    found = brands(prefix)
    return bool(found & _BRANDS) and not found & _AVIF_BRANDS


def size(stream: IO[bytes]) -> tuple[int, int]:
    return _open(stream).size


def read(stream: IO[bytes], warn: Warn) -> Samples:
    """Read the primary picture, in its full depth."""
    file = _open(stream)
    info = file.info
    if len(file) > 1:
        warn(MORE_FRAMES)
    warn_of_video(stream, info.get("xmp"), warn)
    channels, bits = np.asarray(file), info["bit_depth"]
    white = (1 << max(8, bits)) - 1
    samples = from_channels(channels, bits, white)
    if file.premultiplied_alpha:
        samples = samples._replace(colours=unmultiplied(samples.colours, channels[..., -1], white))
    samples = with_exif(samples, info.get("exif"), warn)
    samples = with_metadata(samples, xmp=xmp.to_bytes(info.get("xmp")))
    # EXIF's orientation only repeats what the container says, and libheif has applied.
    return _with_tags(samples._replace(profile=info.get("icc_profile"), is_turned=True), info, warn)


def read_plugin_image(image: Image.Image, stream: IO[bytes] | None, warn: Warn) -> Samples:
    """Read an image that the caller has opened with pillow-heif's plugin."""
    warn_of_video(stream, image.info.get("xmp"), warn)
    return _with_tags(pillow_image.read(image, stream, warn), image.info, warn)


def _open(stream: IO[bytes]) -> Any:
    try:
        import pillow_heif
    except ImportError as error:
        raise missing_extra("HEIC", "pillow-heif") from error
    # Unlike its plugin, this leaves Pillow as it is for the rest of the process.
    content = read_at(stream, 0, -1)
    return pillow_heif.open_heif(content, convert_hdr_to_8bit=False, hdr_to_16bit=False)


def _with_tags(samples: Samples, info: Mapping[Any, Any], warn: Warn) -> Samples:
    if tag := info.get("nclx_profile"):
        code_points = tag["color_primaries"], tag["transfer_characteristics"]
        samples = samples._replace(space=colour_space.from_code_points(*code_points, warn))
    if aspect := info.get("pixel_aspect_ratio"):
        samples = with_metadata(samples, dpi=dpi_of_density(aspect[::-1]))
    has_maps = info.get("aux") or info.get("depth_images")
    return samples._replace(is_lossy=True, unkept=("a gain map or depth map",) if has_maps else ())
