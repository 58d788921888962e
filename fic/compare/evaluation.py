"""Everything that `fic compare` finds out about one picture."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from fic.compare.curves import Curve, curve_like
from fic.compare.matching import at_equal_size
from fic.compare.peers import Peer
from fic.compare.scores import Score, scores
from fic.compare.sheet import sheet_rows
from fic.figures.panels import Panel
from fic.options import MODES, EncodeOptions
from fic.picture.notices import issue_warning
from fic.picture.read import load_stream


class Request(NamedTuple):
    """What to find out."""

    options: EncodeOptions
    peers: Sequence[Peer]
    with_curves: bool
    with_panels: bool


class Evaluation(NamedTuple):
    """Holds no whole picture, so a folder's evaluations fit in memory."""

    path: str
    shape: tuple[int, ...]
    scores: list[Score]
    curves: dict[str, Curve]  # by label
    panels: list[list[Panel]]


def evaluate(
    path: str, file: bytes, request: Request, progress: Callable[[float], None]
) -> Evaluation:
    """Compare on the colour channels alone: the peers differ in what else they can hold."""

    def warn(message: str) -> None:
        issue_warning(f"{path}: {message}")

    pixels, alpha, *_ = load_stream(io.BytesIO(file), request.options.gray, warn)
    if alpha is not None and alpha.min() < 255:
        warn("alpha is left out of the comparison")
    all_modes = request.options == EncodeOptions(gray=request.options.gray)
    other_modes = MODES[1:] if all_modes else ()
    steps = (1 + len(other_modes) + len(request.peers)) * (1 + request.with_curves)
    trips = []
    curves: dict[str, Curve] = {}
    for trip in at_equal_size(pixels, request.options, other_modes, request.peers, warn):
        trips.append(trip)
        progress((len(trips) + len(curves)) / steps)
        if request.with_curves:
            curves[trip.label] = curve_like(trip)
    panels = sheet_rows(Path(path).name, trips) if request.with_panels else []
    return Evaluation(path, pixels.shape, scores(trips), curves, panels)
