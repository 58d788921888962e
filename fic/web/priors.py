"""Copy the tables of priors into fic.mjs, packed: `python -m fic.web.priors`."""

import string
from pathlib import Path

DECODER = Path(__file__).with_name("fic.mjs")
#: By format version.
TABLES = {1: Path(__file__).parents[1] / "bitstream" / "priors.txt"}

_OPENING = "export const PRIORS = {\n"
_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"


def decoder_with_priors() -> str:
    """Return the text that fic.mjs has when its tables are current."""
    code, _ = DECODER.read_text(encoding="utf-8").split(_OPENING)
    lines = []
    for version, path in TABLES.items():
        lines.append(f"  {version}: {{")
        for name, rows in read_groups(path).items():
            packed = " ".join("".join(map(_vlq, row)) for row in rows)
            lines.append(f'    {name}: "{packed}",')
        lines.append("  },")
    return code + _OPENING + "\n".join(lines) + "\n};\n"


def read_groups(path: Path) -> dict[str, list[list[int]]]:
    """Return each group's rows. The group "split shape" is named `splitShape`."""
    groups: dict[str, list[list[int]]] = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            label, columns = line.split(":")
            first, *others, _ = label.split()
            name = first + "".join(word.title() for word in others)
            groups.setdefault(name, []).append([int(column) for column in columns.split()])
    return groups


def _vlq(number: int) -> str:
    """Write a number as `unpackPriors` in fic.mjs reads it."""
    value, digits = 2 * abs(number) + (number < 0), ""
    while value >= 32:
        digits += _DIGITS[32 + value % 32]
        value //= 32
    return digits + _DIGITS[value]


if __name__ == "__main__":
    DECODER.write_text(decoder_with_priors(), encoding="utf-8", newline="\n")
