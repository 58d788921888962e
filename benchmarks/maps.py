"""What `hybrid`'s tools save, fractal maps among them, and how much those cover in each mode."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import fic
from benchmarks.bdrates import COLUMNS, Comparison
from benchmarks.corpus import Corpus, Sample, on_all_cores
from benchmarks.curves import Fic
from benchmarks.table import markdown
from fic.compare.curves import LADDERS, QUALITY_LADDERS, QUALITY_PSNR, Ladder
from fic.compare.metrics import PSNR, Metric
from fic.options import MAP_KINDS, EncodeOptions

METHOD = (
    "The mean BD-rate by PSNR of `hybrid` against itself with tools forbidden. One tool"
    " can stand in for another, so the single savings do not add up to that of all."
    " Screenshots take the `quality` points, up to 55 dB, as they do against AVIF: most of the"
    " points in bpp are larger than their finest files."
)
TOOLS = {
    "shrunk": "fractal maps",
    "intra": "intra prediction",
    "copy": "block copy",
    "luma": "chroma from luma",
}
AREA_METHOD = "The mean share of the area that has a fractal map, over the pictures in gray."


def report(corpus: Corpus) -> str:
    sets = (
        (f"{corpus.kodak.name}, colour", corpus.kodak.colour, LADDERS["hybrid"], PSNR),
        (corpus.screens.name, corpus.screens.samples, QUALITY_LADDERS["hybrid"], QUALITY_PSNR),
    )
    rows = [comparison.row() for each in sets for comparison in _comparisons(*each)]
    savings = markdown("What `hybrid`'s tools save", METHOD, rows, ("Pictures", "Tool", *COLUMNS))
    areas = [_area_row(mode, corpus.kodak.gray) for mode in ("adaptive", "hybrid")]
    return f"{savings}\n\n{markdown('Area under maps', AREA_METHOD, areas, ('Mode', 'Area'))}"


def _comparisons(
    pictures: str, samples: Sequence[Sample], ladder: Ladder, metric: Metric
) -> Iterator[Comparison]:
    ours = Fic(EncodeOptions("hybrid"), ladder)
    forbidden = {"all four": MAP_KINDS} | {name: {kind} for kind, name in TOOLS.items()}
    for label, kinds in forbidden.items():
        without = Fic(EncodeOptions("hybrid", maps=MAP_KINDS - kinds), ladder)
        yield Comparison((pictures, label), samples, ours, without, metric)


def _area_row(mode: str, samples: Sequence[Sample]) -> tuple[str, str]:
    codec, shares = Fic.usual(EncodeOptions(mode)), []
    for bpp in codec.ladder.values:
        files = on_all_cores(lambda sample, bpp=bpp: codec.file(sample, bpp), samples)
        if found := [_fractal_share(file) for file in files if file]:
            shares.append(f"{fmean(found):.0%} at {bpp} bpp")
    return f"`{mode}`", ", ".join(shares)


def _fractal_share(file: bytes) -> float:
    table = fic.maps(file, extended=True)
    areas = table["width"].astype(int) * table["height"]
    return areas[table["kind"] == "shrunk"].sum() / areas.sum()
