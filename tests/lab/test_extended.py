import numpy as np
import pytest

import fic
from fic.bitstream.body import read_body, read_settings
from fic.bitstream.container import split
from fic.bitstream.stream import new_syntax
from tests.format.make_golden import GOLDEN


@pytest.mark.parametrize("path", sorted(GOLDEN.glob("*.fic")), ids=lambda path: path.stem)
def test_the_bits_add_up_to_the_stream(path):
    sections, syntax = split(path.read_bytes()), new_syntax()
    planes = len(list(read_body(sections.header, sections.body, syntax)))
    tables = [fic.maps(path, plane, extended=True) for plane in range(planes)]
    counted = sum(table["bits"].sum() for table in tables)
    assert counted == pytest.approx(syntax.spent.sum())
    _, stream = read_settings(sections.header, sections.body)
    assert counted / 8 == pytest.approx(len(stream), rel=0.001, abs=2)
    plain = fic.maps(path, planes - 1)
    assert tables[-1].dtype.names == (*plain.dtype.names, "kind", "bits")
    assert tables[-1][list(plain.dtype.names)].tolist() == plain.tolist()


def test_the_bits_go_to_the_block_that_takes_them():
    table = fic.search(np.zeros((128, 128), np.uint8), block=16)
    table[["domain_x", "domain_y", "isometry", "contrast"]][37] = 96, 2, 6, -0.75
    held = fic.maps(fic.build(table), extended=True)
    has_map = held["kind"] == "shrunk"
    assert held[has_map][["x", "y"]].tolist() == [(80, 64)]
    assert held["bits"][has_map] > 15 + np.median(held["bits"])


def test_each_kind_goes_with_its_domain():
    table = fic.maps(GOLDEN / "v2-made-up-hybrid.fic", 2, extended=True)
    kinds = {kind: table[table["kind"] == kind] for kind in set(table["kind"])}
    assert set(kinds) == {"none", "shrunk", "copy", "border", "luma", "chroma", "palette"}
    assert not kinds["none"]["contrast"].any() and not kinds["none"]["domain_width"].any()
    assert set(kinds["luma"]["domain_plane"]) == {0} and set(kinds["chroma"]["domain_plane"]) == {1}
    shrunk, intra = kinds["shrunk"], kinds["border"]
    areas = shrunk["domain_width"] * shrunk["domain_height"]
    assert (areas == 4 * shrunk["width"] * shrunk["height"]).all()
    assert (abs(intra["domain_x"] - intra["x"]) <= 1).all() and kinds["palette"]["detail"].all()


def test_a_missing_plane_is_refused():
    with pytest.raises(fic.FicError, match="plane must be 0 in a gray"):
        fic.maps(GOLDEN / "v2-classic-gray.fic", 1, extended=True)
