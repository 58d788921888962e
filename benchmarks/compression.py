"""BD-rates against other codecs, against release 1.0, and between efforts."""

from collections.abc import Iterator, Sequence

from benchmarks.bdrates import COLUMNS, Comparison
from benchmarks.corpus import Corpus, Sample
from benchmarks.curves import Fic, Pillow, Recorded, Release
from benchmarks.table import markdown, skipped
from fic.compare import extra
from fic.compare.curves import ladder_against, metric_against
from fic.compare.metrics import METRICS, PSNR
from fic.compare.peers import AVIF, AVIF_IQ, JPEG, JPEG2000, JXL, WEBP, Peer, avif
from fic.errors import FicError
from fic.options import DEFAULT_EFFORT, EncodeOptions

METHOD = (
    "The mean over the pictures, by PSNR unless stated. Negative means that fic needs fewer bytes"
    " for the same score, and positive that it loses. The curves of `classic` and `adaptive` end"
    " early, so their figures hold only at low rates. AVIF keeps full chroma, 4:4:4."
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
    eye, pictures = EncodeOptions("hybrid", tune="eye"), f"{photos.name}, by SSIMULACRA2"
    yield from _against([AVIF_IQ, JXL_7], eye, pictures, photos.samples, corpus)


def _in_gray(corpus: Corpus) -> Iterator[Comparison]:
    pictures, samples = f"{corpus.kodak.name}, gray", corpus.kodak.gray
    fastest, slowest = (EncodeOptions("hybrid", effort=effort) for effort in (1, 9))
    yield from _against([JPEG], CLASSIC, pictures, samples, corpus)
    for name, label in FRACTAL_PEERS.items():
        labels = pictures, _label(ADAPTIVE), label
        yield Comparison(labels, samples, Fic.usual(ADAPTIVE), Recorded(name))
    yield from _against([*OLDER_PEERS, AVIF], ADAPTIVE, pictures, samples, corpus)
    yield from _against([*OLDER_PEERS, AVIF, AVIF_3], HYBRID, pictures, samples, corpus)
    yield from _against([AVIF], fastest, pictures, samples, corpus)
    labels = pictures, _label(slowest), f"itself at effort {DEFAULT_EFFORT}"
    yield Comparison(labels, samples, Fic.usual(slowest), Fic.usual(HYBRID))


def _in_colour(corpus: Corpus) -> Iterator[Comparison]:
    pictures, samples = f"{corpus.kodak.name}, colour", corpus.kodak.colour
    release = Release(corpus.release, corpus.cache) if corpus.release else skipped("--release")
    labels = pictures, _label(ADAPTIVE), "`adaptive` of fic 1.0"
    yield Comparison(labels, samples, Fic(ADAPTIVE, Release.LADDER), release)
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
        labels = pictures, _label(options), peer.label
        yield Comparison(labels, samples, ours, theirs, metric_against(peer, metric))


def _label(options: EncodeOptions) -> str:
    effort = "" if options.effort == DEFAULT_EFFORT else f", effort {options.effort}"
    return f"`{options.mode}`{effort}" + (', `tune="eye"`' if options.tune == "eye" else "")
