"""Joining ES modules into one classic script.

A page that is opened from disk can neither import modules nor, in Chromium, start a worker that
is one. This knows only the forms of `import` and `export` that the modules here use.
"""

import re
from pathlib import Path

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)
#: Comments that have their lines to themselves, indentation, and empty lines.
_FILLER = re.compile(r"^(?: *(?:/\*(?:(?!\*/)[\s\S])*\*/|//.*)?\n| +)", re.MULTILINE)


def bundle(entry: Path) -> str:
    """Return a script that runs a module after all that it imports, each in a scope of its own."""
    scripts: dict[Path, str] = {}
    _add(entry.resolve(), scripts)
    return '"use strict";\n{\nconst modules = {};\n' + "".join(scripts.values()) + "}\n"


def _add(module: Path, scripts: dict[Path, str]) -> None:
    def link(match: re.Match[str]) -> str:
        imported = (module.parent / match[2]).resolve()
        if imported not in scripts:
            _add(imported, scripts)
        return f"const {match[1]} = modules.{imported.stem};"

    source = _IMPORT.sub(link, _FILLER.sub("", module.read_text(encoding="utf-8")))
    names = ", ".join(name for _, name in _EXPORT.findall(source))
    body = _EXPORT.sub(r"\1", source)
    scripts[module] = f"modules.{module.stem} = (() => {{\n{body}return {{ {names} }};\n}})();\n"
