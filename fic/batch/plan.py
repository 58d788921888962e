"""From the inputs that the user names to one job a file, no two of which share an output."""

import contextlib
import functools
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from fic.batch.names import Names, folded, same_name
from fic.batch.tasks import Task
from fic.errors import FicError
from fic.files import DRAFT_PATTERN, cause, is_folder, is_standard_output

STANDARD_STREAM = "-"


@dataclass
class Job:
    """One input and its output. Either may be `STANDARD_STREAM`."""

    source: str
    target: str = ""  # none for a folder that cannot be read
    replace: bool = False
    problem: str | None = None  # why the job cannot be run
    mirrored: int = 0  # how many of the folders above the target stand for those above the source


@dataclass
class Plan:
    """The jobs of one command."""

    jobs: list[Job] = field(default_factory=list)
    is_batch: bool = False  # a folder or several inputs, and so able to resume
    makes_folders: bool = False
    also_read: Sequence[str] = ()  # files that go into every output, besides its own input
    passed_over: int = 0  # entries of the folders that are no inputs


def make_plan(
    inputs: Sequence[str], output: str | None, task: Task, also_read: Sequence[str] = ()
) -> Plan:
    """List the jobs. A `FicError` means that the inputs and the output do not go together."""
    if "" in (*inputs, output):
        raise FicError("a file name is empty")
    if output is not None and is_standard_output(output):
        output = STANDARD_STREAM
    first = inputs[0]
    plan = Plan(is_batch=len(inputs) > 1 or (first != STANDARD_STREAM and is_folder(first)))
    plan.also_read = also_read
    if plan.is_batch and STANDARD_STREAM in (*inputs, output):
        raise FicError("- stands for one file, and cannot go with a folder or several inputs")
    if output is not None and output != STANDARD_STREAM:
        plan.makes_folders = plan.is_batch or output.endswith(("/", os.sep)) or is_folder(output)
        if plan.makes_folders and first == STANDARD_STREAM:
            raise FicError("standard input has no name, so -o must name a file")
        if plan.makes_folders and os.path.lexists(Path(output)) and not is_folder(output):
            raise FicError(f"-o must be a folder here, and {output} is a file")
    if not plan.makes_folders and (output is not None or first == STANDARD_STREAM):
        plan.jobs.append(Job(first, output or STANDARD_STREAM))
    else:
        _add_jobs(plan, inputs, None if output is None else Path(output), task)
    writing = [job for job in plan.jobs if job.target not in ("", STANDARD_STREAM)]
    _separate(writing, task.ending)
    names = Names()
    read = {names.key(name) for name in (*also_read, *(job.source for job in plan.jobs))}
    for job in writing:
        if names.key(job.target) in read:
            job.problem = f"the output {job.target} would replace an input"
    return plan


def _add_jobs(plan: Plan, inputs: Sequence[str], output: Path | None, task: Task) -> None:
    several_folders = sum(map(is_folder, inputs)) > 1
    neighbours = functools.cache(_by_stem)
    for name in inputs:
        path = Path(name)
        if not is_folder(name):
            # Look beside the file too. If not, a run on `*.jpg` after one on `*.png` would find
            # a.png's output, and take a.jpg as done.
            namesakes = neighbours(path.parent).get(folded(path.stem), []) if plan.is_batch else []
            place = output or path.parent
            is_ambiguous = any(_is_rival(other, path, place, task) for other in namesakes)
            stem = path.name if is_ambiguous else path.stem
            plan.jobs.append(Job(name, str(place / (stem + task.ending))))
            continue
        mirror = output / path.resolve().name if output and several_folders else output or path
        count = len(plan.jobs)
        for found in _walk(path, plan, task):
            inside = found.relative_to(path)
            target = mirror / inside.parent / (found.stem + task.ending)
            plan.jobs.append(Job(str(found), str(target), mirrored=len(inside.parts)))
        if len(plan.jobs) == count:
            plan.jobs.append(Job(name, problem=f"holds no {task.takes}"))
    # A file that is named twice, or that is named and found too, is one job.
    names = Names()
    unique = {(names.key(job.source), names.key(job.target)): job for job in plan.jobs}
    plan.jobs = list(unique.values())


def _is_rival(other: Path, path: Path, place: Path, task: Task) -> bool:
    """Whether `other` is another input, whose output in `place` would be that of `path`."""
    outputs = (str(place / (each.stem + task.ending)) for each in (other, path))
    try:
        is_other_input = not same_name(str(other), str(path)) and _is_input(other, task)
    except OSError:  # what cannot be read has no output
        return False
    return is_other_input and same_name(*outputs)


def _by_stem(folder: Path) -> dict[str, list[Path]]:
    """Group the entries of a folder by their folded names without the extension."""
    groups = defaultdict(list)
    with contextlib.suppress(OSError):
        for entry in folder.iterdir():
            groups[folded(entry.stem)].append(entry)
    return groups


def _walk(folder: Path, plan: Plan, task: Task) -> Iterator[Path]:
    """Yield the inputs under a folder, by name. Links to folders may loop, so none is followed."""
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        plan.jobs.append(Job(str(folder), problem=cause(error)))
        return
    for entry in entries:
        try:
            if entry.is_dir() and not entry.is_symlink():
                yield from _walk(entry, plan, task)
            elif _is_input(entry, task):
                yield entry
            else:
                plan.passed_over += 1
        except OSError as error:
            plan.jobs.append(Job(str(entry), problem=cause(error)))


def _is_input(path: Path, task: Task) -> bool:
    is_special = path.exists() and not path.is_file()  # a pipe would never end
    return not is_special and not path.match(DRAFT_PATTERN) and task.wants(path)


def _separate(jobs: list[Job], ending: str) -> None:
    """Let inputs that would share an output keep their extensions, and else refuse them all."""
    while True:
        before = [job.target for job in jobs]
        for job, _ in _clashes(jobs):
            job.target = str(Path(job.target).with_name(Path(job.source).name + ending))
        if before == [job.target for job in jobs]:  # else a longer name may clash in its turn
            break
    for job, other in _clashes(jobs):
        job.problem = f"would share the output {job.target} with {other.source}"


def _clashes(jobs: list[Job]) -> list[tuple[Job, Job]]:
    """Pair each job whose output is not its own with another that has it."""
    groups, names = defaultdict(list), Names()
    for job in jobs:
        groups[names.key(job.target)].append(job)
    shared = (group for group in groups.values() if len(group) > 1)
    return [(job, group[index - 1]) for group in shared for index, job in enumerate(group)]
