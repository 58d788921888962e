"""Everything that `fic compare` finds out about one picture."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from fic.compare.contest import Score, hold_contest, scores
from fic.compare.curves import Curve, curve_like
from fic.compare.peers import Peer
from fic.compare.sheet import sheet_rows
from fic.figures.panels import Panel
from fic.options import MODES, EncodeOptions
from fic.picture.notices import issue_warning
from fic.picture.read import load_stream


class Brief(NamedTuple):
    """What to find out."""

    options: EncodeOptions
    peers: Sequence[Peer]
    with_curves: bool
    with_panels: bool


class Comparison(NamedTuple):
    """Holds no whole picture, so a folder's comparisons fit in memory."""

    path: str
    shape: tuple[int, ...]
    scores: list[Score]
    curves: dict[str, Curve]  # by label
    panels: list[list[Panel]]


def compare(path: str, file: bytes, brief: Brief, progress: Callable[[float], None]) -> Comparison:
    """Compare on the colour channels alone: the peers differ in what else they can hold."""

    def warn(message: str) -> None:
        issue_warning(f"{path}: {message}")

    pixels, alpha, _ = load_stream(io.BytesIO(file), brief.options.gray, warn)
    if alpha is not None and alpha.min() < 255:
        warn("alpha is left out of the comparison")
    all_modes = brief.options == EncodeOptions(gray=brief.options.gray)
    other_modes = MODES[1:] if all_modes else ()
    steps = (1 + len(other_modes) + len(brief.peers)) * (1 + brief.with_curves)
    trials = []
    curves: dict[str, Curve] = {}
    for trial in hold_contest(pixels, brief.options, other_modes, brief.peers, warn):
        trials.append(trial)
        progress((len(trials) + len(curves)) / steps)
        if brief.with_curves:
            curves[trial.label] = curve_like(trial)
    panels = sheet_rows(Path(path).name, trials) if brief.with_panels else []
    return Comparison(path, pixels.shape, scores(trials), curves, panels)
