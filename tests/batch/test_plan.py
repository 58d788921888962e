import os
import sys
from pathlib import Path

import pytest
from PIL import Image

from fic.batch.plan import make_plan
from fic.batch.tasks import Encoding
from fic.errors import FicError
from fic.options import EncodeOptions

TASK = Encoding(EncodeOptions())


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def create(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Image.new("L", (2, 2)).save(name, "PNG")


def targets(inputs, output=None):
    jobs = make_plan(inputs, output, TASK).jobs
    assert len({job.source for job in jobs}) == len(jobs)
    return {job.source: None if job.problem else job.target for job in jobs}


@pytest.mark.parametrize(
    ("inputs", "output", "expected"),
    [
        (["x/a.b.png"], None, ["x/a.b.fic"]),
        (["x/a.b.png"], "named", ["named"]),
        (["x/a.b.png"], "new/", ["new/a.b.fic"]),
        (["x/a.b.png"], "y", ["y/a.b.fic"]),
        (["x"], None, ["x/a.b.fic", "x/deep/c.fic"]),
        (["x"], "out", ["out/a.b.fic", "out/deep/c.fic"]),
        (["x", "x/a.b.png"], "out", ["out/a.b.fic", "out/deep/c.fic"]),
        (["x", "y"], "out", ["out/x/a.b.fic", "out/x/deep/c.fic", "out/y/d.fic"]),
        (["x/deep/c.JPG", "y/d.png"], "out", ["out/c.fic", "out/d.fic"]),
        (["-"], None, ["-"]),
    ],
)
def test_outputs_mirror_the_inputs(inputs, output, expected):
    create("x/a.b.png", "x/deep/c.JPG", "y/d.png")
    assert list(targets(inputs, output).values()) == expected


def test_inputs_that_would_share_an_output_keep_their_extensions():
    create("a.png", "a.jpg", "a.png.gif", "b.png")
    assert targets(["."]) == {
        "a.png": "a.png.fic",
        "a.jpg": "a.jpg.fic",
        "a.png.gif": "a.png.gif.fic",
        "b.png": "b.fic",
    }


def test_namesakes_in_separate_runs_get_the_outputs_of_one_run():
    create("a.png", "a.jpg", "b.png")
    Path("b.txt").write_text("no picture")
    assert targets(["a.png", "b.png"]) == {"a.png": "a.png.fic", "b.png": "b.fic"}
    assert targets(["a.png"]) == {"a.png": "a.fic"}


def test_inputs_of_one_name_are_all_refused():
    create("x/a.png", "y/a.png", "b.png")
    found = targets(["x/a.png", "y/a.png", "b.png"], "out")
    assert found == {"x/a.png": None, "y/a.png": None, "b.png": "out/b.fic"}


def test_names_that_differ_in_case_clash_where_the_system_ignores_case(monkeypatch):
    create("a.png", "A.jpg")
    monkeypatch.setattr(sys, "platform", "darwin")
    assert targets(["a.png", "A.jpg"]) == {"a.png": "a.png.fic", "A.jpg": "A.jpg.fic"}


@pytest.fixture
def card(monkeypatch):
    """Make the folder `card` answer as a disk that ignores case would."""

    def lexists(path, plain=os.path.lexists):
        path = Path(path)
        if "card" in path.parts[:-1] and path.parent.is_dir():
            return path.name.lower() in {entry.name.lower() for entry in path.parent.iterdir()}
        return plain(path)

    Path("card").mkdir()
    monkeypatch.setattr(os.path, "lexists", lexists)


@pytest.mark.parametrize("present", [[], ["card/A.fic"]])
def test_names_that_differ_in_case_clash_where_the_disk_ignores_case(card, present):
    create("in/a.png", "in/A.jpg", "in/b.png", "in/B.png", "in/d/c.png", "in/D/c.png", *present)
    assert targets(["in"], "card") == {
        "in/a.png": "card/a.png.fic",
        "in/A.jpg": "card/A.jpg.fic",
        **dict.fromkeys(["in/b.png", "in/B.png", "in/d/c.png", "in/D/c.png"]),
    }
    assert targets(["in/a.png", "in/d/c.png"], "card/new")["in/a.png"] == "card/new/a.png.fic"
    assert list(map(str, Path("card").iterdir())) == present


@pytest.mark.skipif(sys.platform != "linux", reason="needs a disk that heeds case")
@pytest.mark.parametrize("present", [[], ["out/a.fic"], ["out/a.fic", "out/A.fic"]])
def test_names_that_differ_in_case_do_not_clash_elsewhere(present):
    create("a.png", "A.png", *present)
    assert targets(["a.png", "A.png"], "out") == {"a.png": "out/a.fic", "A.png": "out/A.fic"}


def test_no_output_is_another_jobs_input():
    create("a.png", "out/b.png")
    Path("out/a.fic").symlink_to("b.png")
    assert targets(["a.png", "out/b.png"], "out") == {"a.png": None, "out/b.png": "out/b.fic"}


def test_a_folder_gives_its_pictures_by_name_or_by_contents():
    create("no extension", "b.decoded.png", "c.decoded.png", ".fic-1234.part")
    for name in ("damaged.png", "notes.txt", "._damaged.png", "b.fic"):
        Path(name).write_text("text")
    os.mkfifo("pipe.png")
    Path("loop").symlink_to(".")
    assert list(targets(["."])) == ["c.decoded.png", "damaged.png", "no extension"]
    assert make_plan(["."], None, TASK).passed_over == 7


def test_a_folder_without_pictures_is_a_failed_input():
    (job,) = make_plan(["."], None, TASK).jobs
    assert job.problem == "holds no pictures"


@pytest.mark.parametrize(
    ("inputs", "output"),
    [(["-", "a.png"], None), (["."], "-"), (["-"], "."), (["."], "a.png"), ([""], None)],
)
def test_inputs_and_outputs_that_do_not_go_together_are_refused(inputs, output):
    create("a.png")
    with pytest.raises(FicError):
        make_plan(inputs, output, TASK)
