"""Fractint's `.ifs` files: entries `name { a b c d e f p ... }`, with `;` comments."""

import codecs
import os
import re
import reprlib
import warnings
from collections.abc import Iterator
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import NamedTuple

from fic.errors import FicError, FicWarning
from fic.files import PathLike, naming, read_bytes, write_atomic
from fic.ifs.maps import AffineMap
from fic.ifs.system import IFS

COEFFICIENTS = 6
ROW = COEFFICIENTS + 1

_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
_THREE_D = re.compile(r"\(\s*3d\s*\)", re.IGNORECASE)
_COMMENT = "comment"  # the name of an entry that holds prose


class _Text(NamedTuple):
    """A brace, or the part of a line between braces."""

    line: int
    text: str


class _Row(NamedTuple):
    line: int
    numbers: list[float]


class _Entry(NamedTuple):
    name: _Text  # whose text is empty if it has none
    body: list[_Text]
    fault: str = ""  # a missing brace

    @property
    def is_prose(self) -> bool:
        return self.name.text.casefold() in ("", _COMMENT)

    @property
    def is_spatial(self) -> bool:
        """Whether `(3D)` stands before the opening brace or after it."""
        after = self.body[0].text if self.body else ""
        return bool(_THREE_D.search(self.name.text) or _THREE_D.match(after))


@dataclass
class _Contents:
    systems: dict[str, IFS] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)  # of the bad entries, by name
    spatial: dict[str, int] = field(default_factory=dict)  # the lines of 3D entries, by name
    notes: list[str] = field(default_factory=list)  # whatever was skipped or mended


def load(path: PathLike) -> dict[str, IFS]:
    """Read the systems of a Fractint `.ifs` file, by name and in the file's order.

    A bad entry is skipped with a warning, and is an error only if the file has no good one.
    """
    contents = _read(path)
    with naming(path):
        _refuse_if_all_bad(contents)
    _warn(path, contents.notes)
    return contents.systems


def load_entry(path: PathLike, name: str | None) -> IFS:
    """Read the system of that name, or with `None` the file's only one."""
    contents = _read(path)
    with naming(path):
        system = _only_system(contents) if name is None else _named_system(contents, name)
    _warn(path, contents.notes)
    return system


def entry_name(name: str) -> str:
    """Return as much of a name as the format allows."""
    name = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII)
    return f"{name}_" if _Entry(_Text(1, name), []).is_prose else name


def entry_text(name: str, system: IFS, digits: int | None = None) -> str:
    """Return a system as an entry. Without `digits`, each number has all that it needs."""
    form = f"z14.{digits}g" if digits else "z14"
    rows = zip(map(astuple, system.maps), system.probabilities, strict=True)
    lines = (" ".join(format(n, form) for n in (*w, probability)) for w, probability in rows)
    return "\n".join([f"{entry_name(name)} {{", *lines, "}\n"])


def save(system: IFS, path: PathLike, name: str | None) -> None:
    """Write a file of one entry, which by default has the file's name."""
    _check_path(path)
    if name is None:
        name = Path(path).stem
    elif not isinstance(name, str):
        raise FicError(f"name must be text, not {name!r}")
    elif entry_name(name) != name:
        _warn(path, [f"an entry cannot be named {name!r}, so it is {entry_name(name)!r}"])
    write_atomic(path, entry_text(name, system).encode(), replace=True)


def _check_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike):
        raise FicError(f"expected the path of an .ifs file, not {type(path).__name__}")


def _read(path: PathLike) -> _Contents:
    _check_path(path)
    data = read_bytes(path)
    with naming(path):
        return _parse(_decode(data))


def _warn(path: PathLike, notes: list[str]) -> None:
    for note in notes:
        warnings.warn(f"{os.fspath(path)}: {note}", FicWarning, stacklevel=3)


def _refuse_if_all_bad(contents: _Contents) -> None:
    if contents.faults and not contents.systems:
        raise FicError(next(iter(contents.faults.values())))


def _only_system(contents: _Contents) -> IFS:
    _refuse_if_all_bad(contents)
    if not contents.systems:
        raise FicError("it has no entry in the plane")
    if len(contents.systems) > 1:
        raise FicError(f"choose an entry with --entry: {', '.join(contents.systems)}")
    return next(iter(contents.systems.values()))


