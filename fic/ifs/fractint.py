"""Fractint's `.ifs` files: entries `name { a b c d e f p ... }`, with `;` comments."""

import codecs
import os
import re
import reprlib
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from fic.errors import FicError, FicWarning
from fic.files import PathLike, naming, read_bytes
from fic.ifs.maps import AffineMap
from fic.ifs.system import IFS

COEFFICIENTS = 6
ROW = COEFFICIENTS + 1

_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_THREE_D = re.compile(r"\(\s*3d\s*\)$", re.IGNORECASE)


class _Text(NamedTuple):
    """A brace, or the part of a line between braces."""

    line: int
    text: str


class _Row(NamedTuple):
    line: int
    numbers: list[float]


def load(path: PathLike) -> dict[str, IFS]:
    """Read the systems of a Fractint `.ifs` file, by name and in the file's order."""
    if not isinstance(path, str | os.PathLike):
        raise FicError(f"expected the path of an .ifs file, not {type(path).__name__}")
    data = read_bytes(path)
    notes: list[str] = []
    with naming(path):
        systems = _parse(_decode(data), notes)
    for note in notes:
        warnings.warn(f"{os.fspath(path)}: {note}", FicWarning, stacklevel=2)
    return systems


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            text = data.decode("latin-1")
    # Ctrl-Z ends a DOS file, and whatever follows is padding.
    text = text.partition("\x1a")[0]
    if "\0" in text:
        raise FicError("not an .ifs file: it is not text in UTF-8, Latin-1 or marked UTF-16")
    return text


def _parse(text: str, notes: list[str]) -> dict[str, IFS]:
    """Return the plane systems, and add to `notes` whatever was skipped or mended."""
    systems: dict[str, IFS] = {}
    spatial = []
    for name, body in _entries(text, notes):
        if _THREE_D.search(name.text):
            spatial.append(repr(name.text))
        elif name.text in systems:
            notes.append(f"line {name.line}: skipped a second entry named {name.text!r}")
        else:
            systems[name.text] = _system(name, body, notes)
    if spatial:
        notes.append(f"skipped what is not in the plane: {', '.join(spatial)}")
    elif not systems:
        raise FicError("not an .ifs file: there is no entry of the form name { a b c d e f p ... }")
    return systems


def _pieces(text: str) -> Iterator[_Text]:
    # Not splitlines(), which would also break a Latin-1 comment at the byte 0x85.
    for number, line in enumerate(re.split(r"\r*\n|\r", text), 1):
        for piece in re.split(r"([{}])", line.partition(";")[0]):
            if piece := piece.strip().lstrip("\ufeff"):
                yield _Text(number, piece)


def _entries(text: str, notes: list[str]) -> Iterator[tuple[_Text, list[_Text]]]:
    """Yield each entry's name, and the lines between its braces."""
    name = None
    lines: list[_Text] = []
    stray: list[_Text] = []
    for piece in _pieces(text):
        if piece.text == "{":
            if name:
                break
            if not lines:
                raise FicError(f"line {piece.line}: an entry needs a name before its {{")
            name = lines.pop()
            stray += lines
            lines = []
        elif piece.text == "}":
            if not name:
                raise FicError(f"line {piece.line}: this }} has no {{ before it")
            yield name, lines
            name, lines = None, []
        else:
            lines.append(piece)
    if name:
        raise FicError(f"line {name.line}: the entry {reprlib.repr(name.text)} has no closing }}")
    if stray := stray + lines:
        notes.append(f"line {stray[0].line}: skipped text outside an entry")


def _system(name: _Text, body: list[_Text], notes: list[str]) -> IFS:
    rows = _rows([_Row(piece.line, _numbers(piece)) for piece in body])
    if not rows:
        raise FicError(f"line {name.line}: the entry {reprlib.repr(name.text)} has no maps")
    maps, weights = [], []
    for line, numbers in rows:
        with naming(f"line {line}"):
            maps.append(AffineMap(*numbers[:COEFFICIENTS]))
        for weight in numbers[COEFFICIENTS:]:
            if weight < 0:
                notes.append(f"line {line}: the negative probability {weight:g} counts as zero")
            weights.append(max(weight, 0))
    if weights and not any(weights):
        notes.append(f"line {name.line}: no probability is above zero, so they follow the areas")
    with naming(f"line {name.line}"):
        return IFS(maps, weights if any(weights) else None)


def _numbers(piece: _Text) -> list[float]:
    text = piece.text.replace("−", "-")
    if "." not in text and re.search(r"\d,\d", text) and re.search(r"\d\s+[-+\d]", text):
        raise FicError(f"line {piece.line}: write decimals with a point, as in 0.5, not a comma")
    words = text.replace(",", " ").split()
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise FicError(f"line {piece.line}: {reprlib.repr(word)} is not a number")
    return [float(word) for word in words]


def _rows(lines: list[_Row]) -> list[_Row]:
    """Group numbers into rows. A line may hold several whole rows, or a part of one.

    Were any other break allowed, a lost number would silently shift all those after it.
    """
    if all(len(numbers) == COEFFICIENTS for _, numbers in lines):
        return lines
    rows: list[_Row] = []
    for line, numbers in lines:
        if rows and len(rows[-1].numbers) + len(numbers) <= ROW:
            rows[-1].numbers.extend(numbers)
        elif len(numbers) % ROW == 0:
            rows += [_Row(line, numbers[i : i + ROW]) for i in range(0, len(numbers), ROW)]
        else:
            rows.append(_Row(line, numbers))
    for line, numbers in rows:
        if len(numbers) != ROW:
            raise FicError(
                f"line {line}: a row needs {ROW} numbers (a b c d e f p), not {len(numbers)}"
            )
    return rows
