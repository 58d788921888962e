import codecs
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fic import FicError
from fic.errors import FicWarning
from fic.ifs import IFS, AffineMap, load
from fic.ifs.fractint import entry_text, load_entry

pytestmark = pytest.mark.filterwarnings("error")

PLAIN = "pair {\n0.5 0 -0.04 0.5 0 0 0.25\n0.5 0 0 0.5 1 2 0.75\n}\n"
PAIR = IFS([AffineMap(0.5, 0, -0.04, 0.5, 0, 0), AffineMap(0.5, 0, 0, 0.5, 1, 2)], [0.25, 0.75])
ROW = ".5 0 0 .5 0 0 1"
SPATIAL = " {\n.5 0 0 0 .5 0 0 0 .5 0 0 1 1\n}\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("fractint") / "some.ifs"

    def read(contents):
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return load(path)

    return read


SPELLINGS = {
    "plain": PLAIN,
    "no leading zeros": PLAIN.replace("0.", "."),
    "exponents and signs": PLAIN.replace("0.5", "+5.E-1").replace("-0.04", "−4e-2"),
    "tabs": PLAIN.replace(" ", "\t"),
    "commas": PLAIN.replace(" 0", ",0").replace(" -", ", -"),
    "comments": "; { 1 }\n" + PLAIN.replace("{", "{;x").replace("5\n", "5 ; 1 }\n"),
    "one line": PLAIN.replace("\n", " "),
    "wrapped rows": PLAIN.replace("0.5 1", "0.5\n1"),
    "brace on its own line": PLAIN.replace(" {", "\n{"),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "byte-order mark": codecs.BOM_UTF8 + PLAIN.encode(),
    "utf-16": PLAIN.encode("utf-16"),
    "latin-1": b"; Ren\xe9\x85 1 2 3\n" + PLAIN.encode(),
    "mark and latin-1": codecs.BOM_UTF8 + PLAIN.encode() + b"; \xe9",
    "ctrl-z and padding": PLAIN + "\x1a\0\0{",
    "comment entries": f"comment {{\n1 2 x\n}}\n{PLAIN}COMMENT{{}} Comment\n{{ {ROW} }}",
    "nameless entries": f"{{ A note. }}\n{PLAIN}{{\n{ROW}\n}} {{}}",
    "braces in prose": f"comment {{ as in\nx {{ {ROW} }}\n}}\n{PLAIN}{{ {{a}} b }}",
    "a semicolon in prose": f"comment {{ one; two }}\n{PLAIN}{{ three; four }}",
    "weights": PLAIN.replace("0.25", "25").replace("0.75", "75"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_system(read, spelling):
    assert read(SPELLINGS[spelling]) == {"pair": PAIR}


def test_entries_keep_their_names_and_order(read):
    assert list(read(f"Zé 2 {{{ROW}}}a{{{ROW}}}")) == ["Zé 2", "a"]


@pytest.mark.parametrize(
    ("name", "written"), [("a;{b}(3D)", "a__b__3D_"), ("Comment", "Comment_"), ("\udcff\n", "__")]
)
def test_a_written_entry_is_read_back_whatever_its_name(read, name, written):
    assert read(entry_text(name, PAIR)) == {written: PAIR}


def test_probabilities_may_be_left_out(read):
    assert read(PLAIN.replace(" 0.25", "").replace(" 0.75", "")) == {"pair": IFS(PAIR.maps)}


@pytest.mark.parametrize(
    ("text", "warning", "system"),
    [
        (PLAIN.replace("0.25", "-0.25"), "line 2: the negative", IFS(PAIR.maps, [0, 1])),
        (PLAIN.replace("0.25", "0").replace("0.75", "0"), "line 1: no prob", IFS(PAIR.maps)),
        (f"a(3D){SPATIAL}{PLAIN}b (3d){SPATIAL}", r"skipped .*a\(3D\).*b \(3d\)", PAIR),
        (f"{PLAIN}a {{ (3D){SPATIAL[2:]}", r"skipped .*'a' \(line 5\)", PAIR),
        (f"a{{;x\n( 3d ) 1 2 3 }}{PLAIN}", r"skipped .*'a' \(line 1\)", PAIR),
        (f"{PLAIN}}}", "line 5: skipped text", PAIR),
        (f"pair {{ -1 }}\n{PLAIN}", "line 1: a row needs 7", PAIR),
        (f"{PLAIN}pair {{{ROW}}}", "line 5: skipped a second", PAIR),
        (f"From my collection\n\n{PLAIN}", "line 1: skipped text", PAIR),
    ],
)
def test_what_is_skipped_or_mended_gets_one_warning(read, text, warning, system):
    with pytest.warns(FicWarning, match=rf"some\.ifs: {warning}") as caught:
        assert read(text) == {"pair": system}
    assert len(caught) == 1


BAD_ENTRIES = [
    (f"a {{\n{ROW}\n.5 0 0 .5 0 1\n{ROW}\n}}", "line 3: a row needs 7 numbers .* not 6"),
    (f"a {{\n.5 0 0 .5 0 1\n{ROW} 1\n}}", "line 2: a row needs 7"),
    (f"a {{\r\n{ROW}\r\n{ROW} 1\r\n}}", "line 3: a row needs 7 numbers .* not 8"),
    ("a {\n\n.5 0 O .5 0 0 1\n}", "line 3: 'O' is not a number"),
    ("a {\n.5 0 nan .5 0 0 1\n}", "line 2: 'nan' is not a number"),
    ("a {\n.5 0 0 .5 1e999 0 1\n}", "line 2: e must be a number"),
    ("a {\n.5 0 0 .5 0 0 1e999\n}", "line 1: probabilities must be finite"),
    ("a {\n0,5 0,0 0,0 0,5 0,0 0,0 1,0\n}", "line 2: write decimals with a point"),
    (f"\na {{\n{ROW}\n", "line 2: the entry 'a' has no closing }"),
    (f"a\n{ROW}\n}}", "line 3: this } has no {"),
    ("a { }", "line 1: the entry 'a' has no maps"),
]


@pytest.mark.parametrize(("text", "cause"), BAD_ENTRIES)
def test_a_bad_entry_among_good_ones_is_an_error_only_when_asked_for(tmp_path, text, cause):
    path = tmp_path / "some.ifs"
    path.write_bytes(f"z {{{ROW}}} {text}\n{PLAIN}".encode())
    with pytest.warns(FicWarning, match=rf"some\.ifs: {cause}") as caught:
        assert list(load(path)) == ["z", "pair"]
        assert load_entry(path, "PAIR") == PAIR
    assert len(caught) == 2
    with pytest.raises(FicError, match=rf"some\.ifs: {cause}"):
        load_entry(path, "A")


@pytest.mark.parametrize("head", ["a(3D) {", "a { (3D)"])
def test_an_entry_in_space_cannot_be_asked_for(tmp_path, head):
    (tmp_path / "some.ifs").write_text(PLAIN + head + SPATIAL[2:])
    with pytest.raises(FicError, match=r"line 5: the entry .* is not in the plane"):
        load_entry(tmp_path / "some.ifs", "a")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *BAD_ENTRIES,
        ("comment { x }\n{ y }\na { }", "line 3: the entry 'a' has no maps"),
        (f"{{ {ROW} }}", "line 1: an entry needs a name"),
        ("comment { x }", "not an .ifs file: there is no entry"),
        ("; nothing", "not an .ifs file: there is no entry"),
        (b"\x89PNG\0", "not an .ifs file"),
    ],
)
def test_a_malformed_file_names_the_line_and_the_cause(read, text, cause):
    with pytest.raises(FicError, match=rf"some\.ifs: {cause}"):
        read(text)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FicError, match=r"gone\.ifs: no such file"):
        load(tmp_path / "gone.ifs")


@given(st.integers(0, len(PLAIN)), st.integers(0, 5), st.binary(max_size=4))
def test_a_damaged_file_loads_or_gets_one_line(read, at, lost, junk):
    with warnings.catch_warnings(action="ignore", category=FicWarning):
        try:
            systems = read(PLAIN[:at].encode() + junk + PLAIN[at + lost :].encode())
        except FicError as error:
            assert len(str(error).splitlines()) == 1
        else:
            assert [sum(s.probabilities) for s in systems.values()] == [pytest.approx(1)]
