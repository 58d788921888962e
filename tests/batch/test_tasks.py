import io
import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import fic
from fic.batch.local import local_pool
from fic.batch.plan import make_plan
from fic.batch.run import Run
from fic.batch.tasks import Decoding, Encoding
from fic.errors import FicError
from fic.options import DecodeOptions, EncodeOptions
from tests.picture.samples import NOISE, saved

FLAT = Image.new("L", (16, 16), 90)


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mask = os.umask(0o022)
    yield
    os.umask(mask)


def run(task, source, output=None):
    plan = make_plan([source], output, task)
    with local_pool(1, len(plan.jobs)) as pool:
        return list(Run(plan, task, pool, lambda _: None).outcomes())


def modes(folder):
    return [
        path.stat().st_mode & 0o777 for path in (Path(folder), *sorted(Path(folder).rglob("*")))
    ]


def test_private_files_and_folders_stay_private_there_and_back():
    Path("in/secret").mkdir(parents=True)
    for name, mode in {"in/a.png": 0o644, "in/b.png": 0o600, "in/secret/c.png": 0o640}.items():
        FLAT.save(name)
        Path(name).chmod(mode)
    Path("in/secret").chmod(0o700)
    run(Encoding(EncodeOptions()), "in", "out")
    run(Decoding(DecodeOptions()), "out", "back")
    assert modes("out") == modes("back") == [0o755, 0o644, 0o600, 0o700, 0o640]
    run(Encoding(EncodeOptions()), "in/b.png", "single.fic")
    assert modes("single.fic") == [0o600]


@pytest.mark.parametrize("keep", [False, True])
def test_keeping_metadata_keeps_the_time_and_names_what_it_cannot(keep):
    FLAT.save("a.jpg", comment="Hello")
    os.utime("a.jpg", (10**9, 10**9))
    (outcome,) = run(Encoding(EncodeOptions(keep_metadata=keep)), "a.jpg")
    assert (Path("a.fic").stat().st_mtime == 10**9) == keep
    assert ("a comment" in str(outcome.warnings)) == keep


def test_a_folders_unreadable_pictures_fail_by_name_and_only_others_are_passed_over():
    Path("in").mkdir()
    for name in "a.heic", "b.exr", "c.cr3", "notes.txt":
        Path("in", name).write_text("no picture")
    errors = [outcome.error for outcome in run(Encoding(EncodeOptions()), "in")]
    assert [error.split(":")[0] for error in errors] == ["in/a.heic", "in/b.exr", "in/c.cr3"]


@pytest.mark.parametrize(("kind", "is_named"), [("PNG", True), ("JPEG", False)])
def test_an_output_larger_than_a_lossless_input_gets_a_warning(kind, is_named):
    data = saved(Image.fromarray(np.tile(NOISE[..., 0], (8, 8))), kind, quality=1)
    product = Encoding(EncodeOptions("hybrid", quality=100, maps=frozenset())).convert(data, 1)
    assert len(product.data) > len(data)
    assert ("larger than this lossless input" in str(product.warnings)) == is_named


def test_a_decode_too_large_for_its_format_is_refused_by_its_header():
    data = fic.encode(np.zeros((1, 2000), np.uint8))
    with pytest.raises(FicError, match="20000×10 is too large for WEBP"):
        Decoding(DecodeOptions(scale=10), suffix=".webp").measure(io.BytesIO(data))
    region = DecodeOptions(scale=10, region=(0, 0, 4, 1))
    assert Decoding(region, suffix=".webp").measure(io.BytesIO(data)) == 400
