from collections import Counter

import numpy as np
import pytest
from skimage import data

import fic
from fic.bitstream.container import join, split
from tests.format.make_golden import GOLDEN
from tests.lab.altered import altered, exercise
from tests.reference import area, centred, turned

PHOTO = data.camera()[100:164, 200:280]
PURE = [p for p in sorted(GOLDEN.glob("*.fic")) if split(p.read_bytes()).header.mode != "hybrid"]
COLOUR = GOLDEN / "v2-adaptive-colour.fic"
pytestmark = pytest.mark.filterwarnings("error")


def planes_of(file):
    return [fic.maps(file, plane) for plane in range(3 if fic.info(file).channels > 2 else 1)]


@pytest.fixture
def columns():
    """Eighty 8×8 blocks, ten to a row, that all have a map."""
    table = fic.search(PHOTO)
    table[["contrast", "domain_width", "domain_height"]] = 0.5, 16, 16
    return {name: table[name].tolist() for name in table.dtype.names}


@pytest.mark.filterwarnings("ignore:the maps do not converge")
@pytest.mark.parametrize("path", PURE, ids=lambda path: path.stem)
def test_a_files_maps_go_back_in_any_order(path):
    shuffled = [np.random.default_rng(0).permutation(table) for table in planes_of(path)]
    for maps in shuffled, shuffled[0]:
        built = fic.build(maps, like=path)
        assert np.array_equal(fic.decode(built), fic.decode(path))
    if path.stem.startswith("v2") and "made-up" not in path.stem:
        assert built == path.read_bytes()
    assert fic.info(built).version == 2 or path.stem in ("adaptive-colour", "classic-colour")


def test_like_supplies_the_profile_and_the_metadata():
    hybrid, pure = (split(p.read_bytes()) for p in (GOLDEN / "v2-profile-and-alpha.fic", COLOUR))
    labels = split((GOLDEN / "v2-metadata.fic").read_bytes()).metadata
    header = pure.header._replace(has_profile=True, has_metadata=True)
    file = join(pure._replace(header=header, profile=hybrid.profile, metadata=labels))
    assert fic.build(planes_of(file), like=file) == file


@pytest.mark.filterwarnings("ignore:the maps do not converge")
@pytest.mark.parametrize("path", PURE, ids=lambda path: path.stem)
def test_without_like_the_finest_step_keeps_every_row(path):
    tables, info = planes_of(path), fic.info(path)
    for plane, table in enumerate(tables if "made-up" in path.stem else []):
        is_shrunk = table["domain_plane"] == plane  # whose domains lie far out in the margins
        table["domain_x"][is_shrunk] = table["domain_y"][is_shrunk] = 0
    if info.width > 1:  # whose chroma could have either resolution
        built = fic.build(tables, size=(info.width, info.height), step=0.001)
        for given, held in zip(tables, planes_of(built), strict=True):
            given, held = np.sort(given).tolist(), np.sort(held).tolist()
            assert abs(np.subtract(given, held)).max() <= 1 / 16  # half a 2×2 block's step
    assert fic.info(fic.build(tables)).width >= info.width


@pytest.mark.parametrize("block", [4, 8, 16, 32])
@pytest.mark.parametrize("size", [(80, 64), (67, 35), (33, 1), (1, 1), (3, 63)])
def test_a_search_of_any_size_can_be_built(block, size):
    table = fic.search(PHOTO[: size[1], : size[0]], block=block, domain_step=2)
    built = fic.build(table, size=size)
    assert fic.decode(built).shape == size[::-1]
    assert fic.info(built).mode == ("classic" if block == 8 else "adaptive")
    assert fic.decode(fic.build(table)).shape == tuple(n + -n % block for n in size[::-1])


