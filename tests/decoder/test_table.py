import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fic
from fic.model.code import CHROMA, COPY, INTRA, LUMA, PALETTE, with_shrunk_domains
from tests.decoder import plain
from tests.format.make_golden import GOLDEN
from tests.reference import area, centred, turned

SIZE = 131, 70
PLACE = ["x", "y", "width", "height"]
DOMAIN = [f"domain_{name}" for name in PLACE]


def test_the_fields_are_the_public_ones(made_up):
    data, codes = made_up("hybrid", SIZE)
    rest = ["domain_plane", "isometry", "contrast", "brightness", "detail"]
    assert list(fic.maps(data).dtype.names) == PLACE + DOMAIN + rest
    for plane, code in enumerate(codes):
        assert fic.maps(data, plane)[PLACE].tolist() == code.blocks[PLACE].tolist()


def test_a_pure_codes_table_is_enough_to_draw_its_attractor(made_up):
    data, codes = made_up("adaptive", (128, 64), half_chroma=False)
    planes = [plane / 16 for plane in plain.attractors(codes, False, rounds=6)]
    mirrored = [np.pad(plane, 256, "symmetric") for plane in planes]
    for index, plane in enumerate(planes):
        for row in fic.maps(data, index):
            expected, (x, y, width, height) = row["brightness"], row[DOMAIN].item()
            if row["contrast"]:
                domain = mirrored[row["domain_plane"]][256 + y :, 256 + x :][:height, :width]
                if row["domain_plane"] == index:
                    domain = domain.reshape(height // 2, 2, -1, 2).mean((1, 3))
                expected += row["contrast"] * centred(turned(domain, row["isometry"]))
            assert_allclose(plane[area(row)], expected, atol=0.1)


def test_each_kind_of_domain_has_its_place(made_up):
    data, codes = made_up("hybrid", SIZE, half_chroma=False)
    table, blocks = fic.maps(data, 2), codes[2].blocks
    kinds = np.where(blocks["contrast"] != 0, blocks["domain"].astype(int), -1)
    moves = np.array(table[DOMAIN].tolist()) - table[PLACE].tolist()
    assert set(kinds) == set(range(-1, 5))

    assert set(table[DOMAIN][kinds < 0].tolist()) == {(0, 0, 0, 0)}
    assert not moves[kinds >= LUMA].any() and not moves[kinds > 0, 2:].any()
    assert_array_equal(
        table["domain_plane"], np.select([kinds == LUMA, kinds == CHROMA], [0, 1], 2)
    )
    areas = table["domain_width"] * table["domain_height"] / table["width"] / table["height"]
    assert set(areas[with_shrunk_domains(blocks)]) == {4}

    copies = table[kinds == COPY]
    wanted = (blocks["x"] + blocks["dx"])[kinds == COPY]
    assert_array_equal(copies["domain_x"], wanted.clip(0, 192 - copies["width"]))
    angles = np.pi * (np.where(blocks["direction"] == 64, 32, blocks["direction"]) - 16) / 64
    steps = (moves[:, 0] + 1j * moves[:, 1])[kinds == INTRA]
    assert abs(np.angle(steps / -np.exp(1j * angles[kinds == INTRA]))).max() < np.pi / 8 + 1e-9
    assert set(abs(moves[kinds == INTRA]).max(1)) == {1}


def test_a_predicted_blocks_brightness_is_measured_and_its_detail_counted(made_up):
    data, codes = made_up("hybrid", SIZE, half_chroma=True)
    for index, plane in enumerate(plain.attractors(codes, True, rounds=5)):
        table, code = fic.maps(data, index), codes[index]
        inside = plane[: code.layout.height, : code.layout.width] / 16
        assert_allclose(table["brightness"], [inside[area(row)].mean() for row in table], atol=0.1)
        for row, block in zip(table, code.blocks, strict=True):
            levels = code.levels[area(row)]
            counts = (1, levels.size) if block["transform"] == PALETTE else [(levels != 0).sum()]
            assert row["detail"] in counts


@pytest.mark.parametrize("plane", [-1, 3, 1.0, True, "0", None])
def test_a_plane_that_does_not_exist_is_refused(made_up, plane):
    with pytest.raises(fic.FicError, match="plane must be 0, 1 or 2"):
        fic.maps(made_up("classic", (8, 8))[0], plane)


def test_a_gray_file_has_no_chroma_and_the_error_names_it():
    with pytest.raises(fic.FicError, match=r"classic-gray\.fic: plane must be 0 in a gray"):
        fic.maps(GOLDEN / "classic-gray.fic", 1)
