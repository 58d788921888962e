"""Running a plan: read each input, hand it to the workers, and write what comes back."""

import io
import sys
from collections.abc import Iterator
from concurrent import futures
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, NamedTuple, Protocol

from fic.batch.plan import STANDARD_STREAM, Job, Plan
from fic.batch.tasks import Product, Task
from fic.errors import FicError
from fic.files import allowed_mode, cause, check_output, naming, write_atomic, write_standard_output
from fic.kernels.workers import Progress
from fic.picture.source import open_seekable


class Pool(Protocol):
    """Where files are converted. The weights of the files in flight stay within the capacity."""

    def capacity(self) -> int:
        """Return how much may be in flight. A `FicError` means that the workers are lost."""

    def weight(self, pixels: float) -> int:
        """Return how much of the capacity a picture takes."""

    def submit(
        self, task: Task, data: bytes, weight: int, progress: Progress
    ) -> futures.Future[Product]:
        """Start on one file."""


@dataclass
class Outcome:
    """What became of a job. Its messages name their files."""

    job: Job
    facts: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    skipped: bool = False
    error: str | None = None
    dropped_metadata: bool = False


class _Flight(NamedTuple):
    number: int  # of the job in the plan
    weight: int


@dataclass
class Run:
    """One pass over a plan."""

    plan: Plan
    task: Task
    pool: Pool
    progress: Progress

    def __post_init__(self) -> None:
        self._flights: dict[futures.Future[Product], _Flight] = {}
        self._outcomes: dict[int, Outcome] = {}
        self._fractions: dict[int, float] = {}  # of the jobs in flight
        self._ended = 0

    def outcomes(self) -> Iterator[Outcome]:
        """Yield every job's outcome in the plan's order. Each file is written once it is ready."""
        started = 0
        for number in range(len(self.plan.jobs)):
            while number not in self._outcomes:
                if started < len(self.plan.jobs):
                    self._start(started)
                    started += 1
                else:
                    self._land()
            yield self._outcomes.pop(number)

    def _start(self, number: int) -> None:
        job = self.plan.jobs[number]
        try:
            if job.problem:
                raise FicError(f"{job.source}: {job.problem}")
            if self._is_finished(job):
                self._end(number, Outcome(job, warnings=_staleness(job), skipped=True))
                return
            data, pixels = self._read(job)
            self._prepare_output(job)
        except FicError as error:
            self._end(number, Outcome(job, error=str(error)))
            return
        weight = self.pool.weight(pixels)
        while self._flights and self._load() + weight > self.pool.capacity():
            self._land()
        future = self.pool.submit(self.task, data, weight, lambda f: self._advance(number, f))
        self._flights[future] = _Flight(number, weight)

    def _load(self) -> int:
        return sum(flight.weight for flight in self._flights.values())

    def _land(self) -> None:
        """Wait until some work comes back, and write it."""
        done, _ = futures.wait(self._flights, return_when=futures.FIRST_COMPLETED)
        for future in done:
            number = self._flights.pop(future).number
            self._end(number, self._write(self.plan.jobs[number], future))

    def _is_finished(self, job: Job) -> bool:
        if job.replace or not self.plan.is_batch:
            return False
        target = Path(job.target)
        with naming(job.source):
            Path(job.source).stat()
        with naming(target):
            return target.is_file() and self.task.is_finished(target)

    def _read(self, job: Job) -> tuple[bytes, float]:
        with naming(_source_name(job)), _open_input(job.source) as stream:
            pixels = self.task.measure(stream)
            stream.seek(0)
            return stream.read(), pixels

    def _prepare_output(self, job: Job) -> None:
        if job.target == STANDARD_STREAM:
            return
        if self.plan.makes_folders:
            folder = Path(job.target).parent
            with naming(folder):
                _make_folder(folder, Path(job.source).parent, job.mirrored)
        check_output(job.target, [_source_path(job)], replace=job.replace)

    def _write(self, job: Job, future: futures.Future[Product]) -> Outcome:
        name = _source_name(job)
        try:
            product = future.result()
        except Exception as error:  # a worker may raise anything, and the other files must go on
            self.pool.capacity()  # which raises if the workers themselves are lost
            return Outcome(job, error=f"{name}: {cause(error)}")
        try:
            if job.target == STANDARD_STREAM:
                write_standard_output(product.data)
            else:
                source = _source_path(job)
                time = _modified_ns(source) if product.keeps_time else None
                write_atomic(
                    job.target,
                    product.data,
                    replace=job.replace,
                    sources=[source, *self.plan.also_read],
                    modified_ns=time,
                )
        except FicError as error:
            return Outcome(job, error=str(error))
        warnings = [f"{name}: {line}" for line in product.warnings]
        return Outcome(job, product.facts, warnings, dropped_metadata=product.dropped_metadata)

    def _advance(self, number: int, fraction: float) -> None:
        self._fractions[number] = fraction
        self._show_progress()

    def _end(self, number: int, outcome: Outcome) -> None:
        self._outcomes[number] = outcome
        self._fractions.pop(number, None)
        self._ended += 1
        self._show_progress()

    def _show_progress(self) -> None:
        fractions = self._fractions.copy()  # workers' threads add to it meanwhile
        self.progress((self._ended + sum(fractions.values())) / len(self.plan.jobs))


def _source_name(job: Job) -> str:
    return "standard input" if job.source == STANDARD_STREAM else job.source


def _source_path(job: Job) -> Path:
    return Path("/dev/stdin" if job.source == STANDARD_STREAM else job.source)


def _modified_ns(source: Path) -> int | None:
    with naming(source):
        return source.stat().st_mtime_ns if source.is_file() else None


def _make_folder(folder: Path, source: Path, mirrored: int) -> None:
    """Make a folder and those above it. The lowest `mirrored` are as private as their sources."""
    if not mirrored:
        folder.mkdir(parents=True, exist_ok=True)
    elif not folder.is_dir():
        _make_folder(folder.parent, source.parent, mirrored - 1)
        folder.mkdir(allowed_mode([source], folder.parent), exist_ok=True)


def _open_input(source: str) -> IO[bytes]:
    if source == STANDARD_STREAM:
        return io.BytesIO(sys.stdin.buffer.read())
    return open_seekable(Path(source))


def _staleness(job: Job) -> list[str]:
    with naming(job.source):
        if Path(job.source).stat().st_mtime > Path(job.target).stat().st_mtime:
            return [f"{job.source}: is newer than {job.target} (use -f to make it again)"]
    return []
