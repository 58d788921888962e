"""Decoding at another size: against Lanczos, and against the plain decode."""

from collections.abc import Iterator
from functools import partial
from statistics import fmean

import numpy as np
from PIL import Image
from skimage.transform import resize_local_mean

import fic
from benchmarks.corpus import Corpus, on_all_cores
from benchmarks.table import Row, markdown, time_ratio
from benchmarks.timing import THREADS, best_in_turn
from fic.options import MODES
from fic.picture import Pixels
from fic.picture.fidelity import psnr

QUALITY = 75
SCALES = (1.5, 2, 3, 4)
REGION_SCALES, REGION_SIDE = (2, 3, 8), 64
DEEP_SCALE, DEEP_SIDE = 4096, 512
METHOD = (
    f"Each gray picture is halved by averaging 2×2 pixels and encoded at `quality` {QUALITY}."
    " It is then doubled by `scale=2`, or by Lanczos after a plain decode, and compared with the"
    " original. Zoomed decodes are scaled back down by averaging. A region is the middle"
    f" {REGION_SIDE}×{REGION_SIDE} pixels. The deep zoom is into the middle of each gray picture at"
    " its full size, with no target."
)


def report(corpus: Corpus) -> str:
    return markdown("Zoom", METHOD, _rows(corpus))


def _rows(corpus: Corpus) -> Iterator[Row]:
    originals = [_even_sides(sample.pixels) for sample in corpus.kodak.gray]
    plain = fmean(psnr(original, _doubled(_halved(original))) for original in originals)
    yield Row("Lanczos with no codec", f"{plain:.2f} dB")
    for mode in MODES:
        zoomed, lanczos, worst = zip(*on_all_cores(partial(_psnrs, mode), originals), strict=True)
        yield Row(f"`{mode}` at 2×", f"{fmean(zoomed):.2f} dB (Lanczos: {fmean(lanczos):.2f} dB)")
        what = f"`{mode}` at {', '.join(map(str, SCALES))}× against its plain decode: worst case"
        yield Row(what, "{:.1f} dB (at {}×)".format(*min(worst)))
        region = min(on_all_cores(partial(_region_psnr, mode), originals))
        what = f"`{mode}`, a region at {', '.join(map(str, REGION_SCALES))}× against the whole zoom"
        yield Row(f"{what}: worst case", "{:.1f} dB (at {}×)".format(*region))
        times = [_deep_seconds(fic.encode(original, mode=mode)) for original in originals]
        what = f"`{mode}`, {DEEP_SIDE}×{DEEP_SIDE} pixels at {DEEP_SCALE}× against a plain decode"
        yield Row(what, time_ratio(*np.mean(times, axis=0)))


def _psnrs(mode: str, original: Pixels) -> tuple[float, float, tuple[float, float]]:
    """Return the PSNR of the zoom, that of Lanczos, and the worst of any scale with that scale."""
    file = fic.encode(_halved(original), mode=mode, quality=QUALITY, threads=1)
    plain = fic.decode(file, threads=1)
    zooms = {scale: fic.decode(file, scale=scale, threads=1) for scale in SCALES}
    worst = min((psnr(plain, _averaged_down(zooms[scale], plain.shape)), scale) for scale in SCALES)
    return psnr(original, zooms[2]), psnr(original, _doubled(plain)), worst


def _region_psnr(mode: str, original: Pixels) -> tuple[float, int]:
    """Return the worst PSNR of a region against that part of the whole zoom, with its scale."""
    file = fic.encode(_halved(original), mode=mode, quality=QUALITY, threads=1)
    side = min(REGION_SIDE, min(original.shape) // 2)
    y, x = ((length // 2 - side) // 2 for length in original.shape)

    def at(scale: int) -> float:
        whole = fic.decode(file, scale=scale, threads=1)[y * scale :, x * scale :]
        part = fic.decode(file, scale=scale, threads=1, region=(x, y, side, side))
        return psnr(whole[: side * scale, : side * scale], part)

    return min((at(scale), scale) for scale in REGION_SCALES)


def _deep_seconds(file: bytes) -> list[float]:
    """Return the time of a deep zoom, and that of a plain decode."""
    info, side = fic.info(file), DEEP_SIDE / DEEP_SCALE
    region = info.width // 2 + 3.3, info.height // 2 + 3.3, side, side  # off the blocks' edges
    plain = partial(fic.decode, file, threads=THREADS)
    return best_in_turn(partial(plain, scale=DEEP_SCALE, region=region), plain)


def _even_sides(pixels: Pixels) -> Pixels:
    height, width = pixels.shape
    return pixels[: height - height % 2, : width - width % 2]


def _halved(pixels: Pixels) -> Pixels:
    return np.asarray(Image.fromarray(pixels).reduce(2))


def _doubled(pixels: Pixels) -> Pixels:
    image = Image.fromarray(pixels)
    return np.asarray(image.resize((2 * image.width, 2 * image.height), Image.Resampling.LANCZOS))


def _averaged_down(pixels: Pixels, shape: tuple[int, ...]) -> Pixels:
    """Weigh pixels by area, which Pillow's box filter does only for whole scales."""
    return resize_local_mean(pixels, shape, preserve_range=True).round().astype(np.uint8)
