"""Decoding at another size: against Lanczos, and against the plain decode."""

from collections.abc import Iterator
from statistics import fmean

import numpy as np
from PIL import Image

import fic
from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_least, markdown
from fic.compare.metrics import psnr
from fic.options import MODES
from fic.picture import Pixels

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
        yield Row(
            f"`{mode}` at 2×",
            f"{ours:.2f} dB (Lanczos: {lanczos:.2f} dB)",
            verdict="fic loses" if ours < lanczos else "",
        )
        worst = min(
            psnr(small, _resized(fic.decode(file, scale=scale), small, Image.Resampling.BOX))
            for file, small in zip(files, plain, strict=True)
            for scale in SCALES
        )
        what = f"`{mode}` at {', '.join(map(str, SCALES))}× against its plain decode: worst case"
        yield at_least(what, worst, 35, "{:.1f} dB")


def _even_sides(pixels: Pixels) -> Pixels:
    height, width = pixels.shape
    return pixels[: height - height % 2, : width - width % 2]


def _lanczos_psnr(originals: list[Pixels], halves: list[Pixels]) -> float:
    return fmean(
        psnr(original, _resized(half, original, Image.Resampling.LANCZOS))
        for original, half in zip(originals, halves, strict=True)
    )


def _resized(pixels: Pixels, like: Pixels, method: Image.Resampling) -> Pixels:
    return np.asarray(Image.fromarray(pixels).resize(like.shape[::-1], method))
