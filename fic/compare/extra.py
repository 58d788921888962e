"""The packages of the `compare` extra, which are imported only when they are asked for."""

import importlib
from types import ModuleType

from fic.errors import FicError

PACKAGES = {"pillow_jxl": "pillow-jxl-plugin", "ssimulacra2": "ssimulacra2"}  # by module


def require(module: str, purpose: str) -> ModuleType:
    """Import one of `PACKAGES`, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise FicError(
            f"{purpose} needs fic's 'compare' extra, or: pip install {PACKAGES[module]}"
        ) from error
