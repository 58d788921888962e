import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from fic.cli import main
from fic.ifs import IFS, AffineMap, preset

SYSTEMS = """
Gasket { .5 0 0 .5 0 0 1  .5 0 0 .5 1 0 1  .5 0 0 .5 0 1 1 }
../[b]average { 1.1 0 0 .5 0 0 1  .3 .2 -.2 .3 1 1 1 }
runaway { 2 0 0 .1 1 1 1 }
"""
SMALL = "--size 60"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("some.ifs").write_text(SYSTEMS)
    Image.fromarray(np.tri(40, dtype=bool).T).save("shape.png")


def run(line, status=0):
    result = CliRunner().invoke(main, ["ifs", *line.split()], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def pixels(name):
    with Image.open(name) as image:
        return np.asarray(image.convert("RGB"))


def test_list_names_the_presets():
    names = [line.split()[0] for line in run("list").stdout.splitlines()]
    assert {"cantor", "sierpinski", "square", "spiral", "koch", "dragon", "fern"} <= set(names)
    assert [json.loads(line)["name"] for line in run("list --json").stdout.splitlines()] == names


def test_info_describes_an_entry():
    record = json.loads(run("info some.ifs --entry gasket --json").stdout)
    assert record == {
        "maps": 3,
        "contractivity": 0.5,
        "dimension": pytest.approx(1.585, abs=0.05),
        "similarity_dimension": pytest.approx(np.log2(3)),
    }


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("dragon", " 2 (similarity dimension: exact unless the copies overlap)"),
        ("crowded.ifs", " 2.3219 (similarity dimension: above 2, so the copies overlap)"),
        ("fern", " no similarity dimension: not every map is a contracting similarity"),
    ],
)
def test_info_says_when_the_similarity_dimension_holds(source, line):
    IFS(AffineMap(0.5, 0, 0, 0.5, n, n * n) for n in range(5)).save("crowded.ifs")
    assert line in run(f"info {source}").stdout


@pytest.mark.parametrize("line", ["render shape.ifs", "fit shape.png"])
def test_the_way_back_to_a_users_original_advises_another_name_and_not_force(line):
    preset("koch").save("shape.ifs")
    message = run(line, status=1).stderr
    assert "already exists" in message and " -o" in message and " -f" not in message


def test_python_draws_what_the_command_draws():
    run(f"render fern {SMALL} --colour --rng 3")
    assert np.array_equal(pixels("fern.png"), preset("fern").render(60, colour=True, rng=3))


def test_info_shows_each_map():
    last = run("info fern").stdout.splitlines()[-1]
    assert last.split() == ["-0.15", "0.28", "0.26", "0.24", "0", "0.44", "0.07", "0.3792"]


def test_render_repeats_itself_unless_the_seed_changes():
    record = json.loads(run(f"render fern {SMALL} --points 2000 --json").stdout)
    assert pixels(record["output"]).shape == (60, record["width"], 3)
    run(f"render fern {SMALL} --points 2000 -o same.bmp")
    run(f"render fern {SMALL} --points 2000 -o other.png --rng 1")
    assert np.array_equal(pixels("fern.png"), pixels("same.bmp"))
    assert not np.array_equal(pixels("fern.png"), pixels("other.png"))


def test_render_replaces_a_file_only_by_force():
    Path("koch.png").write_text("mine")
    assert "already exists" in run(f"render koch {SMALL}", status=1).stderr
    assert Path("koch.png").read_text() == "mine"
    assert run(f"render koch {SMALL} -f -q").output == ""
    assert pixels("koch.png").shape[1] == 60


@pytest.mark.parametrize(
    ("options", "frames"), [("--start shape.png --iters 3", 4), ("--points 16", 5)]
)
def test_an_animation_ends_on_the_picture(options, frames):
    run(f"render sierpinski {SMALL} --animate a.gif {options}")
    with Image.open("a.gif") as gif:
        assert gif.n_frames == frames
        gif.seek(frames - 1)
        assert np.array_equal(gif.convert("RGB"), pixels("sierpinski.png"))


def test_a_map_that_does_not_contract_is_drawn_with_one_warning():
    result = run(f"render some.ifs --entry ../[b]average {SMALL} -q")
    (warning,) = result.stderr.splitlines()
    assert "does not contract" in warning
    assert pixels("some.____b_average.png").min() < 100


def test_collage_prints_three_distances_and_draws_the_copies():
    record = json.loads(run("collage shape.png some.ifs --entry Gasket --json").stdout)
    assert record["bound"] == pytest.approx(2 * record["collage_distance"])
    assert 0.1 < record["true_distance"] <= record["bound"]
    assert len(np.unique(pixels("shape.collage.png").reshape(-1, 3), axis=0)) >= 5
    text = run("collage shape.png some.ifs --entry Gasket -f").stdout
    for key in "collage_distance", "bound", "true_distance":
        assert f"{record[key]:.4g}" in text


