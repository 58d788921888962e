"""The one HTML file of `fic view`: the page in page/, with the decoder and a .fic file in it."""

import base64
import gzip
import html
import json
import math
from collections.abc import Sequence
from pathlib import Path
from string import Template
from typing import NamedTuple

from fic.web.bundle import as_script

PAGE = Path(__file__).with_name("page")


class Score(NamedTuple):
    """How near a codec comes to the original."""

    label: str
    bytes: int  # of the colours alone
    psnr: float


class Comparison(NamedTuple):
    """An original, and what the page shows beside it."""

    original: bytes  # a PNG of its colours, with no profile
    jpeg: bytes  # or none, if JPEG cannot hold the picture
    scores: Sequence[Score]  # of fic, and then of that JPEG


def html_document(name: str, data: bytes, comparison: Comparison | None = None) -> bytes:
    """Return the page for a .fic file, which is shown under `name`."""
    original, jpeg, scores = comparison or Comparison(b"", b"", [])
    name = name.encode(errors="replace").decode()  # a file's name need not be UTF-8
    files = {"fic": data, "original": original, "jpeg": jpeg}
    contents = {
        "name": name,
        **{key: _base64(file) for key, file in files.items()},
        "scores": [
            {**score._asdict(), "psnr": score.psnr if math.isfinite(score.psnr) else None}
            for score in scores
        ],
    }
    page = Template((PAGE / "page.html").read_text(encoding="utf-8")).substitute(
        title=html.escape(name),
        style=(PAGE / "page.css").read_text(encoding="utf-8"),
        contents=json.dumps(contents).replace("<", "\\u003c"),  # so no name can end the script
        script=_base64(gzip.compress(as_script(PAGE / "start.mjs").encode(), mtime=0)),
        loader=as_script(PAGE / "load.mjs"),
    )
    return page.encode()


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
