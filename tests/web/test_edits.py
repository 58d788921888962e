"""Edits in the page keep to what a file holds: `fic build` makes of them what the page shows."""

import base64
import io

import numpy as np
import pytest
from click.testing import CliRunner
from skimage import data as samples

import fic
from fic.cli import main
from tests.web.node import probe

PHOTO = samples.astronaut()[320:387, 130:213]
MODES = "classic", "adaptive"


@pytest.fixture(scope="module", params=MODES)
def data(request):
    return fic.encode(PHOTO, mode=request.param, quality=60)


@pytest.fixture
def run(data, tmp_path, monkeypatch):
    """Run a command beside the file, which is a.fic."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.fic").write_bytes(data)

    def run_command(line):
        result = CliRunner().invoke(main, line.split())
        assert result.exit_code == 0, result.output

    return run_command


def edited(data, *lists_of_calls):
    return probe("edit", [{"data": data, "calls": calls} for calls in lists_of_calls])


def rows(text):
    return np.genfromtxt(io.StringIO(text), None, delimiter=",", names=True, encoding="utf-8")


def wild_edits(data, count):
    """Return edits of all kinds, with values between the steps and past the limits."""
    rng, calls = np.random.default_rng(0), []
    sizes = [len(fic.maps(data, plane)) for plane in range(3)]
    for plane in rng.integers(3, size=count).tolist():
        block = plane, int(rng.integers(sizes[plane]))
        calls += [
            ("setContrast", *block, rng.choice([0, -2000, *rng.uniform(-100, 100, 6)])),
            ("setBrightness", *block, rng.uniform(-500, 4600)),
            ("setIsometry", *block, int(rng.integers(8))),
            ("moveDomain", *block, *rng.uniform(-200, 300, 2)),
            ("finish",),
        ]
    return calls


def test_the_table_is_that_of_fic_info(data, run, tmp_path):
    run("info a.fic --maps a.csv")
    expected, table = rows((tmp_path / "a.csv").read_text()), rows(edited(data, [])[0]["table"])
    assert table.dtype.names == expected.dtype.names
    for name in set(table.dtype.names) - {"bits"}:
        assert table[name].tolist() == expected[name].tolist(), name
    assert table["bits"] == pytest.approx(expected["bits"], abs=0.5)


def test_fic_builds_the_picture_that_the_page_shows(data, run, tmp_path):
    (result,) = edited(data, wild_edits(data, 25))
    (tmp_path / "b.csv").write_text(result["table"])
    run("build b.csv --like a.fic -o b.fic")
    built = fic.decode("b.fic").astype(int)
    shown = np.frombuffer(base64.b64decode(result["pixels"]), np.uint8).reshape(built.shape)
    assert result["converged"] and np.abs(built - fic.decode(data)).mean() > 5
    assert np.abs(built - shown).max() <= 1
    held = np.concatenate([fic.maps("b.fic", plane) for plane in range(3)])
    for name in set(held.dtype.names) - {"brightness"}:
        assert held[name].tolist() == rows(result["table"])[name].tolist(), name


def test_an_edit_changes_only_its_own_row(data):
    index = int(np.flatnonzero(fic.maps(data)["contrast"])[3])
    changes = [("setContrast", -70), ("setIsometry", 5), ("moveDomain", 21.3, -9)]
    calls = [(method, 0, index, *values) for method, *values in [*changes, ("setBrightness", 800)]]
    before, after = (rows(result["table"]) for result in edited(data, [], calls))
    assert np.flatnonzero(before != after).tolist() == [index]
    assert after[index][["contrast", "isometry", "domain_x", "domain_y"]].tolist() == (
        -0.5,
        5,
        22,
        0,
    )
    assert after[index]["brightness"] == pytest.approx(50, abs=10)


def test_undo_takes_back_one_edit_at_a_time(data):
    three, undo, raised = wild_edits(data, 3), [("undo",)], [("raiseContrasts",)]
    two = three[: 2 * len(three) // 3]
    results = edited(data, [], two, three, three + undo, three + raised + 5 * undo)
    none, after_two, after_three, one_undone, all_undone = results
    assert none != after_two != after_three
    assert (one_undone, all_undone) == (after_two, none)


def test_a_contrast_that_passes_through_zero_keeps_its_map(data):
    table = fic.maps(data, 1)
    calls = [
        ("setContrast", 1, index, value)
        for index, contrast in enumerate(table["contrast"].tolist())
        for value in (0, 128 * contrast)
    ]
    before, zeroed, after = edited(data, [], calls[::2], calls)
    assert zeroed != before == after


def test_the_page_and_fic_agree_on_which_codes_diverge(data, run, tmp_path):
    results = edited(data, [], 8 * [("raiseContrasts",)])
    assert [result["converged"] for result in results] == [True, False]
    (tmp_path / "b.csv").write_text(results[1]["table"])
    assert "converge" in CliRunner().invoke(main, ["build", "b.csv", "--like", "a.fic"]).stderr
