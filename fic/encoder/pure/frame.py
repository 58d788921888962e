"""Encode a picture's planes one after another, at one coarseness."""

import math
from collections.abc import Sequence
from dataclasses import replace

from fic.bitstream.body import plane_layout
from fic.bitstream.neighbours import Partition
from fic.decoder.attractor import MOST_ROUNDS
from fic.decoder.planes import plane_under
from fic.encoder.frame import FrameEncoder, Tuning
from fic.encoder.pure.chroma import finest_for_half_chroma
from fic.encoder.pure.descent import Descent
from fic.encoder.pure.mending import stabilise
from fic.encoder.pure.plane import ROUNDS, PlaneEncoder
from fic.encoder.pure.plans import plan_for
from fic.encoder.pure.rd import RateDistortion
from fic.encoder.pure.styles import style_for
from fic.encoder.pure.visibility import visible_cells
from fic.kernels.workers import Progress, Workers
from fic.model.code import Plane, PlaneCode, Settings, Smoothing
from fic.model.colour import source_plane
from fic.options import EncodeOptions
from fic.picture import Picture

#: Rate control needs a size without jumps, so chroma changes its resolution only this many
#: octaves past its threshold.
CHROMA_LAG = 0.4
SKETCH, OPENING, CLOSING = range(3)  # the runs of a plan


class PureEncoder(FrameEncoder):
    """The encoder of `classic` and `adaptive`."""

    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        super().__init__(picture, options, workers)
        self._plan = plan_for(options.chosen_mode, options.effort)
        self._style = style_for(options)
        colour = self._header.colour
        self._half_chroma_from = (
            finest_for_half_chroma(picture.pixels, workers) if colour else math.inf
        )
        self._planes: dict[int, PlaneEncoder] = {}

    def encode(self, tuning: Tuning, progress: Progress) -> bytes:
        self._planes.clear()
        return self._code(SKETCH, CLOSING, tuning, progress)

    def sketch(self, tuning: Tuning) -> bytes:
        return self._code(SKETCH, SKETCH, tuning)

    def last_sketch(self, tuning: Tuning) -> bytes | None:
        return self._code(OPENING, OPENING, tuning)

    def refine(self, tuning: Tuning, afresh: bool) -> bytes:
        # The closing steps move the partition only a little, which is too little after a far miss.
        return self._code(SKETCH if afresh else CLOSING, CLOSING, tuning)

    def _code(
        self, first: int, last: int, tuning: Tuning, progress: Progress | None = None
    ) -> bytes:
        """Take some runs of the plan on each plane in turn, and return the file.

        With `progress` these are the only runs, so each plane's encoder is let go once done.
        """
        self._choose_chroma(tuning.coarseness)
        codes: list[PlaneCode] = []
        partitions: list[Partition] = []
        under: list[Plane] = []
        for index in range(self._header.planes):
            runs = self._plan[first if index in self._planes else SKETCH : last + 1]
            steps = [step for run in runs for step in run]
            plane = self._tuned_plane(index, tuning, partitions, under)
            if first == SKETCH:
                plane.forget_feedback()
            descent = Descent(plane, self._style)
            for done, step in enumerate(steps, 1):
                descent.run(step)
                if progress:
                    progress((index + done / (len(steps) + 1)) / self._header.planes)
            del descent
            if not plane.is_quantised:
                plane.quantise()
            if last == CLOSING:
                stabilise(plane, self._style)
            codes.append(
                plane.code if last == CLOSING else replace(plane.code, smoothing=Smoothing())
            )
            partitions.append(plane.partition)
            if self._has_domains_for_chroma(index):
                rounds = MOST_ROUNDS if last == CLOSING else ROUNDS
                under.append(self._as_domains(index, plane, rounds))
            if progress:
                del self._planes[index]
            del plane
        return self._file(codes)

    def _has_domains_for_chroma(self, index: int) -> bool:
        allowed = self._header.mode != "classic" and "luma" in self._options.maps
        return allowed and index + 1 < self._header.planes

    def _as_domains(self, index: int, plane: PlaneEncoder, rounds: int) -> Plane:
        """Return a plane's attractor after some more rounds, as chroma's maps will see it."""
        halved = self._header.half_chroma and index == 0
        chroma = plane_layout(self._header, 1)
        return plane_under(chroma, plane.layout, plane.attractor(rounds), halved)

    def _choose_chroma(self, coarseness: float) -> None:
        """Set chroma's resolution, and drop the planes that have the wrong one."""
        lag = CHROMA_LAG * (1 if self._header.half_chroma else -1) if self._planes else 0
        half_chroma = coarseness * 2**lag >= self._half_chroma_from
        if half_chroma != self._header.half_chroma:
            self._header = self._header._replace(half_chroma=half_chroma)
            self._planes = {index: each for index, each in self._planes.items() if index == 0}

    def _tuned_plane(
        self, index: int, tuning: Tuning, earlier: Sequence[Partition], under: Sequence[Plane]
    ) -> PlaneEncoder:
        reduction, layout = self._header.reduction(index), plane_layout(self._header, index)
        style = self._style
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
        settings = Settings(tuning.step_code(style.step / reduction))
        self._planes[index].tune(self._header, settings, rd, earlier, under)
        return self._planes[index]
