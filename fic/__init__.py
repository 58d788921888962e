"""Fractal image compression.

    data = fic.encode("photo.png", quality=60)
    pixels = fic.decode(data)

The names in `__all__`, those of `fic.ifs` and the `fic.pillow` plugin are public and stay.
Every other module is internal, and may change in any release.
"""

import importlib
from typing import TYPE_CHECKING

from fic import kernels  # noqa: F401 (it notes the time, after which changed source is suspect)
from fic.errors import FicError

__version__ = "2.1.0"
__all__ = [
    "FicError",
    "Page",
    "build",
    "decode",
    "encode",
    "ifs",
    "info",
    "iterate",
    "maps",
    "search",
    "view",
]

if TYPE_CHECKING:
    from fic import ifs
    from fic.api import build, decode, encode, info, iterate, maps, search
    from fic.web.view import Page, view
else:
    # numba takes half a second to import, which `fic --help` must not pay.
    def __getattr__(name: str) -> object:
        if name == "ifs":
            return importlib.import_module("fic.ifs")
        if name in __all__:
            module = "fic.web.view" if name in ("Page", "view") else "fic.api"
            return getattr(importlib.import_module(module), name)
        raise AttributeError(f"module 'fic' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
