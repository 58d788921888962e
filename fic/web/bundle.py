"""Joining ES modules into one file.

This knows only the forms of `import` and `export` that the modules here use.
"""

import re
from pathlib import Path

#: `import { a, b } from "./c.mjs";`, or the same with `export`.
_LINK = re.compile(r'^(import|export) \{([^}]*)\} from "([^"]+)";\n', re.MULTILINE)
_TYPE_IMPORT = re.compile(r"^/\*\* @import .*\n", re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function\*?|class|const) (\w+))", re.MULTILINE)
#: Comments that have their lines to themselves, indentation, and empty lines.
_FILLER = re.compile(r"^(?: *(?:/\*(?:(?!\*/)[\s\S])*\*/|//.*)?\n| +)", re.MULTILINE)


def as_module(entry: Path) -> str:
    """Return one readable module with the exports of `entry`. All top-level names must differ."""
    sources = _sources(entry)
    parts = []
    for path, source in sources.items():
        body = _EXPORT.sub(r"\1", _TYPE_IMPORT.sub("", _LINK.sub("", source)))
        title = f"// {path.relative_to(entry.resolve().parent).as_posix()} ".ljust(100, "-")
        parts.append(f"{title}\n\n{body}")
    own = sources[entry.resolve()]
    passed_on = " ".join(names for verb, names, _ in _LINK.findall(own) if verb == "export")
    exports = sorted([*_declared_exports(own), *re.findall(r"\w+", passed_on)], key=str.lower)
    parts.append("export {\n" + "".join(f"  {name},\n" for name in exports) + "};\n")
    return re.sub(r"\n{3,}", "\n\n", "\n".join(parts))


def as_script(entry: Path) -> str:
    """Return a small classic script that runs `entry`, with each module in a scope of its own.

    A page that is opened from disk can neither import modules nor, in Chromium, start a worker
    that is one.
    """
    sources = _sources(entry)
    numbers = {path: number for number, path in enumerate(sources)}

    def scoped(path: Path, source: str) -> str:
        def link(match: re.Match[str]) -> str:
            return f"const {{{match[2]}}} = modules[{numbers[_linked(path, match)]}];\n"

        body = _EXPORT.sub(r"\1", _LINK.sub(link, _FILLER.sub("", source)))
        exports = ", ".join(_declared_exports(source))
        return f"modules.push((() => {{\n{body}return {{ {exports} }};\n}})());\n"

    scripts = "".join(scoped(path, source) for path, source in sources.items())
    return f'"use strict";\n{{\nconst modules = [];\n{scripts}}}\n'


def _sources(entry: Path) -> dict[Path, str]:
    """Read a module and all that it needs. Each comes after those that it imports."""
    sources: dict[Path, str] = {}

    def add(path: Path) -> None:
        if path not in sources:
            source = path.read_text(encoding="utf-8")
            for match in _LINK.finditer(source):
                add(_linked(path, match))
            sources[path] = source

    add(entry.resolve())
    return sources


def _linked(module: Path, link: re.Match[str]) -> Path:
    return (module.parent / link[3]).resolve()


def _declared_exports(source: str) -> list[str]:
    return [name for _, name in _EXPORT.findall(source)]
