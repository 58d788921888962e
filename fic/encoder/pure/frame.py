"""Encode a picture's planes together, at one coarseness."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fic.bitstream.body import plane_layout, write_body
from fic.bitstream.container import join
from fic.bitstream.extras import pack_extras
from fic.bitstream.stream import plane_kind, write_planes
from fic.encoder.chroma import finest_for_half_chroma
from fic.encoder.plane import PlaneEncoder
from fic.encoder.plans import Pass, Search
from fic.encoder.workspace import RateDistortion
from fic.kernels.workers import Workers
from fic.model.code import STEP_UNIT, PlaneCode, Steps, step_size
from fic.model.colour import halve, plane_of
from fic.options import EncodeOptions
from fic.picture import Picture

#: λ, the squared error that a bit is worth, is this times the coarseness squared.
LAMBDA = 0.11
#: The detail step against the coarseness. The brightness step is the coarseness itself.
DETAIL_STEP = 0.66
#: Rate control needs a size without jumps, so chroma changes its resolution only this many
#: octaves past its threshold.
CHROMA_LAG = 0.4

_STEP_SIZES = np.array([step_size(code) * STEP_UNIT for code in range(256)])


class Tuning(NamedTuple):
    """How coarsely to code. Coarseness is in gray levels: about a plain quantiser's step."""

    coarseness: float  # sets λ
    steps: float  # the coarseness that sets the quantiser steps, which is the same or close
    spread: float = 0.0  # as in `RateDistortion`


class FrameEncoder:
    """A picture's code so far."""

    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        self._picture, self._maps, self._workers = picture.pixels, bool(options.maps), workers
        height, width = picture.pixels.shape[:2]
        colour = picture.pixels.ndim == 3
        self._sections = pack_extras(picture, options.chosen_mode)
        self._header = self._sections.header
        self._half_chroma_from = finest_for_half_chroma(picture.pixels) if colour else math.inf
        self._planes: list[PlaneEncoder] = []
        self._tuning: Tuning | None = None
        self.pixels = width * height

    def restart(self) -> None:
        """Forget every pass so far."""
        self._planes.clear()

    def run(self, passes: Iterable[Pass], tuning: Tuning) -> None:
        """Make passes over every plane."""
        if not self._planes or tuning != self._tuning:
            self._tune(tuning)
        for task in passes:
            for plane in self._planes:
                plane.run(task)
            if isinstance(task, Search) and task.learn:
                written = write_planes(self._header.mode, [plane.code for plane in self._planes])
                for plane in self._planes:
                    plane.weights = written.weights

    def draft(self) -> bytes:
        """Return the code as a file of about the final size, unchecked and without smoothing."""
        return self._file([plane.code for plane in self._planes])

    def finish(self) -> bytes:
        """Return the file."""
        return self._file([plane.finish() for plane in self._planes])

    def _file(self, codes: list[PlaneCode]) -> bytes:
        return join(
            self._sections._replace(header=self._header, body=write_body(self._header, codes))
        )

    def _tune(self, tuning: Tuning) -> None:
        coarseness, steps, spread = self._tuning = tuning
        lag = CHROMA_LAG * (1 if self._header.half_chroma else -1) if self._planes else 0
        self._make_planes(half_chroma=coarseness * 2**lag >= self._half_chroma_from)
        for index, plane in enumerate(self._planes):
            reduction = self._header.reduction(index)  # a halved pixel's error counts four times
            step = steps / reduction
            rd = RateDistortion(LAMBDA * (coarseness / reduction) ** 2, spread, self._maps)
            plane.tune(Steps(_step_code(step), _step_code(step * DETAIL_STEP)), rd)

    def _make_planes(self, half_chroma: bool) -> None:
        """Start the planes that are missing, or that have the wrong resolution."""
        if half_chroma != self._header.half_chroma:
            self._header = self._header._replace(half_chroma=half_chroma)
            del self._planes[1:]
        header = self._header
        for index in range(len(self._planes), header.planes):
            pixels = plane_of(self._picture, index)
            pixels = halve(pixels) if header.reduction(index) > 1 else pixels
            layout, kind = plane_layout(header, index), plane_kind(header.mode, index)
            self._planes.append(PlaneEncoder(pixels, layout, kind, self._workers))


def _step_code(step: float) -> int:
    return int(np.abs(np.log(_STEP_SIZES / step)).argmin())