def _named_system(contents: _Contents, wanted: str) -> IFS:
    """Prefer the exact name, and otherwise ignore case and `(3D)`, as Fractint does."""
    names = [*contents.systems, *contents.faults, *contents.spatial]
    alike = (n for n in names if _THREE_D.sub("", n).strip().casefold() == wanted.casefold())
    name = wanted if wanted in names else next(alike, wanted)
    if name in contents.systems:
        return contents.systems[name]
    if name in contents.faults:
        raise FicError(contents.faults[name])
    if name in contents.spatial:
        raise FicError(f"line {contents.spatial[name]}: the entry {name!r} is not in the plane")
    raise FicError(f"there is no entry {wanted!r}; the entries are {', '.join(names)}")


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


def _parse(text: str) -> _Contents:
    contents = _Contents()
    entries = list(_entries(list(_pieces(text)), contents.notes))
    for entry in entries:
        if not entry.is_prose:
            _add(entry, contents)
    if contents.spatial:
        names = ", ".join(f"{name!r} (line {line})" for name, line in contents.spatial.items())
        contents.notes.append(f"skipped what is not in the plane: {names}")
    elif not (contents.systems or contents.faults):
        for name, *_ in entries:
            if not name.text:
                raise FicError(f"line {name.line}: an entry needs a name before its {{")
        raise FicError("not an .ifs file: there is no entry of the form name { a b c d e f p ... }")
    return contents


def _add(entry: _Entry, contents: _Contents) -> None:
    line, name = entry.name
    if entry.is_spatial:
        contents.spatial.setdefault(name, line)
    elif name in contents.systems:
        contents.notes.append(f"line {line}: skipped a second entry named {name!r}")
    else:
        mended: list[str] = []
        try:
            contents.systems[name] = _system(entry, mended)
        except FicError as error:
            contents.faults.setdefault(name, str(error))
            contents.notes.append(f"{error}; skipped {reprlib.repr(name)}")
        else:
            contents.notes += mended


def _pieces(text: str) -> Iterator[_Text]:
    # Not splitlines(), which would also break a Latin-1 comment at the byte 0x85.
    for number, line in enumerate(re.split(r"\r*\n|\r", text), 1):
        for piece in re.split(r"([{}])", line.partition(";")[0]):
            if piece := piece.strip().lstrip("\ufeff"):
                yield _Text(number, piece)


def _entries(pieces: list[_Text], notes: list[str]) -> Iterator[_Entry]:
    """Yield each entry. One that lacks a brace does not take the next with it."""
    closers = _matching_braces(pieces)
    entry = None  # the one that is open
    lines: list[_Text] = []  # since the last brace
    stray: list[_Text] = []
    prose_end = -1
    for index, piece in enumerate(pieces):
        if index < prose_end:  # prose may hold pairs of braces
            continue
        if piece.text == "{":
            name = lines.pop() if lines else _Text(piece.line, "")
            if entry:
                yield _unclosed(entry, lines)
            else:
                stray += lines
            entry, lines = _Entry(name, []), []
            if entry.is_prose:
                prose_end = closers.get(index, -1)
        elif piece.text == "}":
            if entry:
                yield entry._replace(body=lines)
            elif lines:
                yield _Entry(lines[0], lines[1:], f"line {piece.line}: this }} has no {{ before it")
            else:
                stray.append(piece)
            entry, lines = None, []
        else:
            lines.append(piece)
    if entry:
        yield _unclosed(entry, lines)
    else:
        stray += lines
    if stray:
        notes.append(f"line {stray[0].line}: skipped text outside an entry")


def _matching_braces(pieces: list[_Text]) -> dict[int, int]:
    """Return the index of each opening brace's partner, if it has one."""
    closers, unmatched = {}, []
    for index, piece in enumerate(pieces):
        if piece.text == "{":
            unmatched.append(index)
        elif piece.text == "}" and unmatched:
            closers[unmatched.pop()] = index
    return closers


def _unclosed(entry: _Entry, body: list[_Text]) -> _Entry:
    line, name = entry.name
    return _Entry(
        entry.name, body, f"line {line}: the entry {reprlib.repr(name)} has no closing }}"
    )


def _system(entry: _Entry, notes: list[str]) -> IFS:
    name, body, fault = entry
    if fault:
        raise FicError(fault)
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
