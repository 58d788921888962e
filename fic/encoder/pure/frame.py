"""Encode a picture's planes one after another, at one coarseness."""

import math
from collections.abc import Sequence

from fic.bitstream.body import plane_layout
from fic.bitstream.neighbours import Partition
from fic.decoder.attractor import MOST_ROUNDS
from fic.decoder.planes import plane_under
from fic.encoder.frame import FrameEncoder, Tuning
from fic.encoder.pure.chroma import finest_for_half_chroma
from fic.encoder.pure.descent import Descent
from fic.encoder.pure.mending import stabilise
from fic.encoder.pure.plane import ROUNDS, PlaneEncoder
from fic.encoder.pure.plans import Plan, for_large_plane, plan_for
from fic.encoder.pure.rd import RateDistortion
from fic.encoder.pure.styles import style_for
from fic.encoder.pure.visibility import visible_cells
from fic.kernels.workers import Progress, Workers, unwatched
from fic.model.code import LARGE_PLANE, Plane, PlaneCode, Settings
from fic.model.colour import source_plane
from fic.options import EncodeOptions
from fic.picture import Picture

#: Rate control needs a size without jumps, so chroma changes its resolution only this many
#: octaves past its threshold.
CHROMA_LAG = 0.4
#: Chroma has few of the bytes, so it gets a lower effort than luma.
CHROMA_EFFORT_LESS = 2
SKETCH, OPENING, CLOSING = range(3)  # the runs of a plan


class PureEncoder(FrameEncoder):
    """The encoder of `classic` and `adaptive`."""

    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        super().__init__(picture, options, workers)
        self._style = style_for(options)
        colour = self._header.colour
        self._half_chroma_from = (
            finest_for_half_chroma(picture.pixels, workers) if colour else math.inf
        )
        self._planes: dict[int, PlaneEncoder] = {}
        self._last: Tuning | None = None  # of the try that the planes could close again

    def encode(self, tuning: Tuning, progress: Progress) -> bytes:
        self._planes.clear()
        self._last = None
        return self._code(range(SKETCH, CLOSING + 1), tuning, progress, is_only_try=True)

    def sketch(self, tuning: Tuning) -> bytes:
        self._last = None
        return self._code(range(SKETCH, OPENING), tuning.coarser(self._style.sketch))

    def refine(self, tuning: Tuning, afresh: bool) -> bytes:
        # A finished code resists change, as its target has moved to suit it. So a new try starts
        # afresh, or from before the closing steps if only λ has moved.
        last, self._last = self._last, tuning
        is_near = last and not afresh and (last.steps, last.spread) == (tuning.steps, tuning.spread)
        return self._code(range(CLOSING if is_near else SKETCH, CLOSING + 1), tuning)

    def _code(
        self, runs: range, tuning: Tuning, progress: Progress = unwatched, is_only_try: bool = False
    ) -> bytes:
        """Take some runs of the plan on each plane in turn, and return the file.

        The only try keeps nothing for a later one, so each plane's encoder is let go once done.
        """
        if SKETCH in runs:
            self._choose_chroma(tuning.coarseness)
            self._planes.clear()
        codes: list[PlaneCode] = []
        partitions: list[Partition] = []
        under: list[Plane] = []
        for index in range(self._header.planes):
            plane = self._tuned_plane(index, tuning, partitions, under)
            self._take_steps(index, runs, progress, is_only_try)
            if not plane.is_quantised:
                plane.quantise()
            if CLOSING in runs:
                stabilise(plane, self._style)
            codes.append(plane.code)
            partitions.append(plane.partition)
            if self._has_domains_for_chroma(index):
                rounds = MOST_ROUNDS if CLOSING in runs else ROUNDS
                under.append(self._as_domains(index, plane, rounds))
            if is_only_try:
                del self._planes[index]
            del plane
        return self._file(codes)

    def _take_steps(self, index: int, runs: range, progress: Progress, is_only_try: bool) -> None:
        plane, plan = self._planes[index], self._plan(index)
        if plane.layout.pixels > LARGE_PLANE:
            plan = for_large_plane(plan, is_chroma=index > 0)
        descent, done = Descent(plane, self._style), 0
        for run in runs:
            if run == SKETCH:
                plane.start()
            elif run == runs.start == CLOSING:
                plane.rewind()
            elif run == CLOSING and not is_only_try:
                plane.mark()
            for step in plan.runs[run]:
                descent.run(step)
                done += 1
                progress((index + done / (sum(map(len, plan.runs)) + 1)) / self._header.planes)

    def _plan(self, index: int) -> Plan:
        effort = (
            max(self._options.effort - CHROMA_EFFORT_LESS, 1) if index else self._options.effort
        )
        return plan_for(self._options.chosen_mode, effort)

    def _has_domains_for_chroma(self, index: int) -> bool:
        allowed = self._header.mode != "classic" and "luma" in self._options.maps
        return allowed and index + 1 < self._header.planes

    def _as_domains(self, index: int, plane: PlaneEncoder, rounds: int) -> Plane:
        """Return a plane's attractor after some more rounds, as chroma's maps will see it."""
        halved = self._header.half_chroma and index == 0
        chroma = plane_layout(self._header, 1)
        return plane_under(chroma, plane.layout, plane.attractor(rounds), halved)

    def _choose_chroma(self, coarseness: float) -> None:
        lag = CHROMA_LAG * (1 if self._header.half_chroma else -1) if self._planes else 0
        half_chroma = coarseness * 2**lag >= self._half_chroma_from
        self._header = self._header._replace(half_chroma=half_chroma)

    def _tuned_plane(
        self, index: int, tuning: Tuning, earlier: Sequence[Partition], under: Sequence[Plane]
    ) -> PlaneEncoder:
        reduction, layout = self._header.reduction(index), plane_layout(self._header, index)
        style, tuning = self._style, tuning.coarser(self._plan(0).coarser)
        if index not in self._planes:
            source = source_plane(self._picture.pixels, index, layout)
            visible = visible_cells(self._picture.alpha, layout, reduction)
            weights = style.weights(source, index)
            self._planes[index] = PlaneEncoder(source, layout, visible, weights, self._workers)
        rd = RateDistortion(
            lambda_=style.lambda_ * tuning.lambda_ / reduction**2,  # a halved pixel stands for four
            spread=tuning.spread,
            shrunk="shrunk" in self._options.maps,
            caution=style.caution,
        )
        settings = Settings(tuning.step_code(style.step_factor(tuning.steps) / reduction))
        self._planes[index].tune(self._header, settings, rd, earlier, under)
        return self._planes[index]
