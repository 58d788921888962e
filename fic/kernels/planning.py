"""Finding the kernels of some jobs, and sharing them out among processes."""

import importlib
import inspect
import re
from collections.abc import Callable, Collection
from typing import Any

from fic.kernels.fingerprint import PACKAGE
from fic.kernels.jit import Declaration, declarations

#: The part of a helper's compile time that is spent again for each kernel that calls it.
REPEATED = 0.3
#: A process may get this much more than an equal part, if that spares compiling a helper twice.
SLACK = 1.1


def declared(jobs: Collection[str] | None = None) -> list[Declaration]:
    """Return the kernels of some jobs, or of all. Only their own modules are imported."""
    for path in sorted(PACKAGE.rglob("*.py")):
        decorators = b"".join(re.findall(rb"\n@kernel\([^)]*", path.read_bytes())).decode()
        if decorators and (jobs is None or any(f'"{job}"' in decorators for job in jobs)):
            importlib.import_module(
                ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
            )
    return [each for each in declarations if jobs is None or set(each.jobs) & set(jobs)]


def share_out(kernels: list[Declaration], count: int) -> list[list[Declaration]]:
    """Return up to `count` lists that take about equally long, each with its largest kernel first.

    Time goes by the amount of bytecode. As that is only an estimate, each list goes on with the
    others' kernels, from the last, for a process that is done early.
    """
    functions = {each: _reached_from(each.kernel.py_func) for each in kernels}

    def duration(share: list[Declaration]) -> float:
        uses = [function for each in share for function in functions[each]]
        return REPEATED * _size(uses) + (1 - REPEATED) * _size(set(uses))

    def badness(share: list[Declaration], kernel: Declaration) -> tuple[float, float, float]:
        """Up to a fair part of the whole, a kernel is best where its helpers are compiled."""
        end = duration([*share, kernel])
        return max(end, fair), round(end - duration(share)), end

    fair = SLACK * duration(kernels) / count
    shares: list[list[Declaration]] = [[] for _ in range(count)]
    for each in sorted(kernels, key=lambda each: -duration([each])):
        min(shares, key=lambda share: badness(share, each)).append(each)
    return [
        share + [each for other in shares if other is not share for each in other[:0:-1]]
        for share in shares
        if share
    ]


def _reached_from(kernel: Callable[..., Any]) -> list[Callable[..., Any]]:
    found = [kernel]
    for caller in found:
        for name in caller.__code__.co_names:
            value = caller.__globals__.get(name)
            callee = getattr(value, "py_func", value)
            if inspect.isfunction(callee) and callee not in found:
                found.append(callee)
    return found


def _size(functions: Collection[Callable[..., Any]]) -> int:
    return sum(len(each.__code__.co_code) for each in functions)
