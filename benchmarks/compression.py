"""BD-rates against other codecs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from benchmarks.bdrates import COLUMNS, Comparison
from benchmarks.corpus import Corpus, Sample
from benchmarks.curves import Fic, Pillow, Recorded, label_of
from benchmarks.table import markdown
from fic.compare import extra
from fic.compare.curves import ladder_against, metric_against
from fic.compare.metrics import METRICS, PSNR
from fic.compare.peers import AVIF, AVIF_IQ, JPEG, JPEG2000, JXL, WEBP, Peer, avif
from fic.errors import FicError
from fic.options import DEFAULT_EFFORT, EncodeOptions

METHOD = (
    "The mean over the pictures, by PSNR unless stated. Negative means that fic needs fewer bytes"
    " for the same score, and positive that it loses. The curves of `classic` and `adaptive` end"
    " early, so their figures against JPEG, WebP and JPEG 2000 hold only at low rates. In colour,"
    " JPEG and WebP halve their chroma, and the others keep it whole."
)
AVIF_3 = avif(speed=3)
JXL_7 = JXL._replace(preset="effort 7")
OLDER_PEERS = JPEG, WEBP, JPEG2000
FRACTAL_PEERS = {"mars": "Mars, best of fourteen settings", "fiasco": "FIASCO"}
CLASSIC, ADAPTIVE, HYBRID = (EncodeOptions(mode) for mode in ("classic", "adaptive", "hybrid"))


def report(corpus: Corpus) -> str:
    rows = [comparison.row() for comparison in comparisons(corpus)]
    return markdown("Compression", METHOD, rows, ("Pictures", "fic", "Against", *COLUMNS))


def comparisons(corpus: Corpus) -> Iterator[Comparison]:
    yield from _in_gray(corpus)
    yield from _in_colour(corpus)
    screens, photos = corpus.screens, corpus.photos
    yield from _against([AVIF], HYBRID, screens.name, screens.samples, corpus)
    pictures = f"{photos.name}, by SSIMULACRA2"
    for options, peers in (ADAPTIVE, [AVIF_IQ]), (HYBRID, [AVIF_IQ, JXL_7]):
        yield from _against(peers, replace(options, tune="eye"), pictures, photos.samples, corpus)


def _in_gray(corpus: Corpus) -> Iterator[Comparison]:
    pictures, samples = f"{corpus.kodak.name}, gray", corpus.kodak.gray
    yield from _against([JPEG], CLASSIC, pictures, samples, corpus)
    for name, label in FRACTAL_PEERS.items():
        labels = pictures, label_of(ADAPTIVE), label
        yield Comparison(labels, samples, Fic.usual(ADAPTIVE), Recorded(name))
    yield from _against([*OLDER_PEERS, AVIF], ADAPTIVE, pictures, samples, corpus)
    yield from _against([AVIF], replace(ADAPTIVE, effort=9), pictures, samples, corpus)
    yield from _against([*OLDER_PEERS, AVIF, AVIF_3], HYBRID, pictures, samples, corpus)
    yield from _against([AVIF], replace(HYBRID, effort=1), pictures, samples, corpus)


def _in_colour(corpus: Corpus) -> Iterator[Comparison]:
    pictures, samples = f"{corpus.kodak.name}, colour", corpus.kodak.colour
    for effort in DEFAULT_EFFORT, 7:
        yield from _against([AVIF], replace(ADAPTIVE, effort=effort), pictures, samples, corpus)
    yield from _against([*OLDER_PEERS, AVIF, AVIF_3], HYBRID, pictures, samples, corpus)


def _against(
    peers: Sequence[Peer],
    options: EncodeOptions,
    pictures: str,
    samples: Sequence[Sample],
    corpus: Corpus,
) -> Iterator[Comparison]:
    metric = METRICS[options.tune]
    for peer in peers:
        theirs: Pillow | str = Pillow(peer, corpus.cache)
        try:
            peer.load_plugin()
            if metric != PSNR:
                extra.require(metric.name, metric.label)
        except FicError as error:
            theirs = f"skipped: {error}"
        ours = Fic(options, ladder_against(peer, options.chosen_mode))
        labels = pictures, label_of(options), peer.label
        yield Comparison(labels, samples, ours, theirs, metric_against(peer, metric))
