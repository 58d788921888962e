"""Encode a picture in `hybrid`, one plane after another."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fic.bitstream.body import plane_layout
from fic.bitstream.container import join
from fic.bitstream.contexts import priors
from fic.bitstream.neighbours import Partition
from fic.bitstream.stream import partition_of
from fic.decoder.base import canvas_of, draw_base, draw_detail
from fic.decoder.domains import new_shrunk, shrink
from fic.decoder.planes import Rounds, iterate_plane, plane_under
from fic.encoder.frame import FrameEncoder, Guess, Tuning, scatter
from fic.encoder.hybrid.analysis import analyse
from fic.encoder.hybrid.correction import Finished, correction
from fic.encoder.hybrid.effort import EFFORTS, SKETCH, Effort
from fic.encoder.hybrid.importance import weighted_by_tile
from fic.encoder.hybrid.palette import choose_major_colours, nearest_indices, sample_counts
from fic.encoder.hybrid.plane import encode_plane
from fic.encoder.hybrid.size_model import guess_for_size
from fic.encoder.hybrid.workspace import USES, Task
from fic.encoder.smoothing import choose_smoothing
from fic.encoder.stability import stabilised
from fic.kernels.workers import Progress, Workers, unwatched
from fic.model.code import (
    BLOCK,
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
from fic.model.colour import BLACK, source_plane
from fic.model.palette import palette_of
from fic.options import EncodeOptions
from fic.picture import Picture

#: The detail step, against the coarseness.
DETAIL_STEP = 0.66
#: For the eye, the quantisation matrices of luma and of chroma have these slopes.
EYE_MATRIX_SLOPES = 16, 12
#: This factor on the coarseness makes up for the slopes, so that a quality gives the same size.
EYE_COARSENESS = 0.66
#: Shrinkage removes texture, so for the eye it is this much weaker than is best for the PSNR.
EYE_GENTLER = 2
USUAL_SMOOTHING = Smoothing(ramp=5, shrinkage=7)  # where the search for the strengths starts
#: How many tiles a row keeps ahead of the next. A longer lag leaves more to copy from.
LAG, LONGEST_LAG = 2, 8
#: A sketch is this much coarser than asked, which gives it about the size of a full search.
SKETCH_COARSENESS = 1.13
#: For a picture of few colours. Steps this wide leave nothing else in the palette, which makes its
#: indices cheap, and a λ this small allows no error that would show.
INDEXED = Tuning(coarseness=0.5, steps=256)


class HybridEncoder(FrameEncoder):
    def __init__(self, picture: Picture, options: EncodeOptions, workers: Workers) -> None:
        super().__init__(picture, options, workers)
        self._layout, self._eye = plane_layout(self._header, 0), options.tune == "eye"
        self._analysis = analyse(picture, self.few_colours, self._layout, options, workers)
        self._finished: Finished | None = None

    def encode(self, tuning: Tuning, progress: Progress) -> bytes:
        data = self._file(self._codes(tuning, progress))
        return min(self._indexed_file, data, key=len) if self.few_colours else data

    def sketch(self, tuning: Tuning) -> bytes:
        return self._file(self._codes(tuning.coarser(SKETCH_COARSENESS), is_sketch=True))

    def guess_for_size(self, size: float) -> Guess | None:
        if self._eye or self._analysis.repeats.size:  # the model knows neither weights nor copies
            return None
        size -= len(join(self._sections))
        return guess_for_size(self._picture.pixels, size, self._options.effort)

    def refine(self, tuning: Tuning, afresh: bool) -> bytes:
        last = self._finished
        if last and not afresh and last.tuning[1:] == tuning[1:]:  # λ alone has moved
            return self._file(self._codes(tuning, last=last))
        self._finished = last = None  # which frees its memory
        self._finished = Finished(tuning, self._codes(tuning))
        return self._file(self._finished.codes)

    @cached_property
    def _indexed_file(self) -> bytes:
        """The exact picture. For dithering, that is often smaller than any approximation."""
        return self._file(self._codes(INDEXED))

    def _codes(
        self,
        tuning: Tuning,
        progress: Progress = unwatched,
        *,
        is_sketch: bool = False,
        last: Finished | None = None,
    ) -> list[PlaneCode]:
        """Encode each plane in full, or as a correction of the `last` full search."""
        layout, workers, planes = self._layout, self._workers, self._header.planes
        effort = SKETCH if is_sketch else EFFORTS[self._options.effort]
        kept, importance = 0, self._analysis.importance
        if tuning.spread:
            factors = np.asarray(scatter(-tuning.spread, *np.indices(layout.tile_shape)))
            importance = weighted_by_tile(importance, factors)
        if last:
            kept, factors = correction(layout, last.tuning, tuning)
            tuning, importance = last.tuning, weighted_by_tile(importance, factors)
        tuning = tuning.coarser(EYE_COARSENESS) if self._eye else tuning
        model, codes, drawn, partitions = priors(), [], list[Plane](), list[Partition]()
        for index in range(planes):

            def tell(share: float, done: int = index) -> None:
                progress((done + share) / (planes + 1))

            if last:
                code = replace(last.codes[index], levels=last.codes[index].levels.copy())
                plane = draw_base(code, draw_detail(code, workers), drawn, workers)
            else:
                code, plane = self._blank_code(index, tuning), new_plane(layout)
            task = self._task(code, plane, drawn, tuning.lambda_, importance, effort)
            before = partition_of(self._header, code, partitions)
            partition, model = encode_plane(task, before, kept, model, workers, tell)
            code = replace(code, blocks=stabilised(partition.blocks, layout, workers))
            plane, source = iterate_plane(code, index, plane, Rounds(), workers).plane, task.source
            del task
            if not (last or is_sketch):
                code = replace(code, smoothing=self._smoothing(plane, source, code))
            del source
            codes.append(code)
            partitions.append(partition)
            drawn.append(plane_under(layout, layout, plane, halved=False))
        return codes

    def _blank_code(self, index: int, tuning: Tuning) -> PlaneCode:
        """Choose a plane's settings and its palette."""
        analysis, step = self._analysis, tuning.step_code(DETAIL_STEP)
        major_colours: tuple[int, ...] = ()
        if analysis.colours:
            counts, spacing = sample_counts(analysis.colours, index), step_size(step) * STEP_UNIT
            needed = (BLACK[index],) if analysis.background.any() else ()
            major_colours = choose_major_colours(counts, spacing / 2, tuning.lambda_, needed)
        settings = Settings(
            brightness_step=step,
            detail_step=step,
            matrix_slope=EYE_MATRIX_SLOPES[index > 0] if self._eye else 0,
            scaled=self._eye,
            copies=analysis.repeats.size > 0,
            colours=len(palette_of(major_colours, step)),
        )
        nothing = np.zeros(0, BLOCK), new_levels(self._layout), Smoothing()
        return PlaneCode(self._layout, settings, *nothing, major_colours)

    def _task(
        self,
        code: PlaneCode,
        plane: Plane,
        drawn: list[Plane],
        lambda_: float,
        importance: Floats,
        effort: Effort,
    ) -> Task:
        """Gather what the kernels need for the plane that follows those that are `drawn`."""
        layout, analysis, kinds = self._layout, self._analysis, self._options.maps
        source = source_plane(self._picture.pixels, len(drawn), layout)
        palette = palette_of(code.major_colours, code.settings.detail_step)
        shrunk = np.zeros((0, 0), np.float32)
        if effort.radius and "shrunk" in kinds and not drawn:  # chroma does better from luma
            shrink(source, shrunk := new_shrunk(layout), self._workers)
        if analysis.colours:  # in graphics, the few small coefficients that there are do matter
            effort = effort._replace(shortcuts=0.0)
        half_row = min(max(layout.tile_shape[1] // 2, LAG), LONGEST_LAG)
        return Task(
            source=source,
            canvas=canvas_of(layout, plane, drawn),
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
        ramp, shrinkage = choose_smoothing(
            plane, source, code, self._workers, strips, USUAL_SMOOTHING
        )
        return Smoothing(ramp, max(shrinkage - EYE_GENTLER * self._eye, 0))
