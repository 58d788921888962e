"""Fractal image compression."""

from fic.errors import FicError

__version__ = "1.0.0"
__all__ = ["FicError"]
