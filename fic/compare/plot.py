"""Draw rate–distortion curves. Importing this module imports Matplotlib."""

import io
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from fic.compare.bdrate import Point
from fic.compare.metrics import Metric
from fic.compare.peers import AVIF, AVIF_IQ, JPEG, JPEG2000, JXL, WEBP
from fic.figures.panels import printable

#: Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = {
    "fic classic": "#CC79A7",
    "fic adaptive": "#E69F00",
    "fic hybrid": "#D55E00",
    JPEG.label: "#000000",
    WEBP.label: "#009E73",
    JPEG2000.label: "#56B4E9",
    AVIF.label: "#0072B2",
    AVIF_IQ.label: "#0072B2",
    JXL.label: "#999999",
}
FIC_STYLE: dict[str, Any] = {"marker": "o", "markersize": 5, "linewidth": 2, "zorder": 3}
PEER_STYLE: dict[str, Any] = {"marker": "s", "markersize": 3, "linewidth": 1.2, "linestyle": "--"}
#: Of the one point of a given file, or of the textbook search.
FILE_STYLE: dict[str, Any] = {"marker": "*", "markersize": 12, "linestyle": "", "zorder": 4}


def plot_bytes(
    curves: Mapping[str, Sequence[Point]], metric: Metric, title: str, suffix: str
) -> bytes:
    """Return a file of the score against bits per pixel, with one line for each label."""
    figure = Figure(figsize=(8, 5), dpi=110, layout="constrained")
    ylabel = f"{metric.label} ({metric.unit})"
    axes = figure.add_subplot(xscale="log", xlabel="bits per pixel", ylabel=ylabel)
    for label, points in curves.items():
        bpp, scores = np.reshape(sorted(points), (-1, 2)).T
        if label in COLOURS:
            style = FIC_STYLE if label.startswith("fic") else PEER_STYLE
            axes.plot(bpp, scores, color=COLOURS[label], **style)
        else:
            axes.plot(bpp, scores, **FILE_STYLE)
    axes.set_title(printable(title), parse_math=False)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    for text in axes.legend(axes.lines, list(map(printable, curves))).get_texts():
        text.set_parse_math(False)  # a label may be a file's name
    file = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a file name in another script
        figure.savefig(file, format=suffix.removeprefix("."))
    return file.getvalue()
