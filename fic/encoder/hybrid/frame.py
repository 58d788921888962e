"""Encode a picture in `hybrid`, one plane after another."""

from dataclasses import replace
from functools import partial

import numpy as np

from fic.bitstream.body import plane_layout
from fic.bitstream.contexts import priors
from fic.bitstream.neighbours import Partition
from fic.bitstream.stream import partition_of
from fic.decoder.base import canvas_of
from fic.decoder.domains import new_shrunk, shrink
from fic.decoder.planes import Rounds, iterate_plane, plane_under
from fic.encoder.frame import FrameEncoder, Tuning, scatter
from fic.encoder.hybrid.analysis import analyse
from fic.encoder.hybrid.correction import Finished, correction
from fic.encoder.hybrid.effort import EFFORTS, SKETCH, Effort
from fic.encoder.hybrid.importance import weighted_by_tile
from fic.encoder.hybrid.palette import choose_major_colours, flat_counts, nearest_indices
from fic.encoder.hybrid.plane import encode_plane
from fic.encoder.hybrid.workspace import USES, Task
from fic.encoder.smoothing import choose_smoothing
from fic.encoder.stability import stabilised
from fic.kernels.workers import Progress, Workers
from fic.model.code import (
    BLOCK,
    MID_GRAY,
    STEP_UNIT,
    Floats,
    Plane,
    PlaneCode,
    Settings,
    Smoothing,
    new_levels,
    new_plane,
    step_size,
)
from fic.model.colour import source_plane
from fic.model.palette import palette_of
from fic.options import EncodeOptions
from fic.picture import Picture

#: The detail step, against the coarseness.
DETAIL_STEP = 0.66
#: For the eye: the tilt of luma and of chroma, and the coarseness that makes up for it, so that a
#: quality gives about the same size. Shrinkage is this much gentler than is best for the PSNR.
EYE_MATRIX_SLOPES, EYE_COARSENESS, EYE_GENTLER = (16, 12), 0.66, 2
#: How many tiles a row keeps ahead of the next. Copies want more of the plane behind them.
LAG, LONGEST_LAG = 2, 8
#: A sketch is this much coarser than asked, which gives it about the size of the real thing.
SKETCH_COARSENESS = 1.13


class HybridEncoder(FrameEncoder):
    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        super().__init__(picture, options, workers)
        self._layout, self._eye = plane_layout(self._header, 0), options.tune == "eye"
        self._analysis = analyse(picture, self._layout, options, workers)
        self._finished: Finished | None = None

    def encode(self, tuning: Tuning, progress: Progress) -> bytes:
        return self._file(self._codes(tuning, progress))

    def sketch(self, tuning: Tuning) -> bytes:
        return self._file(self._codes(tuning.coarser(SKETCH_COARSENESS), is_sketch=True))

    def refine(self, tuning: Tuning, afresh: bool) -> bytes:
        last = self._finished
        if last and not afresh and last.tuning[1:] == tuning[1:]:  # λ alone has moved
            return self._file(self._codes(tuning, last=last))
        codes = self._codes(tuning)
        blocks, smoothing = [code.blocks for code in codes], [code.smoothing for code in codes]
        self._finished = Finished(tuning, blocks, smoothing)
        return self._file(codes)

    def _codes(
        self,
        tuning: Tuning,
        progress: Progress = lambda _: None,
        is_sketch: bool = False,
        last: Finished | None = None,
    ) -> list[PlaneCode]:
        """Encode each plane in full, or as a correction of the last time."""
        layout, workers, planes = self._layout, self._workers, self._header.planes
        effort = SKETCH if is_sketch else EFFORTS[self._options.effort]
        kept, importance = 0, self._analysis.importance
        if tuning.spread:
            factors = np.fromfunction(partial(scatter, -tuning.spread), layout.tile_shape)
            importance = weighted_by_tile(importance, factors)
        if last:
            kept, factors = correction(layout, last.tuning, tuning)
            tuning, importance = last.tuning, weighted_by_tile(importance, factors)
        tuning = tuning.coarser(EYE_COARSENESS) if self._eye else tuning
        model, codes, drawn, partitions = priors(), [], list[Plane](), list[Partition]()
        for index in range(planes):

            def tell(share: float, done: int = index) -> None:
                progress((done + share) / (planes + 1))

            source = source_plane(self._picture.pixels, index, layout)
            code = self._blank_code(source, index, tuning)
            task = self._task(source, code, drawn, tuning.lambda_, importance, effort)
            blank = partition_of(self._header, code, partitions)
            earlier = last.blocks[index] if last else blank.blocks
            partition, model = encode_plane(task, blank, model, earlier, kept, workers, tell)
            code = replace(code, blocks=stabilised(partition.blocks, layout, workers))
            plane = iterate_plane(code, index, task.canvas.plane, Rounds(), workers).plane
            del task
            if last:
                code = replace(code, smoothing=last.smoothing[index])
            elif not is_sketch:
                code = replace(code, smoothing=self._smoothing(plane, source, code))
            codes.append(code)
            partitions.append(partition)
            drawn.append(plane_under(layout, layout, plane, halved=False))
        return codes

    def _blank_code(self, source: Plane, index: int, tuning: Tuning) -> PlaneCode:
        """Choose a plane's settings and its palette."""
        analysis, step, major_colours = (
            self._analysis,
            tuning.step_code(DETAIL_STEP),
            tuple[int, ...](),
        )
        if analysis.is_graphics or analysis.has_background:
            counts, spacing = flat_counts(source, self._layout), step_size(step) * STEP_UNIT
            background = (MID_GRAY if index else 0,) * analysis.has_background
            major_colours = choose_major_colours(counts, spacing / 2, tuning.lambda_, background)
        matrix_slope, copies = EYE_MATRIX_SLOPES[index > 0] * self._eye, analysis.repeats.size > 0
        settings = Settings(
            step, step, matrix_slope, self._eye, copies, len(palette_of(major_colours, step))
        )
        nothing = np.zeros(0, BLOCK), new_levels(self._layout), Smoothing()
        return PlaneCode(self._layout, settings, *nothing, major_colours)

    def _task(
        self,
        source: Plane,
        code: PlaneCode,
        drawn: list[Plane],
        lambda_: float,
        importance: Floats,
        effort: Effort,
    ) -> Task:
        layout, analysis, kinds = self._layout, self._analysis, self._options.maps
        palette = palette_of(code.major_colours, code.settings.detail_step)
        shrunk = np.zeros((0, 0), np.float32)
        if effort.radius and "shrunk" in kinds and not drawn:  # chroma has the better domain below
            shrink(source, shrunk := new_shrunk(layout), self._workers)
        half_row = min(max(layout.tile_shape[1] // 2, LAG), LONGEST_LAG)
        return Task(
            source=source,
            canvas=canvas_of(layout, new_plane(layout), drawn),
            levels=code.levels,
            shrunk=shrunk,
            lambda_=lambda_,
            importance=importance,
            background=analysis.background,
            palette=palette,
            nearest=nearest_indices(palette),
            repeats=analysis.repeats,
            lag=half_row if code.settings.copies else LAG,
            uses=sum(USES.get(kind, 0) for kind in kinds),
            effort=effort if shrunk.size else effort._replace(radius=0),
        )

    def _smoothing(self, plane: Plane, source: Plane, code: PlaneCode) -> Smoothing:
        strips = EFFORTS[self._options.effort].strips
        ramp, shrinkage = choose_smoothing(plane, source, code, self._workers, strips)
        return Smoothing(ramp, max(shrinkage - EYE_GENTLER * self._eye, 0))
