"""What `fic encode` and `fic decode` share: running a plan, and reporting on each file."""

import sys
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import click

from fic.batch.plan import STANDARD_STREAM, Plan
from fic.batch.run import Outcome, Pool, Run
from fic.batch.tasks import Task
from fic.cli import terminal


@dataclass(frozen=True)
class Report:
    """How a command tells of its files."""

    verb: str  # the progress bar's label
    describe: Callable[[Mapping[str, Any]], str]  # from a product's facts to its line
    quiet: bool
    as_json: bool


def convert(plan: Plan, task: Task, place: AbstractContextManager[Pool], report: Report) -> None:
    """Run every job, and exit with status 1 if any failed."""
    if plan.jobs[0].target == STANDARD_STREAM:
        if report.as_json:
            raise click.UsageError("--json and the output cannot both go to standard output")
        if sys.stdout.isatty():
            raise click.UsageError("standard output is a terminal: redirect it, or give -o a file")
    label = f"{report.verb} {len(plan.jobs)} files" if plan.is_batch else report.verb
    counts: Counter[str] = Counter()
    with (
        place as pool,
        terminal.compile_notice(report.quiet),
        terminal.progress(label, report.quiet) as progress,
    ):
        for outcome in Run(plan, task, pool, progress).outcomes():
            counts["failed" if outcome.error else "skipped" if outcome.skipped else "done"] += 1
            counts["stripped"] += outcome.dropped_metadata
            _show(outcome, task, report)
    if plan.is_batch and counts["stripped"]:
        files = f"{counts['stripped']} file{'s' * (counts['stripped'] > 1)}"
        terminal.warning(f"the metadata of {files} was dropped (use --keep-metadata to store it)")
    if plan.is_batch and not report.quiet:
        terminal.note(_tally(counts, plan, task))
    if counts["failed"]:
        raise click.exceptions.Exit(1)


def _show(outcome: Outcome, task: Task, report: Report) -> None:
    job = outcome.job
    for message in outcome.warnings:
        terminal.warning(message)
    if outcome.error:
        terminal.error(outcome.error)
    if report.as_json:
        facts = {name: outcome.facts.get(name) for name in task.facts}
        status = {"skipped": outcome.skipped, "error": outcome.error}
        terminal.print_json({"input": job.source, "output": job.target or None, **facts, **status})
    elif not report.quiet and not outcome.error:
        text = "skipped, already done" if outcome.skipped else report.describe(outcome.facts)
        terminal.say(f"{job.source} -> {job.target}: {text}", err=job.target == STANDARD_STREAM)


def _tally(counts: Counter[str], plan: Plan, task: Task) -> str:
    parts = [f"{counts['done']} done"]
    if counts["skipped"]:
        parts.append(f"{counts['skipped']} skipped (use -f to make them again)")
    if counts["failed"]:
        parts.append(f"{counts['failed']} failed")
    if plan.passed_over:
        parts.append(f"{plan.passed_over} passed over (not {task.takes})")
    return ", ".join(parts)
