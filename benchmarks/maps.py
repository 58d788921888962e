"""What the maps save in `hybrid`: all together, and each kind of domain apart."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import fic
from benchmarks.bdrates import COLUMNS, Comparison
from benchmarks.corpus import Corpus, Sample, on_all_cores
from benchmarks.curves import Fic
from benchmarks.table import markdown
from fic.compare.curves import LADDERS, QUALITY_LADDER, TOP_PSNR, Ladder
from fic.compare.metrics import PSNR, Metric
from fic.options import MAP_KINDS, EncodeOptions

METHOD = (
    "The mean BD-rate by PSNR of `hybrid` against itself with kinds of domain forbidden. One kind"
    " can stand in for another, so the savings of the single kinds do not add up to that of all."
    " Screenshots take the `quality` points, up to 55 dB, as they do against AVIF: most of the"
    " points in bpp are larger than their finest files."
)
AREA_METHOD = "The mean share of the area that has a map, over the pictures in gray."


def report(corpus: Corpus) -> str:
    sets = (
        (f"{corpus.kodak.name}, colour", corpus.kodak.colour, LADDERS["hybrid"], PSNR),
        (corpus.screens.name, corpus.screens.samples, QUALITY_LADDER, PSNR._replace(high=TOP_PSNR)),
    )
    rows = [comparison.row() for each in sets for comparison in _comparisons(*each)]
    savings = markdown("What the maps save", METHOD, rows, ("Pictures", "Domains", *COLUMNS))
    areas = [_area_row(mode, corpus.kodak.gray) for mode in ("adaptive", "hybrid")]
    return f"{savings}\n\n{markdown('Area under maps', AREA_METHOD, areas, ('Mode', 'Area'))}"


def _comparisons(
    pictures: str, samples: Sequence[Sample], ladder: Ladder, metric: Metric
) -> Iterator[Comparison]:
    ours = Fic(EncodeOptions("hybrid"), ladder)
    forbidden = {"all": MAP_KINDS} | {f"`{kind}`": {kind} for kind in sorted(MAP_KINDS)}
    for label, kinds in forbidden.items():
        without = Fic(EncodeOptions("hybrid", maps=MAP_KINDS - kinds), ladder)
        yield Comparison((pictures, label), samples, ours, without, metric)


def _area_row(mode: str, samples: Sequence[Sample]) -> tuple[str, str]:
    codec, shares = Fic.usual(EncodeOptions(mode)), []
    for bpp in codec.ladder.values:
        files = on_all_cores(lambda sample, bpp=bpp: codec.file(sample, bpp), samples)
        if found := [fic.info(file).map_share for file in files if file]:
            shares.append(f"{fmean(found):.0%} at {bpp} bpp")
    return f"`{mode}`", ", ".join(shares)
