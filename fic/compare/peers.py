"""The codecs that fic is measured against, as Pillow runs them."""

import io
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, JpegImagePlugin, features

from fic.compare import extra
from fic.errors import FicError
from fic.picture import Pixels


class Peer(NamedTuple):
    """A codec with one setting that trades size for quality."""

    name: str  # as the command line and Pillow know it
    codec: str  # as people know it
    library: str  # its name in `PIL.features`, or the module of its plugin
    options: Callable[[float, bool], dict[str, Any]]  # (setting, colour) -> options of `save`
    settings: Sequence[float]  # all that are worth trying, smallest file first
    curve: Sequence[float]  # those of its rate–distortion curve
    preset: str = ""  # what a figure must name, because it would differ with another

    @property
    def label(self) -> str:
        return f"{self.codec} {self.preset}".strip()

    def load_plugin(self) -> None:
        if self.library in extra.PACKAGES:
            extra.require(self.library, self.codec)

    def encode(self, pixels: Pixels, setting: float) -> bytes:
        self.load_plugin()
        if self.library not in extra.PACKAGES and not features.check(self.library):
            raise FicError(f"this Pillow was built without {self.codec}")
        file = io.BytesIO()
        try:
            Image.fromarray(pixels).save(file, self.name, **self.options(setting, pixels.ndim == 3))
        except (OSError, ValueError, RuntimeError) as error:
            raise FicError(f"it cannot encode this picture ({error})") from error
        return file.getvalue()

    def decode(self, data: bytes, colour: bool) -> Pixels:
        with Image.open(io.BytesIO(data), formats=[self.name]) as image:
            return np.asarray(image.convert("RGB" if colour else "L"))


def avif(speed: int, tune: str = "psnr", tiles: bool = False) -> Peer:
    """Return AVIF with full chroma. Tiles let threads share the work, and cost a few bytes."""
    return Peer(
        name="avif",
        codec="AVIF",
        library="avif",
        options=partial(_avif_options, speed=speed, advanced={"tune": tune}, autotiling=tiles),
        settings=range(101),
        curve=(12, 28, 46, 64, 80, 88) if tune == "psnr" else (25, 42, 60, 76, 90),
        preset=f"speed {speed}" if tune == "psnr" else f"speed {speed} {tune}",
    )


def _avif_options(quality: float, colour: bool, **fixed: Any) -> dict[str, Any]:
    return {"quality": quality, **fixed} | ({"subsampling": "4:4:4"} if colour else {})


@cache
def _jpeg_tables(quality: float) -> list[list[int]]:
    """Return the quantisation matrices of a quality, which give the same file as it does.

    An optimised JPEG must fit Pillow's buffer. Given a quality, that has one byte a pixel, which
    is too little for noise. Given matrices, it has two.
    """
    file = io.BytesIO()
    Image.new("RGB", (1, 1)).save(file, "jpeg", quality=quality)
    with JpegImagePlugin.JpegImageFile(io.BytesIO(file.getvalue())) as image:
        return list(image.quantization.values())


def _jpeg2000_options(pixels_per_byte: float, colour: bool) -> dict[str, Any]:
    ratio = pixels_per_byte * (3 if colour else 1)
    return {"quality_layers": [ratio], "irreversible": True, "no_jp2": True, "mct": int(colour)}


JPEG = Peer(
    name="jpeg",
    codec="JPEG",
    library="jpg",
    options=lambda quality, _: {"qtables": _jpeg_tables(quality), "optimize": True},
    settings=range(1, 101),
    curve=(4, 7, 12, 20, 35, 55, 75, 88, 94),
)
WEBP = Peer(
    name="webp",
    codec="WebP",
    library="webp",
    options=lambda quality, _: {"quality": quality, "method": 6},
    settings=range(101),
    curve=(0, 4, 12, 30, 55, 78, 88, 94),
)
JPEG2000 = Peer(
    name="jpeg2000",
    codec="JPEG 2000",
    library="jpg_2000",
    options=_jpeg2000_options,
    settings=tuple(np.geomspace(10_000, 0.4, 1024).tolist()),  # steps of 1%
    curve=(200, 100, 50, 25, 13, 7, 4, 2.8),
)
AVIF = avif(speed=6)  # Pillow's default
AVIF_IQ = avif(speed=6, tune="iq")
JXL = Peer(
    name="jxl",
    codec="JPEG XL",
    library="pillow_jxl",
    options=lambda quality, _: {"quality": quality, "effort": 7},
    settings=range(100),  # the plugin refuses 100
    curve=(20, 50, 72, 85, 93),
)


def peers_for(tune: str) -> dict[str, Peer]:
    """Return the peers by name, each set for the score that goes with one of fic's tunes."""
    peers = JPEG, WEBP, JPEG2000, AVIF_IQ if tune == "eye" else AVIF, JXL
    return {peer.name: peer for peer in peers}
