"""Spreadsheets with a note a row, however they were saved."""

import copy
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats import UnclearColumnError
from support.files import workbook
from support.omissions import leaving_out

NOTES = {"01": 'No rash, no fever;\n"mild" edema.', "02": "She denies\tchest pain."}
ROWS = [
    ["Note ID", "Date", "Note Text"],
    *([key, "2020-01-02", text] for key, text in NOTES.items()),
]
TITLES = [
    [],
    [["Ward 3 export"], []],
    [["Notes"], ["Exported, by ward; 2020"]],
    [["From:", "2020"]],
]


def delimited(rows, separator=",", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, **options).writerows(rows)
    return stream.getvalue()


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
@pytest.mark.parametrize("titles", TITLES)
@pytest.mark.parametrize("separator", ",;\t|")
def test_titles_separators_and_empty_rows_change_nothing(texts, separator, titles, name):
    rows = [*titles, *ROWS[:2], ["", "", ""], [], ROWS[0], ROWS[2]]
    with leaving_out("above the table", when=titles):
        assert texts(delimited(rows, separator).encode("utf-8-sig"), name) == NOTES


@pytest.mark.parametrize("titles", TITLES)
def test_a_workbook_reads_as_its_csv_does(texts, titles):
    content = workbook(cover=[["About"], ["Made for the study."]], notes=[*titles, *ROWS], last=[])
    with leaving_out("1 sheet without the text column"), leaving_out("above the table", titles):
        assert texts(content) == NOTES


@given(
    notes=st.lists(st.text(' ab,;|\t"\r\n').map("No {} rash.".format), min_size=1, max_size=4),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    has_ids=st.booleans(),
)
def test_separators_inside_notes_do_not_mislead(texts, notes, separator, quoting, has_ids):
    rows = [row[not has_ids :] for row in [("id", "text"), *enumerate(notes)]]
    content = delimited(rows, separator if has_ids else ",", quoting=quoting)
    assert list(texts(content, "a.csv").values()) == notes


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\nid;text\n1;No rash, no fever.\n2;No cough, no pain.\n",
        'id, text\n1, "No rash, no fever."\n2, "No cough, no pain."\n',
        'id,text,,\n1,"No rash, no fever.",,\n2,"No cough, no pain.",,\n',
        '1,"No rash, no fever."\n2,"No cough, no pain."\n',
        "text\nNo rash, no fever.\nNo cough, no pain.\n",
        'Ward 3\n\ntext\n"No rash, no fever."\n"No cough, no pain."\n',
        "No rash, no fever.\nNo cough, no pain.\n",
        "编号;科室;记录\n1;内科;No rash, no fever.\n2;外科;No cough, no pain.\n",
    ],
)
def test_odd_layouts(texts, content):
    with leaving_out("1 row above the table", when=content.startswith("Ward")):
        assert list(texts(content, "a.csv").values()) == [
            "No rash, no fever.",
            "No cough, no pain.",
        ]


def test_unquoted_tabs_keep_their_quotation_marks(texts):
    assert texts('id\ttext\n1\t"Fine" she said.\n', "a.tsv") == {"1": '"Fine" she said.'}


def test_two_likely_columns_are_asked_about(texts):
    content = "id,history,plan\n1,She fell at home.,Rest and oral fluids.\n"
    with pytest.raises(UnclearColumnError, match=r'--column: "history", "plan"') as caught:
        texts(content, "a.csv")
    rebuilt = copy.copy(caught.value)  # As when it comes back from a job's process.
    assert (rebuilt.candidates, str(rebuilt)) == (("history", "plan"), str(caught.value))
    for column in ("plan", "PLAN", "3"):
        with leaving_out("1 other column of running text"):
            assert texts(content, "a.csv", column=column) == {"1": "Rest and oral fluids."}
    with pytest.raises(UnclearColumnError, match='no column "story"'):
        texts(content, "a.csv", column="story")


def test_a_column_of_labels_is_not_taken_for_the_text(texts):
    with pytest.raises(UnclearColumnError, match="no column seems to hold text"):
        texts("id,kind\n1,Clinic\n2,Discharge\n", "a.csv")
