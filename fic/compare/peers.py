"""Pillow's lossy codecs, each at the settings that give it its best PSNR for the bytes."""

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageFile, features

from fic.errors import FicError
from fic.picture import Pixels


class Peer(NamedTuple):
    """A codec with one setting that trades size for quality."""

    name: str  # as the command line and Pillow know it
    label: str
    feature: str  # what `PIL.features` calls its library
    options: Callable[[float, bool], dict[str, Any]]  # (setting, colour) -> options of `save`
    settings: Sequence[float]  # all that are worth trying, smallest file first
    curve: Sequence[float]  # those of its rate–distortion curve

    def encode(self, pixels: Pixels, setting: float) -> bytes:
        if not features.check(self.feature):
            raise FicError(f"this Pillow was built without {self.label}")
        file = io.BytesIO()
        # An optimised JPEG must fit Pillow's buffer, whose usual size is too small for noise.
        usual_block = ImageFile.MAXBLOCK
        ImageFile.MAXBLOCK += pixels.size
        try:
            Image.fromarray(pixels).save(file, self.name, **self.options(setting, pixels.ndim == 3))
        except (OSError, ValueError, RuntimeError) as error:
            raise FicError(f"it cannot encode this picture ({error})") from error
        finally:
            ImageFile.MAXBLOCK = usual_block
        return file.getvalue()

    def decode(self, data: bytes, colour: bool) -> Pixels:
        with Image.open(io.BytesIO(data), formats=[self.name]) as image:
            return np.asarray(image.convert("RGB" if colour else "L"))


def _jpeg2000_options(pixels_per_byte: float, colour: bool) -> dict[str, Any]:
    ratio = pixels_per_byte * (3 if colour else 1)
    return {"quality_layers": [ratio], "irreversible": True, "no_jp2": True, "mct": int(colour)}


JPEG = Peer(
    name="jpeg",
    label="JPEG",
    feature="jpg",
    options=lambda quality, _: {"quality": quality, "optimize": True},
    settings=range(1, 101),
    curve=(4, 7, 12, 20, 35, 55, 75, 88, 94),
)
WEBP = Peer(
    name="webp",
    label="WebP",
    feature="webp",
    options=lambda quality, _: {"quality": quality, "method": 6},
    settings=range(101),
    curve=(0, 4, 12, 30, 55, 78, 88, 94),
)
JPEG2000 = Peer(
    name="jpeg2000",
    label="JPEG 2000",
    feature="jpg_2000",
    options=_jpeg2000_options,
    settings=tuple(np.geomspace(10_000, 0.4, 1024).tolist()),  # steps of 1%
    curve=(200, 100, 50, 25, 13, 7, 4, 2.8),
)
AVIF = Peer(
    name="avif",
    label="AVIF",
    feature="avif",
    options=lambda quality, _: {"quality": quality, "speed": 6, "advanced": {"tune": "psnr"}},
    settings=range(101),
    curve=(4, 12, 22, 35, 48, 62, 75, 86),
)
PEERS = {peer.name: peer for peer in (JPEG, WEBP, JPEG2000, AVIF)}
