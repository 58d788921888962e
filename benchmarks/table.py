"""Markdown tables of figures beside their targets."""

from collections.abc import Iterable
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    measured: str
    target: str = ""
    verdict: str = ""


def at_most(what: str, value: float, limit: float, style: str, note: str = "") -> Row:
    """`style` is a format string for both numbers, and `note` follows the measured one."""
    return _judged(what, style.format(value), note, f"≤ {style.format(limit)}", value <= limit)


def at_least(what: str, value: float, limit: float, style: str, note: str = "") -> Row:
    return _judged(what, style.format(value), note, f"≥ {style.format(limit)}", value >= limit)


def untargeted(what: str, measured: str, loses: bool) -> Row:
    """A comparison that has no target. A loss is marked all the same."""
    return Row(what, measured, verdict="fic loses" if loses else "")


def markdown(title: str, method: str, rows: Iterable[Row]) -> str:
    lines = [("What", "Measured", "Target", "Result"), ("---",) * len(Row._fields), *rows]
    cells = ((cell.replace("|", r"\|") for cell in line) for line in lines)
    return f"## {title}\n\n{method}\n\n" + "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _judged(what: str, measured: str, note: str, target: str, met: bool) -> Row:
    return Row(
        what, f"{measured} ({note})" if note else measured, target, "met" if met else "**missed**"
    )
