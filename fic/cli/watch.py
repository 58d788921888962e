"""`fic decode --animate` and `--steps`."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click
import numpy as np

from fic.batch.names import same_name
from fic.batch.plan import Plan
from fic.batch.tasks import Decoding, Product
from fic.cli.common import checking_usage
from fic.figures.convergence import animation_bytes, strip_image
from fic.files import check_output, naming, write_atomic
from fic.kernels.workers import Progress, unwatched
from fic.picture import Picture
from fic.picture.write import find_format, picture_bytes


@dataclass(frozen=True)
class Watching(Decoding):
    """A decoding that also writes figures of its iterations."""

    animate: str | None = None
    steps: str | None = None
    replace: bool = False
    sources: Sequence[str] = ()  # the paths of the file and of any seed

    def check(self, plan: Plan) -> None:
        """Refuse figures that cannot be written, before anything is."""
        if plan.is_batch:
            raise click.UsageError("--animate and --steps take one input file")
        if self.options.region is not None:
            raise click.UsageError("--animate and --steps show the whole picture, not a --region")
        if self.animate is not None and Path(self.animate).suffix.lower() != ".gif":
            raise click.UsageError("--animate writes a GIF, so its name must end in .gif")
        if self.steps is not None:
            with checking_usage(), naming(self.steps):
                find_format(Path(self.steps).suffix)
        figures = [name for name in (self.animate, self.steps) if name is not None]
        for one, other in itertools.combinations([plan.jobs[0].target, *figures], 2):
            if same_name(one, other):
                raise click.UsageError(f"{other} is named for two outputs")
        for name in figures:
            check_output(name, self.sources, replace=self.replace)

    def convert(self, data: bytes, threads: int, progress: Progress = unwatched) -> Product:
        from fic.codec import iterate_picture

        product = super().convert(data, threads, progress)
        write = partial(write_atomic, replace=self.replace, sources=self.sources)
        scale, iters = self.options.scale, self.options.iters
        if self.animate is not None:
            frames = iterate_picture(data, scale, self.seed)
            if iters is not None:
                frames = (frame for _, frame in zip(range(iters + 1), frames, strict=False))
            write(self.animate, animation_bytes(frames))
        if self.steps is not None:
            strip = Picture(np.asarray(strip_image(iterate_picture(data, scale, self.seed))))
            content = picture_bytes(strip, Path(self.steps).suffix)
            write(self.steps, content)
        return product
