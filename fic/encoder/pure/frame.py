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
from fic.encoder.pure.mending import mend, needs_mending
from fic.encoder.pure.plane import ROUNDS, PlaneEncoder
from fic.encoder.pure.plans import Pass, plan_for
from fic.encoder.pure.rd import RateDistortion
from fic.encoder.pure.visibility import visible_cells
from fic.kernels.workers import Progress, Workers
from fic.model.code import Plane, PlaneCode, Settings
from fic.model.colour import source_plane
from fic.options import EncodeOptions
from fic.picture import Picture

#: Rate control needs a size without jumps, so chroma changes its resolution only this many
#: octaves past its threshold.
CHROMA_LAG = 0.4
#: From this many pixels, memory matters more than an idle thread.
LARGE_PLANE = 1 << 22


class PureEncoder(FrameEncoder):
    """The encoder of `classic` and `adaptive`."""

    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        super().__init__(picture, options, workers)
        self._plan = plan_for(options.chosen_mode, options.effort)
        colour = self._header.colour
        self._half_chroma_from = (
            finest_for_half_chroma(picture.pixels, workers) if colour else math.inf
        )
        self._planes: dict[int, PlaneEncoder] = {}

    def encode(self, tuning: Tuning, progress: Progress) -> bytes:
        self._planes.clear()
        passes = [each for run in self._plan for each in run]
        return self._code(passes, tuning, finish=True, progress=progress)

    def sketch(self, tuning: Tuning) -> bytes:
        return self._code(self._plan.sketch, tuning)

    def last_sketch(self, tuning: Tuning) -> bytes | None:
        return self._code(self._plan.opening, tuning) if self._plan.opening else None

    def refine(self, tuning: Tuning, afresh: bool) -> bytes:
        # The closing passes move the partition only a little, which is too little after a far miss.
        passes = [*self._plan.sketch, *self._plan.closing] if afresh else self._plan.closing
        return self._code(passes, tuning, finish=True)

    def _code(
        self,
        passes: Sequence[Pass],
        tuning: Tuning,
        finish: bool = False,
        progress: Progress | None = None,
    ) -> bytes:
        """Make some passes over each plane in turn, and return the file.

        With `progress` the passes are the only ones, so each plane's encoder is let go once done.
        """
        self._choose_chroma(tuning.coarseness)
        codes: list[PlaneCode] = []
        partitions: list[Partition] = []
        under: list[Plane] = []
        for index in range(self._header.planes):
            plane = self._tuned_plane(index, tuning, partitions, under)
            for done, task in enumerate(passes, 1):
                plane.run(task)
                if progress:
                    progress((index + done / (len(passes) + 1)) / self._header.planes)
            codes.append(self._finished(plane) if finish else plane.code)
            partitions.append(plane.partition)
            if self._has_domains_for_chroma(index):
                under.append(self._as_domains(index, plane, MOST_ROUNDS if finish else ROUNDS))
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
        return plane_under(chroma, plane.code.layout, plane.attractor(rounds), halved)

    def _finished(self, plane: PlaneEncoder) -> PlaneCode:
        """Make sure that a plane's code converges, and choose its smoothing."""
        # Neither keeps many threads busy, and a few lowered contrasts do not change the smoothing.
        workers = self._workers if plane.code.layout.pixels < LARGE_PLANE else Workers(1)
        stable, code = workers.each(plane.stable_blocks, plane.smoothed_code)
        plane.blocks = stable
        if needs_mending(code.layout, code.blocks, stable):
            mend(plane)
            return plane.smoothed_code()
        return replace(code, blocks=stable)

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
        if index not in self._planes:
            source = source_plane(self._picture.pixels, index, layout)
            visible = visible_cells(self._picture.alpha, layout, reduction)
            self._planes[index] = PlaneEncoder(source, layout, visible, self._workers)
        lambda_ = tuning.lambda_ / reduction**2  # a halved pixel's error counts four times
        rd = RateDistortion(lambda_, tuning.spread, "shrunk" in self._options.maps)
        settings = Settings(tuning.step_code(1 / reduction))
        self._planes[index].tune(self._header, settings, rd, earlier, under)
        return self._planes[index]