def test_fit_writes_maps_that_collage_measures_alike_and_render_draws():
    record = json.loads(run("fit shape.png --maps 2 --picture stages.png --json").stdout)
    assert (record["output"], len(record["coefficients"])) == ("shape.ifs", 2)
    assert record["true_distance"] <= min(record["bound"], 2)  # two halves make a right triangle
    again = json.loads(run("collage shape.png shape.ifs --json").stdout)
    for key in "contractivity", "collage_distance", "bound", "true_distance":
        assert again[key] == pytest.approx(record[key], rel=0.05)
    run(f"render shape.ifs {SMALL} -o drawn.png")
    assert 0.35 < (pixels("drawn.png") < 250).mean() < 0.5
    panels = np.array_split(pixels("stages.png"), 3, axis=1)
    assert all(0.3 < (panel < 250).mean() < 0.5 for panel in panels)
    assert "already exists" in run("fit shape.png", status=1).stderr
    assert run("fit shape.png --maps 1 -f -q").output == ""
    assert json.loads(run("info shape.ifs --json").stdout)["maps"] == 1


def test_fit_to_standard_output_keeps_its_report_apart():
    result = run("fit shape.png --maps 1 -o -")
    Path("piped.ifs").write_text(result.stdout)
    assert run("info piped.ifs --json").stderr.count("warning") == 0
    assert "true distance" in result.stderr


def test_fit_refuses_a_blank_picture():
    Image.new("L", (9, 9), 255).save("blank.png")
    assert "blank.png: the picture is blank" in run("fit blank.png", status=1).stderr


@pytest.mark.parametrize(
    "pairs", ["-1,0:0.9,-2 0,0:1,-2 0,1:1.2,-1.7", "-1 0 .9 -2 0 0 1 -2 0 1 1.2 -1.7"]
)
def test_solve_prints_six_coefficients(pairs):
    assert run(f"solve {pairs}").stdout == "0.1 0.2 0 0.3 1 -2\n"
    assert json.loads(run(f"solve {pairs} --json").stdout)["b"] == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("render fren", 1, "fren: no such file or preset; the presets are cantor"),
        ("render some.ifs", 1, "some.ifs: choose an entry with --entry: Gasket, "),
        ("info some.ifs --entry x", 1, "no entry 'x'; the entries are Gasket, ../[b]average"),
        ("info shape.png", 1, "shape.png: not an .ifs file"),
        ("info .", 1, "is a directory"),
        ("render some.ifs --entry runaway", 1, "some.ifs: the orbit escapes"),
        ("render fern -o fern.txt", 1, "fern.txt: the extension"),
        ("render fern --start gone.png", 1, "gone.png: no such file"),
        ("render fern --start shape.png -o shape.png -f", 1, "its own input"),
        ("render fern --animate gone/a.gif", 1, "does not exist"),
        ("collage shape.png some.ifs --entry ../[b]average", 1, "contractivity below 1"),
        ("collage some.ifs fern", 1, "some.ifs: "),
        ("fit shape.png -o shape.png -f", 1, "its own input"),
        ("fit shape.png --picture a.txt", 1, "a.txt: the extension"),
        ("fit .", 1, "is a directory"),
        ("fit shape.png --maps 17", 2, "--maps"),
        ("fit shape.png -o a.png --picture a.png", 2, "same file"),
        ("fit shape.png -o - --json", 2, "standard output"),
        ("fit shape.png -o /dev/stdout --json", 2, "standard output"),
        ("solve 0,0:0,0 1,1:1,0 2,2:0,1", 1, "collinear"),
        ("solve 0,0:0,0 1,1:1,0", 2, "three pairs"),
        ("solve --wrong", 2, "three pairs"),
        ("render fern --entry a", 2, "--entry is for files"),
        ("render fern --method chaos --iters 3", 2, "for the deterministic method"),
        ("render fern --start shape.png --points 3", 2, "for the chaos method"),
        ("render fern --animate a.png", 2, ".gif"),
        ("render fern --animate a.gif -o a.gif", 2, "same file"),
        ("render fern --size 0", 2, "--size"),
    ],
)
def test_a_mistake_gets_one_line_and_writes_nothing(line, status, cause):
    result = run(line, status)
    (message,) = [line for line in result.stderr.splitlines() if "compiling" not in line]
    assert cause in message
    assert result.stdout == ""
    assert sorted(path.name for path in Path().iterdir()) == ["shape.png", "some.ifs"]


def test_the_commands_load_without_the_heavy_libraries(pytestconfig):
    code = "import sys, fic.cli.ifs; print({'numpy', 'numba', 'PIL'} & set(sys.modules))"
    output = subprocess.check_output([sys.executable, "-c", code], cwd=pytestconfig.rootpath)
    assert output.strip() == b"set()"
