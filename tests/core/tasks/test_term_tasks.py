import pytest

from bracketlab.core.formats.tables import read_table
from bracketlab.core.model import Sentence
from bracketlab.core.project import Project
from bracketlab.core.tasks.terms.findings import (
    OtherNotes,
    evidence_is_stale,
    examine_terms,
    find_terms,
)
from bracketlab.core.tasks.terms.reviews import (
    all_reviews,
    arrival_of_entries,
    arrival_of_project,
    review_edit,
    reviewed_spans,
)
from bracketlab.core.tasks.terms.session import SUGGESTIONS, ReviewSession
from bracketlab.core.terms.lists import Entry, read_entries
from bracketlab.core.terms.reviews import Review
from bracketlab.core.terms.structure import LEFT, RIGHT
from support.terms import NOTES, TERMS, add_notes

BOWEL, BACK, KNEE = TERMS


def decide(project, term, reviewer, decision, comment=""):
    project.apply(review_edit(project, "decide", {term: {reviewer: Review(decision, comment)}}))


def spans(project, text, tags=None):
    return set(reviewed_spans(project, Sentence.from_words(text.split(), tags)))


def test_a_reviewed_term_implies_its_spans_in_any_case_or_number(project):
    assert spans(project, "Two Small bowel obstructions") == set()
    decide(project, BOWEL, "Ana", "left")
    decide(project, BOWEL, "Ben", "unsure")
    assert spans(project, "Two Small bowel obstructions") == {(1, 3), (1, 4)}
    decide(project, BOWEL, "Ben", "right")
    assert spans(project, "Two Small bowel obstructions") == set()


def test_implied_spans_count_tokens_and_never_cross(project):
    decide(project, "low-dose heparin therapy", "Ana", "left")
    tags = ["JJ", "HYPH", "NN", "NN", "NN"]
    assert spans(project, "low - dose heparin therapy", tags) == {(0, 4), (0, 5)}
    decide(project, KNEE, "Ana", "((left (knee joint)) effusion)")
    decide(project, "knee joint effusion", "Ana", "left")
    assert spans(project, KNEE) == {(0, 3), (0, 4)}
    decide(project, BACK, "Ana", "right")
    assert spans(project, BACK) == {(0, 3)}, "words that each modify the head are flat in a tree"
    decide(project, BACK, "Ana", "monolithic")
    assert spans(project, BACK) == {(0, 3)}


def test_merging_projects_keeps_ours_reports_conflicts_and_can_be_undone(project, tmp_path):
    decide(project, BOWEL, "Ana", "left")
    before = all_reviews(project)
    with Project.create(tmp_path / "other.bracketlab") as other:
        decide(other, BOWEL, "ana", "right")
        decide(other, BACK, "Ben", "right", "clear")
    first = arrival_of_project(project, other.path)
    project.apply(first.edit)
    again = arrival_of_project(project, other.path)
    assert (first.new_terms, first.new_reviews, again.edit) == (1, 1, None)
    assert first.conflicts == again.conflicts == ((BOWEL, "Ana", ("left", ""), ("right", "")),)
    assert all_reviews(project) == {**before, BACK: {"Ben": ("right", "clear")}}
    project.undo()
    assert all_reviews(project) == before


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_everyones_reviews_travel_out_and_back(project, tmp_path, suffix):
    decide(project, BOWEL, "Ana", "left", "=1+1; “sure”")
    decide(project, BOWEL, "Ben", "non-branching")
    decide(project, KNEE, "Ben", "((left knee) (joint effusion))")
    project.apply(arrival_of_entries(project, [Entry(BACK)], "").edit)
    session = ReviewSession(project)
    session.load()
    session.write_sheet(path := tmp_path / f"out{suffix}", session.reviewers)
    assert arrival_of_entries(project, read_entries(path), "").edit is None
    with Project.create(tmp_path / "other.bracketlab") as other:
        other.apply(arrival_of_entries(other, read_entries(path), "").edit)
        assert all_reviews(other) == all_reviews(project)


def test_terms_are_found_and_examined_in_the_project_and_other_notes(project, tmp_path):
    add_notes(project)
    assert find_terms(project, OtherNotes()) == [BACK, "loops of small bowel", BOWEL]
    (tmp_path / "list.txt").write_text(f"{BOWEL}\n{KNEE}\n")
    assert find_terms(project, OtherNotes(), tmp_path / "list.txt") == [BOWEL]
    decide(project, BACK, "Ana", "right")
    assert find_terms(project, OtherNotes()) == ["loops of small bowel", BOWEL]
    (tmp_path / "more.txt").write_text(NOTES)
    other = OtherNotes((tmp_path / "more.txt",))
    examine_terms(project, [BACK], other)
    session = ReviewSession(project)
    session.load()
    assert [usage.times for usage in session.finding(BACK).usages] == [4, 0, 4]
    assert not evidence_is_stale(project, other)
    add_notes(project)
    assert evidence_is_stale(project, other)
    assert not evidence_is_stale(project, OtherNotes()), "a colleague lacks the other notes"


