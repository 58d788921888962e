"""The code of docs/lab.md."""

import re
from pathlib import Path

import numpy as np

import fic

ROOT = Path(__file__).parents[2]


def test_the_experiments_print_what_the_page_says_and_the_zoom_never_fades(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs" / "lab.md").read_text(encoding="utf-8")
    code, results = "".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {}
    exec(code, results)
    assert capsys.readouterr().out.splitlines() == re.findall(r"(?m)^# (.*)$", code)
    assert "64x64" in fic.info(results["edited"]).block_sizes
    assert [np.std(frame) > 40 for frame in results["frames"]] == [True] * 4
