import contextlib
import io
import json
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import fic
from benchmarks.timing import peak_bytes
from fic.bitstream.body import plane_layout, write_body
from fic.bitstream.container import Sections, join, read_front, split
from fic.bitstream.extras import unpack_labels
from fic.limits import LABEL_LIMIT
from fic.model.code import BLOCK, MID_GRAY, PlaneCode, Settings, Smoothing, new_levels
from fic.options import MODES
from tests.format.made_up import COMPRESSORS, with_checksum, with_header, with_section
from tests.format.make_golden import GOLDEN

GRAY = (GOLDEN / "classic-gray.fic").read_bytes()  # 96×96
SMALL = [
    "classic-colour",
    "alpha-two-levels",
    "hybrid-half-chroma",
    "profile-and-alpha",
    "one-pixel",
]
MEGABYTE = 1 << 20

each_reader = pytest.mark.parametrize("read", [fic.decode, fic.info, fic.iterate, fic.maps])


def with_byte(data, at, value):
    return data[:at] + bytes([value]) + data[at + 1 :]


def with_settings(settings):
    """Return a hybrid file of version 2 whose body is no more than some settings."""
    return join(split(with_header(GRAY, version=2, mode="hybrid"))._replace(body=settings))


@contextlib.contextmanager
def refused(match, within):
    """Expect a FicError, before so many bytes have been allocated."""
    fic.decode(GRAY)  # loading the kernels must not count
    tracemalloc.start()
    try:
        with pytest.raises(fic.FicError, match=match):
            yield
        assert tracemalloc.get_traced_memory()[1] < within
    finally:
        tracemalloc.stop()


@each_reader
@pytest.mark.parametrize("name", SMALL)
def test_every_truncation_is_refused(name, read):
    data = (GOLDEN / f"{name}.fic").read_bytes()
    for length in range(len(data)):
        with pytest.raises(fic.FicError):
            read(data[:length])


@each_reader
@pytest.mark.parametrize("name", SMALL)
def test_every_flipped_bit_is_refused(name, read):
    data = (GOLDEN / f"{name}.fic").read_bytes()
    for at, byte in enumerate(data):
        for bit in range(8):
            with pytest.raises(fic.FicError):
                read(with_byte(data, at, byte ^ 1 << bit))


CAUSES = {
    "empty": (b"", "is empty"),
    "foreign": ((GOLDEN / "classic-gray.png").read_bytes(), "not a fic file"),
    "newer": (with_header(GRAY, version=3), "version 3 is newer"),
    "newer, with another checksum": (with_byte(GRAY, 4, 3), "version 3 is newer"),
    "version 0": (with_header(GRAY, version=0), "version is 0"),
    "extended": (GRAY + b"\0", "checksum"),
    "a fourth mode": (with_checksum(with_byte(GRAY[:-4], 5, 3)), "unknown flags"),
    "a spare flag": (with_checksum(with_byte(GRAY[:-4], 5, 64)), "unknown flags"),
    "a spare flag of version 2": (
        with_checksum(GRAY[:4] + b"\2\x80" + GRAY[6:-4]),
        "unknown flags",
    ),
    "half chroma in gray": (with_header(GRAY, half_chroma=True), "unknown flags"),
    "no width": (with_header(GRAY, width=0), "picture is empty"),
    "an endless size": (with_header(GRAY, width=1 << 35), "too long"),
    "no settings": (join(split(GRAY)._replace(body=b"")), "cut short"),
    "too few blocks": (with_header(GRAY, height=960), "end too soon"),
    "too many blocks": (with_header(GRAY, height=8), "follows its last block"),
    "a byte after the stream": (with_checksum(GRAY[:-4] + b"\0"), "follows its last block"),
    "too many colours": (with_settings(b"\0\x80\x40" + bytes(129)), "palette is out of range"),
    "a colour past white": (with_settings(b"\0\x80\1\x0f\xf1\0"), "palette is out of range"),
    "missing colours": (with_settings(b"\0\x80\2\0\0"), "cut short"),
}


@each_reader
@pytest.mark.parametrize("name", CAUSES)
def test_the_error_is_one_line_with_the_file_and_the_cause(name, read, tmp_path):
    data, cause = CAUSES[name]
    path = tmp_path / "bad.fic"
    path.write_bytes(data)
    with pytest.raises(fic.FicError, match=rf"^.*bad\.fic.*{cause}.*\Z"):
        read(path)


@each_reader
@pytest.mark.parametrize("size", [(16385, 16384), (1 << 34, 1 << 34), (1 << 28, 1), (1, 1 << 28)])
def test_a_picture_past_the_pixel_limit_is_refused_before_allocating(size, read):
    data = with_header(GRAY, width=size[0], height=size[1])
    with refused("FIC_MAX_PIXELS", within=MEGABYTE):
        read(data)


@pytest.mark.parametrize("read", [fic.decode, fic.iterate])
@pytest.mark.parametrize("scale", [171, 1e9, 1e308])
def test_the_scale_counts_against_the_pixel_limit(scale, read):
    with refused("limit", within=MEGABYTE):
        read(GRAY, scale=scale)


