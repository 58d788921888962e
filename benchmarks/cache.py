"""Other codecs' sizes, scores and settings, kept between runs. Times are never kept."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fic.files import write_atomic
from fic.picture import Pixels


class Cache:
    """A JSON file for each value, in a folder. With no folder, nothing is kept."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        if folder:
            folder.mkdir(parents=True, exist_ok=True)

    def get(self, key: object, measure: Callable[[], Any]) -> Any:
        """Return the value of a key, whose `repr` must hold all that the value depends on."""
        if self._folder is None:
            return measure()
        path = self._folder / f"{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}.json"
        try:
            return json.loads(path.read_bytes())
        except (FileNotFoundError, ValueError):
            value = measure()
        write_atomic(path, json.dumps(value).encode(), replace=True)
        return value


def digest(pixels: Pixels) -> tuple[object, ...]:
    """Return what stands for a picture in a key."""
    return pixels.shape, hashlib.sha256(pixels.tobytes()).hexdigest()
