import csv

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bracketlab.core.formats import read_table, write_table
from bracketlab.core.model import InputError
from support.files import workbook
from support.omissions import leaving_out

FORMULAE = ["=1+1", "+1", "-2+3", "@SUM(A1)", "\t=1", " =1", "'=1", "#N/A"]
CELLS = st.text(" ab='-@,;|\t\"\r\n\x0c发_x0", max_size=8).map(str.strip).filter(bool)


def test_rows_keep_their_line_numbers(saved):
    content = 'Terms\n\nTerm;Structure;\n"left\nknee"; left \n;;\nchest pain\nrenal artery;right\n'
    table = read_table(saved(content), names=["term"])
    assert table.header == ("Term", "Structure")
    assert table.rows == (
        (4, ("left\nknee", "left")),
        (7, ("chest pain", "")),
        (8, ("renal artery", "right")),
    )
    assert (table.column("kind", "structure"), table.column("kind")) == (1, None)


@pytest.mark.parametrize(
    "lines",
    [
        ["left knee pain", "1,25-dihydroxy vitamin D", "renal artery stenosis"],
        ["pain, left knee", "stenosis, renal artery", "heart failure"],
        ['"bull neck" sign', "left knee pain"],
    ],
)
def test_a_plain_list_has_one_column_and_no_header(saved, lines):
    table = read_table(saved("\r\n".join(lines)), names=["term"])
    assert (table.header, [row.cells for row in table.rows]) == ((), [(line,) for line in lines])


def test_short_first_rows_are_kept_where_there_is_no_header(saved):
    table = read_table(saved("a b c\nd e f\tleft\ng h i\tright\n"), names=["term"])
    assert [row.cells[0] for row in table.rows] == ["a b c", "d e f", "g h i"]


def test_the_sheet_with_the_header_is_chosen(saved):
    content = workbook(cover=[["Read me"]], terms=[[], ["term", "count"], ["chest pain", 3.0]])
    with leaving_out("1 sheet without the header"):
        assert read_table(saved(content), names=["term"]).rows == ((3, ("chest pain", "3")),)


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@settings(max_examples=30)
@given(rows=st.integers(1, 3).flatmap(lambda n: st.lists(st.tuples(*[CELLS] * n), min_size=1)))
def test_a_written_table_reads_back_the_same(saved, suffix, rows):
    path = saved("", f"table{suffix}")
    header = ("term", "kind", "count")[: len(rows[0])]
    write_table(path, header, rows)
    table = read_table(path, names=["term"])
    assert (table.header, [row.cells for row in table.rows]) == (header, rows)


def test_no_csv_cell_starts_a_formula(tmp_path):
    write_table(path := tmp_path / "a.csv", ["=a", "n"], [[text, -1.5] for text in FORMULAE])
    with path.open(encoding="utf-8-sig", newline="") as stream:
        header, *rows = csv.reader(stream)
    assert header == ["'=a", "n"]
    assert rows == [[text if text == "#N/A" else f"'{text}", "-1.5"] for text in FORMULAE]


def test_workbook_cells_are_text_and_numbers_are_numbers(tmp_path):
    write_table(path := tmp_path / "a.xlsx", ["=a", "n"], [[text, -1.5] for text in FORMULAE])
    sheet = openpyxl.load_workbook(path).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [
        (text, "s") for text in ["=a", *FORMULAE]
    ]
    assert sheet["B2"].value == -1.5


def test_a_column_can_offer_choices_without_forcing_them(tmp_path):
    path = tmp_path / "a.xlsx"
    write_table(path, ["term", "Decision"], [["a", ""], ["b", ""]], {"Decision": ["left", "right"]})
    (offer,) = openpyxl.load_workbook(path).active.data_validations.dataValidation
    assert (offer.type, offer.formula1, str(offer.sqref)) == ("list", '"left,right"', "B2:B3")
    assert not offer.showErrorMessage


def test_a_cell_too_long_for_excel_is_refused_and_the_old_file_kept(saved):
    path = saved("old", "a.xlsx")
    with pytest.raises(InputError, match=r"row 2 .* save as CSV"):
        write_table(path, ["text"], [["a" * 40_000]])
    assert path.read_text() == "old"
