"""Tables of maps as CSV: written plainly, and read however a spreadsheet has saved them."""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from fic.errors import FicError
from fic.lab.columns import FIELDS, FRACTIONS, PLANE, REQUIRED, Table, check_fields, split_planes

DELIMITERS = ",;\t|"
HEADER_REACH = 100  # lines among which the header is looked for
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(\1\d{3})*([.,]0*)?")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")

Line = tuple[int, list[str]]  # its number in the file, from 1, and its cells


def csv_bytes(tables: Iterable[NDArray[np.void]]) -> bytes:
    """Return the tables of a file's planes as one, with `plane` as its first column."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for plane, table in enumerate(tables):
        if plane == 0:
            writer.writerow([PLANE, *(table.dtype.names or ())])
        writer.writerows((plane, *row[:-1], round(row[-1], 4)) for row in table.tolist())
    return text.getvalue().encode()


def read_csv(data: bytes) -> list[Table]:
    """Return the one or three planes of a CSV file."""
    text = _text(data)
    delimiter, header_line, names = _find_header(text)
    lines = [line for line in _lines(text, delimiter) if line[0] > header_line]
    if not lines:
        raise FicError("the table has no rows")

    def name_row(row: int) -> str:
        return f"row {row} (line {lines[row][0]})"

    for row, (_, line) in enumerate(lines):
        # Unquoted decimal commas would shift the cells, perhaps only into columns that are ignored.
        if any(line[len(names) :]):
            raise FicError(f"{name_row(row)}: has {len(line)} cells, but the header {len(names)}")
        line += [""] * (len(names) - len(line))
    columns = {name: names.index(name) for name in (*FIELDS, PLANE) if name in names}
    cells = {
        name: np.array([line[at] for _, line in lines], object) for name, at in columns.items()
    }
    table = Table(_numbers(cells), cells, name_row)
    return split_planes(table) if PLANE in cells else [table]


def _text(data: bytes) -> str:
    """Decode a file. Letters outside ASCII matter only as a minus sign or a space in a number."""
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise FicError("is a workbook, not text: save it as CSV")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    """Yield the lines that are not empty, and no comments."""
    source = io.StringIO(text.rstrip("\x1a"), newline=None)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        for line in reader:
            cells = [cell.strip() for cell in line]
            if any(cells) and not (cells[0].startswith("#") and not any(cells[1:])):
                yield reader.line_num, cells
    except csv.Error as error:
        raise FicError(f"line {reader.line_num}: is not CSV: {error}") from None


def _find_header(text: str) -> tuple[str, int, list[str]]:
    """Return the delimiter, and the number and names of the line that has the most fields."""
    start = "\n".join(text.splitlines()[:HEADER_REACH])
    candidates = [
        (delimiter, number, [re.sub(r"[\s-]+", "_", cell.lower()) for cell in line])
        for delimiter in DELIMITERS
        for number, line in _lines(start, delimiter)
    ]
    delimiter, number, names = max(
        candidates, key=lambda each: len({*REQUIRED} & {*each[2]}), default=("", 0, [])
    )
    if not {*REQUIRED} & {*names}:
        raise FicError(f"is no table of maps: no line names the columns {', '.join(REQUIRED)}")
    check_fields(dict.fromkeys(names))
    for name in (*FIELDS, PLANE):
        if names.count(name) > 1:
            raise FicError(f"line {number}: two columns are called {name}")
    return delimiter, number, names


def _numbers(cells: dict[str, NDArray[np.object_]]) -> dict[str, NDArray[np.float64]]:
    """Read the cells. The fractions are all below 1000, so a mark in them is the decimal one."""
    marks = {mark for name in FRACTIONS for mark in ".," if mark in "".join(cells[name])}
    numbers = {}
    for name, column in cells.items():
        decimal_marks = {*".,"} if name in FRACTIONS else marks
        values = {cell: _number(cell, decimal_marks) for cell in set(column)}
        numbers[name] = np.array([values[cell] for cell in column])
    return numbers


def _number(cell: str, decimal_marks: set[str]) -> float:
    """Return a cell's number or NaN. Any mark that is not a decimal one may group thousands."""
    cell = cell.replace("−", "-")
    if (grouped := _GROUPED.fullmatch(cell)) and grouped[1] not in decimal_marks:
        cell = cell.replace(grouped[1], "")
    cell = cell.replace(",", ".")
    return float(cell) if _NUMBER.fullmatch(cell) else math.nan