def test_the_decode_is_the_attractor_of_the_table_as_numpy_iterates_it():
    table, plane = fic.search(PHOTO, block=4), np.zeros(PHOTO.shape)
    for _ in range(30):
        shrunk = plane.reshape(32, 2, 40, 2).mean((1, 3))
        for row in table:
            domain = shrunk[row["domain_y"] // 2 :, row["domain_x"] // 2 :][:4, :4]
            drawn = row["contrast"] * centred(turned(domain, row["isometry"]))
            plane[area(row)] = row["brightness"] + drawn
    assert abs(fic.decode(fic.build(table, step=0.01)) - plane.clip(0, 255)).max() < 0.75


@pytest.mark.parametrize("step", [0.5, 2, 5, 16])
def test_brightness_is_rounded_to_the_step_and_contrast_to_quarters(columns, step):
    columns["contrast"] = np.linspace(-0.9, 0.9, 80)
    held = fic.maps(fic.build(columns, step=step))
    assert 0.4 * step < abs(held["brightness"] - columns["brightness"]).max() <= step / 2 + 1 / 32
    assert np.array_equal(held["contrast"], np.rint(4 * columns["contrast"]) / 4)


def test_every_form_of_a_table_gives_one_file(columns):
    expected = fic.build(columns)
    least = {name: columns[name] for name in columns if name[:8] not in ("domain_w", "domain_h")}
    del least["domain_plane"], least["detail"]
    assert fic.build(least | {"width": 8, "height": 8.0, "note": object()}) == expected
    assert fic.build({name: np.float32(each[::-1]) for name, each in columns.items()}) == expected
    pandas = pytest.importorskip("pandas")
    assert fic.build(pandas.DataFrame(columns).sample(frac=1, random_state=0)) == expected
    planes = [pandas.DataFrame(table).assign(plane=n) for n, table in enumerate(planes_of(COLOUR))]
    assert fic.build(pandas.concat(planes), like=COLOUR) == COLOUR.read_bytes()


@pytest.mark.parametrize(
    ("field", "value", "rule"),
    [
        ("x", "left", "x must be a number, not 'left'"),
        ("contrast", np.nan, "contrast must be a number, not nan"),
        ("brightness", None, "brightness must be a number"),
        ("domain_y", np.inf, "domain_y must be a number"),
        ("isometry", 1.5, "isometry must be whole"),
        ("width", 12, "powers of two"),
        ("width", 264, "powers of two"),
        ("height", 64, "4 times as long"),
        ("x", 28, "off its grid"),
        ("x", -8, "outside the picture"),
        ("x", 2**32 + 24, "too far out"),
        ("x", 16, "overlaps that of row 12"),
        ("isometry", 8, "from 0 to 7"),
        ("brightness", 256, "from 0 to 255"),
        ("contrast", -2.2, "from -2 to 2"),
        ("detail", 3, "no detail"),
        ("domain_x", 82, "outside the 80×64 picture"),
        ("domain_x", 80, "outside the 80×64 picture"),
        ("domain_y", -64, "outside the 80×64 picture"),
        ("domain_y", -130, "outside the 80×64 picture"),
        ("domain_x", 3, "even pixels"),
        ("domain_width", 8, "needs a domain of 16×16, not 8×16"),
        ("domain_plane", 1, "domain_plane must be 0"),
    ],
)
def test_an_error_names_the_first_bad_row_and_the_rule(columns, field, value, rule):
    columns[field][13], columns["y"][50] = value, "a later fault"
    with pytest.raises(fic.FicError, match=f"^row 13: .*{rule}"):
        fic.build(columns)


@pytest.mark.parametrize(("missing", "pixel"), [(0, "0, 0"), (13, "24, 8"), (79, "72, 56")])
def test_a_gap_is_placed(columns, missing, pixel):
    table = {name: np.delete(column, missing) for name, column in columns.items()}
    with pytest.raises(fic.FicError, match=rf"^row \d+: there is a gap.*\({pixel}\)"):
        fic.build(table)


def test_a_domain_may_lie_in_the_mirror_image_near_its_range(columns):
    columns["domain_x"][0], columns["domain_y"][0] = -20, -2
    assert fic.maps(fic.build(columns))[["domain_x", "domain_y"]][0].tolist() == (-20, -2)


def test_a_domain_too_far_for_the_file_is_refused():
    x = np.arange(0, 66_000, 8)
    table = dict.fromkeys(["y", "domain_x", "domain_y", "isometry", "brightness"], 0)
    with pytest.raises(fic.FicError, match=r"^row 8193: .*from its range"):
        fic.build(table | {"x": x, "width": 8, "height": 8, "contrast": 0.25})


def test_a_map_from_luma_stays_under_its_range():
    tables = planes_of(COLOUR)
    row = np.flatnonzero(tables[2]["domain_plane"] == 0)[0]
    tables[2]["domain_x"][row] += 2
    with pytest.raises(fic.FicError, match=f"^plane 2, row {row}: .*its range's place"):
        fic.build(tables)


@pytest.mark.parametrize(
    ("change", "options", "cause"),
    [
        (lambda c: c, {"size": (72, 64)}, "row 9: .*outside the 72×64 picture"),
        (lambda c: c, {"size": (80, 65)}, r"gap.*\(0, 64\)"),
        (lambda c: c, {"size": (80.0, 64)}, "size must be"),
        (lambda c: c, {"step": 0}, "step must be"),
        (lambda c: c, {"like": COLOUR, "step": 3}, "like supplies the step"),
        (lambda c: c, {"like": COLOUR, "size": (80, 64)}, "48×40"),
        (lambda c: c, {"like": GOLDEN / "v2-eye.fic"}, r"v2-eye\.fic: the mode is hybrid"),
        (lambda c: [c] * 3, {"like": GOLDEN / "v2-classic-gray.fic"}, "is gray"),
        (lambda c: c | {"width": 4}, {"like": GOLDEN / "v2-classic-gray.fic"}, "only 8×8"),
        (lambda c: [c] * 2, {}, "three tables"),
        (lambda c: c | {"y": c["y"][1:]}, {}, "y has 79 rows"),
        (lambda c: c | {"y": np.zeros((8, 10))}, {}, "y must be one column"),
        (lambda c: c | {"y": np.ma.masked_equal(c["y"], 8)}, {}, "row 10: y must be a number"),
        (lambda c: {"x": c["x"]}, {}, "no column y, width"),
        (lambda c: {name: [] for name in c}, {}, "no rows"),
        (lambda c: np.zeros((4, 13)), {}, "a table is"),
    ],
)
def test_other_faults_get_their_cause(columns, change, options, cause):
    with pytest.raises(fic.FicError, match=cause):
        fic.build(change(columns), **options)


def test_maps_that_diverge_are_written_with_a_warning():
    table = fic.search(PHOTO)
    table["contrast"] = 2
    table["domain_x"], table["domain_y"] = table["x"] - 4, table["y"] - 4
    table["isometry"], table["brightness"] = 0, 128  # so that a gray seed would stay as it is
    with pytest.warns(UserWarning, match="do not converge"):
        assert set(fic.maps(fic.build(table))["contrast"]) == {2}


def test_altered_tables_are_held_or_refused():
    outcomes = Counter(exercise(*altered(np.random.default_rng([1, n]))) for n in range(100))
    assert min(outcomes["built"], outcomes["refused"]) > 15
