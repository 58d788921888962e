"""Decoding at another size: against Lanczos, and against the plain decode."""

from collections.abc import Iterator
from statistics import fmean

import numpy as np
from PIL import Image
from skimage.transform import resize_local_mean

import fic
from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_least, markdown, untargeted
from fic.options import MODES
from fic.picture import Pixels
from fic.picture.fidelity import psnr

QUALITY = 75
SCALES = (1.5, 2, 3, 4)
METHOD = (
    f"Each gray picture is halved by averaging 2×2 pixels and encoded at `quality` {QUALITY}."
    " It is then doubled by `scale=2`, or by Lanczos after a plain decode, and compared with the"
    " original. Zoomed decodes are scaled back down by averaging."
)


def report(corpus: Corpus) -> str:
    return markdown("Zoom", METHOD, _rows(corpus))


def _rows(corpus: Corpus) -> Iterator[Row]:
    originals = [_even_sides(sample.pixels) for sample in corpus.gray]
    halves = [np.asarray(Image.fromarray(original).reduce(2)) for original in originals]
    yield Row("Lanczos with no codec", f"{_lanczos_psnr(originals, halves):.2f} dB")
    for mode in MODES:
        files = [fic.encode(half, mode=mode, quality=QUALITY) for half in halves]
        plain = [fic.decode(file) for file in files]
        ours = fmean(map(psnr, originals, (fic.decode(file, scale=2) for file in files)))
        lanczos = _lanczos_psnr(originals, plain)
        figures = f"{ours:.2f} dB (Lanczos: {lanczos:.2f} dB)"
        yield untargeted(f"`{mode}` at 2×", figures, loses=ours < lanczos)
        worst, scale = min(
            (psnr(small, _averaged_down(fic.decode(file, scale=scale), small.shape)), scale)
            for file, small in zip(files, plain, strict=True)
            for scale in SCALES
        )
        what = f"`{mode}` at {', '.join(map(str, SCALES))}× against its plain decode: worst case"
        yield at_least(what, worst, 35, "{:.1f} dB", f"at {scale}×")


def _even_sides(pixels: Pixels) -> Pixels:
    height, width = pixels.shape
    return pixels[: height - height % 2, : width - width % 2]


def _lanczos_psnr(originals: list[Pixels], halves: list[Pixels]) -> float:
    def doubled(half: Pixels) -> Pixels:
        image = Image.fromarray(half)
        return np.asarray(
            image.resize((2 * image.width, 2 * image.height), Image.Resampling.LANCZOS)
        )

    return fmean(map(psnr, originals, map(doubled, halves)))


def _averaged_down(pixels: Pixels, shape: tuple[int, ...]) -> Pixels:
    """Weigh pixels by area, which Pillow's box filter does only for whole scales."""
    return resize_local_mean(pixels, shape, preserve_range=True).round().astype(np.uint8)
