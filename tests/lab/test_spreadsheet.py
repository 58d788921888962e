import re

import numpy as np
import pytest

import fic
from fic.lab.spreadsheet import read_csv

TEXT = """\
x,y,width,height,domain_x,domain_y,isometry,contrast,brightness
0,0,8,8,2000,-4,5,-0.75,120.125
1000,0,8,8,0,0,0,0,3
"""
ROWS = [[0, 0, 8, 8, 2000, -4, 5, -0.75, 120.125], [1000, 0, 8, 8, 0, 0, 0, 0, 3]]
EUROPEAN = TEXT.replace(",", ";").replace(".", ",")
FORMS = {
    "bom and crlf": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": TEXT.replace("\n", "\r").encode(),
    "utf-16 with tabs": TEXT.replace(",", "\t").encode("utf-16"),
    "decimal commas": EUROPEAN.encode(),
    "thousands": EUROPEAN.replace("000", ".000").encode(),
    "three decimals": re.sub(r"(?<=[,\n])(\d+)(?=[,\n])", r"\1.000", TEXT).encode(),
    "quoted decimal commas": re.sub(r"[^;\n]+", r'"\g<0>"', EUROPEAN).replace(";", ",").encode(),
    "title and empty rows": f"Größe, x; y\nsep=;\n;;;\n{EUROPEAN}\n;;;\n".encode("cp1252"),
    "typed": TEXT.upper().replace(",", " , ").replace("_", " ").replace("-", "−").encode(),
    "more columns": TEXT.replace("\n", ",note,\n").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_way_of_saving_gives_the_same_numbers(form):
    (table,) = read_csv(FORMS[form])
    assert np.transpose(list(table.numbers.values())).tolist() == ROWS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no table of maps"),
        (b"\x89PNG\0\1\2", "no table of maps"),
        (b"PK\3\4", "save it as CSV"),
        (TEXT.splitlines()[0].encode(), "no rows"),
        (TEXT.replace("isometry", "turn").encode(), "no column isometry"),
        (TEXT.replace("brightness", "brightness,X").encode(), "two columns are called x"),
        (TEXT.replace(".", ",").encode(), r"row 0 \(line 2\): has 11 cells"),
        (re.sub(r"(?m)^(?=\d)", "1,", "plane," + TEXT).encode(), "no row of plane 0"),
        (re.sub(r"(?m)^(?=\d)", "3,", "plane," + TEXT).encode(), "row 0 .* plane must be"),
    ],
)
def test_a_file_that_cannot_be_read_gets_its_cause(content, cause):
    with pytest.raises(fic.FicError, match=cause):
        read_csv(content)