def test_suggestions_learn_but_agreement_is_with_the_untaught_engine(project):
    terms = [f"mild head {head}" for head in ("injury", "trauma", "wound", "lesion", "bruise")]
    project.apply(arrival_of_entries(project, list(map(Entry, terms)), "").edit)
    examine_terms(project, terms, OtherNotes())
    session = ReviewSession(project, "Ana")
    session.load()
    untaught = [session.suggestion(term).structure for term in terms]
    for term in terms[1:]:
        session.follow(project.apply(session.edit(term, Review("left"))))
    assert (untaught[0], session.suggestion(terms[0]).structure) == (RIGHT, LEFT)
    engine = next(c for c in session.comparisons() if c.other == SUGGESTIONS)
    assert engine.overall.percent == 25 * untaught[1:].count(LEFT) < 100


@pytest.fixture
def files(tmp_path):
    (tmp_path / "notes.txt").write_text(NOTES)
    (tmp_path / "list.txt").write_text("\n".join([*TERMS, "gout"]))
    return tmp_path / "list.txt", "--corpus", tmp_path / "notes.txt"


def rows(outcome):
    assert outcome.status == 0, outcome.err
    return [line.split("\t") for line in outcome.out.splitlines()]


def test_the_command_gives_a_row_a_line(cli, files):
    outcome = cli("terms", *files, "--method", "g2")
    assert [(*row[:2], row[-1]) for row in rows(outcome)] == [
        ("term", "structure", "note"),
        (BOWEL, "left", ""),
        (BACK, "right", ""),
        (KNEE, "(left (knee (joint effusion)))", "no evidence: taken as right"),
        ("gout", "(gout)", ""),
    ]


def test_the_command_needs_no_corpus_and_takes_any_length(cli, tmp_path):
    terms = ["Atrial fibrillation", "Deep vein thrombosis (DVT)", "word " * 41]
    (tmp_path / "list.txt").write_text("\n".join(terms))
    outcome = cli("terms", tmp_path / "list.txt")
    assert [row[1:3] for row in rows(outcome)[1:]] == [
        ["(atrial fibrillation)", "Atrial fibrillation"],
        ["(((deep vein) thrombosis) dvt)", "[[Deep vein] thrombosis] (DVT)"],
        ["", ""],
    ]
    assert "40 words at most: 1" in outcome.err
    assert "--corpus" in cli("terms", tmp_path / "list.txt", "--method", "g2").err


def test_the_command_learns_from_gold(cli, files, tmp_path):
    gold = "".join(f"chronic back {head}\tleft\n" for head in ("pain", "ache", "strain", "spasm"))
    (tmp_path / "gold.tsv").write_text(f"term\tstructure\n{gold}")
    assert rows(cli("terms", *files))[2][1] == "right"
    assert rows(cli("terms", *files, "--learn-from", tmp_path / "gold.tsv"))[2][1] == "left"


def test_the_command_finds_terms_by_itself(cli, files, tmp_path):
    assert [row[0] for row in rows(cli("terms", *files[1:], "--top", 1))] == ["term", BACK]
    cli("terms", *files, "--found-only", "-o", tmp_path / "out.xlsx")
    assert [row.cells[0] for row in read_table(tmp_path / "out.xlsx").rows] == [BACK, BOWEL]


def test_the_command_reads_a_corpus_in_the_format_given(cli, tmp_path):
    (tmp_path / "notes.json").write_text("{ " + NOTES)
    found = rows(cli("terms", "--corpus", tmp_path / "notes.json", "--format", "text", "--top", 1))
    assert (found[1][0], found[1][5]) == (BACK, "2")


def test_the_command_refuses_what_it_cannot_do(cli, files):
    for extra, message in (
        (("--learn-from", files[0]), "no decisions to learn from"),
        (("--learn-from", files[0], "--method", "g2"), "g2 does not learn"),
        (("-o", files[0]), "is also an input"),
    ):
        outcome = cli("terms", *files, *extra)
        assert (outcome.status, outcome.out) == (1, "") and message in outcome.err
    files[0].write_text("gout\nasthma\n")
    assert "holds no term" in cli("terms", *files).err