def test_the_user_sets_the_pixel_limit(monkeypatch):
    monkeypatch.setenv("FIC_MAX_PIXELS", str(96 * 96))
    assert fic.decode(GRAY).shape == (96, 96)
    with pytest.raises(fic.FicError, match="192×192 is past the limit of 9216"):
        fic.decode(GRAY, scale=2)
    monkeypatch.setenv("FIC_MAX_PIXELS", str(96 * 96 - 1))
    with pytest.raises(fic.FicError, match="96×96 is past the limit of 9215"):
        fic.decode(GRAY, scale=0.5)


@pytest.mark.parametrize("text", ["0", "-5", "many", "1e9"])
def test_a_pixel_limit_that_is_no_count_is_refused(text, monkeypatch):
    monkeypatch.setenv("FIC_MAX_PIXELS", text)
    with pytest.raises(fic.FicError, match="FIC_MAX_PIXELS must be"):
        fic.decode(GRAY)


def test_a_section_longer_than_the_file_is_not_allocated():
    header = with_byte(GRAY[:8], 5, 32)
    data = with_checksum(header + b"\xff\xff\xff\xff\x7f" + GRAY[8:-4])
    with refused("cut short", within=2 * MEGABYTE):
        fic.decode(data)


def test_a_profile_bomb_is_unpacked_no_further_than_the_limit():
    data = with_section(GRAY, "profile", COMPRESSORS[0](bytes(5 * LABEL_LIMIT)))
    with refused("profile is past the limit", within=3 * LABEL_LIMIT):
        fic.decode(data)
    with refused("profile is past the limit", within=3 * LABEL_LIMIT):
        unpack_labels(read_front(io.BytesIO(data)))


@pytest.mark.parametrize("compressor", range(len(COMPRESSORS)))
def test_an_alpha_bomb_is_unpacked_no_further_than_the_plane(compressor):
    bomb = bytes([compressor << 3]) + COMPRESSORS[compressor](bytes(16 * MEGABYTE))
    data = with_section(GRAY, "alpha", bomb)
    with refused("alpha", within=8 * MEGABYTE):
        fic.decode(data)


def test_files_made_to_pass_the_checksum_give_a_picture_or_an_error():
    command = [sys.executable, "-m", "tests.format.fuzz", "1", "300"]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    outcomes = json.loads(run.stdout.splitlines()[-1])
    assert outcomes.pop("made_up_file") == outcomes.pop("made_up_version_1") == {"decoded": 30}
    assert outcomes.pop("misread")["decoded"]
    assert all(counts["refused"] for counts in outcomes.values())


def flat_file(mode, side):
    """Return a valid colour file of one gray, with a block for each tile."""
    header = split(GRAY).header._replace(version=2, mode=mode, width=side, height=side, colour=True)
    layout = plane_layout(header, 0)
    blocks = np.zeros(layout.tiles, BLOCK)
    blocks["y"], blocks["x"] = np.indices(layout.tile_shape).reshape(2, -1) * layout.tile
    blocks["width"] = blocks["height"] = layout.tile
    blocks["brightness"] = 0 if layout.predicted else MID_GRAY
    code = PlaneCode(layout, Settings(40, 40), blocks, new_levels(layout), Smoothing(5, 5))
    return join(Sections(header, b"", b"", write_body(header, [code] * 3)))


@pytest.mark.parametrize("mode", MODES)
def test_a_tiny_file_of_a_large_flat_picture_opens(mode):
    data = flat_file(mode, 1024)
    assert len(data) < 100
    assert np.array_equal(fic.decode(data), np.full((1024, 1024, 3), 128))


_REFUSE = """
import fic, sys
for path in sys.argv[1:]:
    for read in [fic.decode, fic.iterate] + [fic.info, fic.maps] * ("-alpha.fic" not in path):
        try:
            read(path)
        except fic.FicError:
            continue
        sys.exit(f"{path} was not refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it counts resident memory")
def test_a_tiny_damaged_file_of_a_huge_picture_is_refused_in_little_memory(tmp_path):
    for mode in "adaptive", "hybrid":
        valid = flat_file(mode, 8192)
        longer = with_checksum(valid[:-4] + b"\0")
        (tmp_path / f"{mode}-1.fic").write_bytes(with_section(longer, "alpha", b"\7"))
        (tmp_path / f"{mode}-alpha.fic").write_bytes(
            with_section(valid, "alpha", b"\0\7" + bytes(60))
        )
    small = tmp_path / "small" / "cut.fic"
    small.parent.mkdir()
    small.write_bytes(with_header(GRAY, height=960))
    for name in "v2-adaptive-gray", "v2-alpha-soft":  # the compiler's memory must not count
        fic.decode(GOLDEN / f"{name}.fic")
    extra = peak_bytes("-c", _REFUSE, *tmp_path.glob("*.fic"))
    extra -= peak_bytes("-c", _REFUSE, small)
    assert extra < 8192**2 // 2
