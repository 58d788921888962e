"""Encode a picture's planes together, at one coarseness."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from fic.bitstream.alpha import pack_alpha
from fic.bitstream.body import plane_layout, write_body
from fic.bitstream.container import VERSION, Header, Sections, join, pack_profile
from fic.bitstream.contexts import priors
from fic.bitstream.stream import plane_kind, write_planes
from fic.colour import halve, plane_of
from fic.encoder.chroma import finest_for_half_chroma
from fic.encoder.plane import PlaneEncoder
from fic.encoder.plans import TUNE, Pass
from fic.encoder.stability import stabilised
from fic.encoder.workspace import Aim
from fic.model import STEP_UNIT, Steps, step_size
from fic.options import EncodeOptions
from fic.picture import Picture
from fic.workers import Workers

#: λ, the squared error that a bit is worth, is this times the coarseness squared.
PRICE = 0.11
_STEP_SIZES = np.array([step_size(code) * STEP_UNIT for code in range(256)])


class PictureEncoder:
    """A picture's code so far. One number, the coarseness, sets λ and every quantiser step.

    It is in gray levels, and is about the step of a plain quantiser with the same error.
    """

    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        self._pixels, self._options, self._workers = picture.pixels, options, workers
        height, width = picture.pixels.shape[:2]
        colour, has_alpha = picture.pixels.ndim == 3, picture.alpha is not None
        header = Header(VERSION, options.chosen_mode, width, height, colour, False, has_alpha, bool(picture.profile))
        profile = pack_profile(picture.profile) if picture.profile else b""
        alpha = b"" if picture.alpha is None else pack_alpha(picture.alpha)
        self._sections = Sections(header, profile, alpha, b"")
        self._half_chroma_from = finest_for_half_chroma(picture.pixels) if colour else math.inf
        self._weights = priors()
        self._coarseness = self._stepped_at = math.nan
        self._spread = 0.0
        self.planes: list[PlaneEncoder] = []

    def tune(self, coarseness: float, spread: float = 0.0) -> None:
        """Set the coarseness for the passes to come. `spread` is as in `Aim`."""
        self._coarseness, self._spread = coarseness, spread
        header = self._sections.header
        # Small changes move λ alone, so that the size follows them without a jump.
        if not abs(math.log2(coarseness / self._stepped_at)) < 0.1:
            self._stepped_at = coarseness
        half_chroma = self._stepped_at >= self._half_chroma_from
        if half_chroma != header.half_chroma:
            header = header._replace(half_chroma=half_chroma)
            self._sections = self._sections._replace(header=header)
            del self.planes[1:]
        for index in range(len(self.planes), header.planes):
            pixels = plane_of(self._pixels, index)
            pixels = halve(pixels) if header.reduction(index) > 1 else pixels
            kind = plane_kind(header.mode, index)
            self.planes.append(PlaneEncoder(pixels, plane_layout(header, index), kind, self._workers))
        for index, plane in enumerate(self.planes):
            step = self._stepped_at / header.reduction(index)
            plane.steps = Steps(_step_code(step * TUNE["bk"]), _step_code(step * TUNE["dk"]))
            plane.settle(self._price(index), self._weights)

    def run(self, passes: Iterable[Pass]) -> None:
        tune = tuple(float(TUNE[f"t{i}"]) for i in range(26))
        for each in passes:
            for index, plane in enumerate(self.planes):
                price = self._price(index)
                aim = Aim(price, self._spread, self._options.maps and each.maps, each.radius, each.turns, each.exact, each.reach, tune)
                if each.kind == "G":
                    plane.search_grid()
                    continue
                if each.kind == "P":
                    plane.partition(aim, self._weights)
                    plane.settle(price, self._weights)
                if plane.layout.detail:
                    plane.fit_detail(aim, self._weights, each.kind == "P")
                plane.attract(TUNE["rounds"])
            if each.learn:
                self._weights = write_planes(self._sections.header.mode, [p.code for p in self.planes]).weights

    def draft(self) -> bytes:
        """Return the code as a file of about the final size, unchecked and without smoothing."""
        body = write_body(self._sections.header, [plane.code for plane in self.planes])
        return join(self._sections._replace(body=body))

    def finish(self) -> bytes:
        """Make sure that the code converges, choose its smoothing, and return the file."""
        codes = []
        for plane in self.planes:
            # Neither keeps many threads busy, and the few contrasts that change do not matter to the other.
            plane.blocks, smoothing = self._workers.each(
                partial(stabilised, plane.blocks, plane.layout, self._workers), plane.best_smoothing
            )
            codes.append(replace(plane.code, smoothing=smoothing))
        return join(self._sections._replace(body=write_body(self._sections.header, codes)))

    def _price(self, index: int) -> float:
        """Return a plane's λ. The error of a halved plane's pixel counts four times."""
        return PRICE * (self._coarseness / self._sections.header.reduction(index)) ** 2


def _step_code(step: float) -> int:
    return int(np.abs(np.log(_STEP_SIZES / step)).argmin())
