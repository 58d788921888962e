"""Markdown tables of figures."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    measured: str


def markdown(
    title: str,
    method: str,
    rows: Iterable[Sequence[str]],
    columns: Sequence[str] = ("What", "Measured"),
) -> str:
    lines = [columns, ("---",) * len(columns), *rows]
    cells = ((cell.replace("|", r"\|") for cell in line) for line in lines)
    return f"## {title}\n\n{method}\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in cells)


def signed(value: float, decimals: int = 1) -> str:
    return f"{value:+.{decimals}f}".replace("-", "−")


def time_ratio(ours: float, theirs: float) -> str:
    """Write two times in seconds as their ratio, followed by both."""
    return f"{_three_digits(ours / theirs)}× ({_duration(ours)} against {_duration(theirs)})"


def skipped(option: str) -> str:
    return f"skipped: no `{option}` folder was given"


def _duration(seconds: float) -> str:
    return f"{_three_digits(seconds)} s" if seconds >= 1 else f"{_three_digits(1000 * seconds)} ms"


def _three_digits(value: float) -> str:
    return f"{value:#.3g}" if value < 99.95 else f"{value:.0f}"
