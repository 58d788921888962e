"""Telling the caller what of a picture could not be kept."""

import warnings
from collections.abc import Callable

from fic.errors import FicWarning

#: Takes one line. Code that works on several files at once passes its own, since the `warnings`
#: module cannot tell one thread's warnings from another's.
Warn = Callable[[str], None]


def issue_warning(message: str) -> None:
    """The usual `Warn`, which issues a `FicWarning`."""
    warnings.warn(message, FicWarning, stacklevel=2)
