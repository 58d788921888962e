"""BD-rates against other codecs, and what the maps save."""

from collections.abc import Iterator, Mapping
from statistics import fmean

import fic
from benchmarks.corpus import Corpus
from benchmarks.table import Row, at_most, markdown, untargeted
from fic.compare.bdrate import LEAST_OVERLAP, Point, bd_rate
from fic.compare.curves import LADDERS
from fic.compare.peers import AVIF, JPEG, JPEG2000, WEBP
from fic.options import DEFAULT_EFFORT

METHOD = (
    "Mean BD-rate over the pictures, with the worst picture's. Negative means that fic needs"
    " fewer bytes at equal PSNR, and positive that it loses."
)
#: Mode, effort and the most that each BD-rate may be. `None` sets no target.
GRAY_TARGETS = (
    ("classic", DEFAULT_EFFORT, {JPEG: None}),
    ("adaptive", DEFAULT_EFFORT, {JPEG: -25, WEBP: None, JPEG2000: None, AVIF: None}),
    ("hybrid", DEFAULT_EFFORT, {JPEG: -45, WEBP: -15, JPEG2000: -15, AVIF: None}),
    ("hybrid", 1, {JPEG: -30}),
    ("hybrid", 9, {JPEG: None, AVIF: 0}),
)
COLOUR_TARGETS = {JPEG: -50, WEBP: -20, JPEG2000: None, AVIF: None}
FRACTAL_TARGETS = (("mars", "Mars, best of fourteen settings", -50), ("fiasco", "FIASCO", -20))
MAPS_TARGET = -5

Curves = Mapping[str, tuple[list[Point], list[Point]]]  # by picture: ours, then the reference


def report(corpus: Corpus) -> str:
    rows = *_fractal_rows(corpus), *_gray_rows(corpus), *_colour_rows(corpus), *_map_rows(corpus)
    return markdown("Compression", METHOD, rows)


def _fractal_rows(corpus: Corpus) -> Iterator[Row]:
    for codec, label, limit in FRACTAL_TARGETS:
        samples, note = corpus.recorded(codec)
        what = f"`adaptive`, gray, against {label}"
        curves = {s.name: (s.fic_curve("adaptive"), s.recorded_curve(codec)) for s in samples}
        yield bd_row(what, curves, limit, note) if samples else Row(what, note)


def _gray_rows(corpus: Corpus) -> Iterator[Row]:
    for mode, effort, limits in GRAY_TARGETS:
        ours = f"`{mode}`, gray" + ("" if effort == DEFAULT_EFFORT else f", effort {effort}")
        for peer, limit in limits.items():
            curves = {s.name: (s.fic_curve(mode, effort), s.peer_curve(peer)) for s in corpus.gray}
            yield bd_row(f"{ours}, against {peer.label}", curves, limit)


def _colour_rows(corpus: Corpus) -> Iterator[Row]:
    if not corpus.colour:
        yield Row("`hybrid`, colour", "skipped: every picture is gray")
        return
    for peer, limit in COLOUR_TARGETS.items():
        curves = {s.name: (s.fic_curve("hybrid"), s.peer_curve(peer)) for s in corpus.colour}
        yield bd_row(f"`hybrid`, colour, against {peer.label}", curves, limit)


def _map_rows(corpus: Corpus) -> Iterator[Row]:
    curves = {
        s.name: (s.fic_curve("hybrid"), s.fic_curve("hybrid", maps=frozenset()))
        for s in corpus.gray
    }
    yield bd_row("`hybrid`, gray, against itself with maps forbidden", curves, MAPS_TARGET)
    for mode in "adaptive", "hybrid":
        shares = [
            f"{fmean(fic.info(trip.data).map_share for trip in trips):.0%} at {bpp} bpp"
            for bpp in LADDERS[mode].values
            if (trips := corpus.trials_at(mode, bpp))
        ]
        yield Row(f"`{mode}`, gray: area under maps", ", ".join(shares))


def bd_row(what: str, curves: Curves, limit: float | None, note: str = "") -> Row:
    rates = {name: bd_rate(*pair) for name, pair in curves.items()}
    known = {name: rate for name, rate in rates.items() if rate is not None}
    if not known:
        return Row(what, f"skipped: the curves share under {LEAST_OVERLAP} dB")
    worst = max(known, key=known.__getitem__)
    notes = [f"{worst} {known[worst]:+.1f}%", note]
    if left_out := [name for name in rates if name not in known]:
        notes.append(f"left out with under {LEAST_OVERLAP} dB shared: {', '.join(left_out)}")
    mean, note = fmean(known.values()), "; ".join(filter(None, notes))
    if limit is None:
        return untargeted(what, f"{mean:+.1f}% ({note})", loses=mean > 0)
    return at_most(what, mean, limit, "{:+.1f}%", note)
