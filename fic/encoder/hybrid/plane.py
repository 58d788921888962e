"""Encode one plane, tile by tile as a wavefront."""

from typing import NamedTuple

import numpy as np

from fic.bitstream.coder import LEARN, MEASURE, Coder, new_coder
from fic.bitstream.contexts import Model
from fic.bitstream.neighbours import Partition
from fic.bitstream.stream import code_tiles, new_syntax
from fic.encoder.hybrid.survey import survey_tile
from fic.encoder.hybrid.tile import decide_tile, new_stack
from fic.encoder.hybrid.workspace import CELLS, TILE, Task, new_workspace
from fic.encoder.rectangles import new_table
from fic.kernels.wavefront import TileJob, run_wavefront
from fic.kernels.workers import Progress, Workers
from fic.model.code import BLOCK


class Encoded(NamedTuple):
    partition: Partition
    model: Model  # as the last row of tiles left it


def encode_plane(
    task: Task, partition: Partition, kept: int, model: Model, workers: Workers, progress: Progress
) -> Encoded:
    """Choose a plane's blocks, and draw them on the task's canvas.

    The first `kept` tiles keep the partition's blocks, whose levels and pixels must be in the task.
    Each row of tiles counts bits with a model of its own, which starts as a copy of that of the row
    above. So no thread waits for the stream.
    """
    layout, earlier = partition.layout, partition.blocks
    rows, columns = layout.tile_shape
    per_row = columns * layout.blocks_per_tile
    partition = partition._replace(blocks=np.zeros(rows * per_row, BLOCK))
    ends = [row * per_row for row in range(rows)]
    coders = {0: _coders(model)}
    tiles = earlier["y"] // TILE * columns + earlier["x"] // TILE
    starts = tiles.searchsorted(np.arange(kept + 1))

    def new_job() -> TileJob:
        work, survey = new_workspace(model), new_table(layout)
        stack, syntax = new_stack(), new_syntax()

        def job(row: int, column: int) -> None:
            (meter, learner), tile, first = coders[row], row * columns + column, ends[row]
            if tile < kept:
                blocks = earlier[starts[tile] : starts[tile + 1]]
                partition.blocks[first : first + len(blocks)] = blocks
            else:
                survey_tile(work, task, meter, partition, survey, tile)
                decide_tile(work, task, meter, partition, survey, stack, tile, first)
            ends[row] = code_tiles(learner, syntax, partition, task.levels, tile, tile + 1, first)
            if column + 1 == min(task.lag, columns):
                coders[row + 1] = _coders(Model(meter.weights, meter.rates))
            if column + 1 == columns and row + 1 < rows:
                del coders[row]
                progress((row + 1) / rows)

        return job

    run_wavefront(workers, (rows, columns), task.lag, new_job)
    last = coders[rows - 1][0]
    return Encoded(_packed(partition, ends), Model(last.weights, last.rates))


def _coders(start: Model) -> tuple[Coder, Coder]:
    """Return a coder that measures and one that learns, on one copy of a model."""
    model = start.copy()
    return new_coder(MEASURE, model), new_coder(LEARN, model)


def _packed(partition: Partition, ends: list[int]) -> Partition:
    """Close the gaps between the blocks of each row of tiles."""
    per_row, runs, count = len(partition.blocks) // len(ends), [], 0
    for row, end in enumerate(ends):
        runs.append(partition.blocks[row * per_row : end])
        partition.owners[row * CELLS : (row + 1) * CELLS] -= row * per_row - count
        count += len(runs[-1])
    return partition._replace(blocks=np.concatenate(runs, dtype=BLOCK))
