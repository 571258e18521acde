import shutil
from collections import Counter

import pytest

from bracketlab.core.adaptation import parser_from_model
from bracketlab.core.adaptation.ngram_files import NgramCounts
from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.formats.penn import to_penn
from bracketlab.core.model import InputError
from support.adapting import new_sentences, new_trees, old_trees, toy_model

VECTORS = "rash 1 0 0\nPain 3 1 0\nmild 0 1 0\nPyrexia 10 1 0\npyrexia 0 1 0\nflorid 0 0.5 0.1\n"


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("adapting")
    treebanks = {"old": old_trees(60), "tune": new_trees(25, 2), "test": new_trees(60, 3)}
    for name, trees in treebanks.items():
        (folder / f"{name}.mrg").write_text("\n".join(map(to_penn, trees)))
    (folder / "notes.txt").write_text("\n\n".join(map(" ".join, new_sentences())))
    toy_model("pcfg").save(folder / "old.model")
    return folder


@pytest.fixture(autouse=True)
def files(originals, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(originals, tmp_path, dirs_exist_ok=True))


@pytest.fixture
def adapt(cli, tmp_path):
    def run(*options):
        outcome = cli("adapt", "old.model", "-o", "new.model", *options)
        assert outcome.status == 0, outcome.err
        return parser_from_model(ModelFile.load(tmp_path / "new.model"))

    return run


def test_an_adapted_model_parses_new_words(adapt, cli, tmp_path):
    assert "from 120 of 120 trees" in cli("train-pcfg", "old.mrg", "-o", "old.model").err
    adapt("--corpus", "notes.txt", "--corpus", "tune.mrg", "-k", "3")
    gold = (tmp_path / "test.mrg").read_text().splitlines()
    assert cli("parse", "test.mrg", "--model", "new.model").out.splitlines() == gold
    assert cli("parse", "test.mrg", "--model", "old.model").out.splitlines() != gold


@pytest.mark.parametrize(
    ("name", "header", "line"),
    [
        ("counts.txt", "", "{} {} {}\t{}"),
        ("counts.txt", "9999", "{}<>{}<>{}<>{} 40 31 7 "),
        ("counts.csv", "ngram;count", "{} {} {};{}"),
    ],
)
def test_counts_give_the_same_neighbours_as_their_text(adapt, tmp_path, name, header, line):
    edged = [["<S>", *words, "</S>"] for words in new_sentences()]
    counts = Counter(gram for w in edged for gram in zip(w, w[1:], w[2:], strict=False))
    lines = [header, *(line.format(*gram, times) for gram, times in counts.items())]
    (tmp_path / name).write_text("\r\n".join(lines), encoding="utf-16")
    from_text = adapt("--corpus", "notes.txt", "--kind", "3gram")
    from_counts = adapt("--ngrams", name, "--kind", "3gram")
    for word in from_text.loans.words:
        expected = {n.word: pytest.approx(n.distance, abs=1e-5) for n in from_text.neighbours(word)}
        assert {n.word: n.distance for n in from_counts.neighbours(word)} == expected != {}
    for kind in ("2gram", "bow"):
        assert adapt("--ngrams", name, "--kind", kind).lenders_of("florid")


@pytest.mark.parametrize("header", ["", "7 3\n"])
def test_embeddings_give_neighbours_by_cosine(adapt, tmp_path, header):
    (tmp_path / "vectors.txt").write_text(f"{header}{VECTORS}. . . 1 1 1\n")
    parser = adapt("--embeddings", "vectors.txt", "-k", "2")
    assert parser.lenders_of("pyrexia") == ["rash", "pain"]
    assert parser.neighbours("pyrexia")[0].distance == pytest.approx(1 - 10 / 101**0.5, abs=1e-6)
    (tmp_path / "few.txt").write_text("A florid rash.")
    assert adapt("--embeddings", "vectors.txt", "--corpus", "few.txt").loans.words == ["florid"]


@pytest.mark.parametrize(
    ("option", "text", "message"),
    [
        ("--embeddings", VECTORS + "gout 1 2\n", "line 7: expected a word and 3 numbers"),
        ("--embeddings", VECTORS + "gout 0.5 1 2 3\n", "line 7: expected a word and 3 numbers"),
        ("--embeddings", VECTORS + "gout 1 nan 2\n", "line 7: a number is infinite or undefined"),
        ("--embeddings", "9 3\n" + VECTORS, "is cut short"),
        ("--embeddings", "She denies any rash.", "line 1: expected a word and then its numbers"),
        ("--embeddings", "", "holds no vectors"),
        ("--embeddings", "rash 1 0\n", "nothing to adapt to"),
        ("--ngrams", "no rash 3\nno pain\n", "line 2: expected words and then their count"),
        ("--ngrams", "rash 3\n", "needs counts of 2 words or more"),
        ("--ngrams", "no rash\t3\nno pain\t1999\t3\n", "line 2: expected words and then"),
        ("--ngrams", "", "holds no counts"),
        ("--corpus", "\x01\x02\x03" * 99, "binary data"),
    ],
)
def test_a_bad_file_is_named_and_nothing_is_written(cli, tmp_path, option, text, message):
    (tmp_path / "bad.txt").write_text(text)
    outcome = cli("adapt", "old.model", option, "bad.txt", "-o", "new.model")
    assert outcome.status == 1 and message in outcome.err
    assert not (tmp_path / "new.model").exists()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("adapt old.model -o new.model", "Give something to adapt to"),
        ("adapt old.model --corpus notes.txt -o old.model", "is also an input"),
        ("adapt old.model --corpus notes.txt -o nowhere/new.model", "folder does not exist"),
        ("adapt old.model --corpus notes.txt --ngrams notes.txt -o new.model", "not both"),
        ("adapt old.model --corpus notes.txt -k 0 -o new.model", "from 1 to 100"),
        ("adapt grammar --corpus notes.txt -o new.model", "has no lexicon"),
        ("adapt notes.txt --corpus tune.mrg -o new.model", "not a Bracketlab model"),
        ("adapt-grid old.model tune.mrg --corpus notes.txt -D 5 -D 0", "from 1 to 10,000"),
        ("adapt-grid old.model tune.mrg", "Give something to adapt to"),
    ],
)
def test_a_wrong_command_line_is_explained(cli, line, message):
    outcome = cli(*line.split())
    assert outcome.status == 1 and message in outcome.err


def test_the_grid_chooses_on_one_treebank_and_tests_on_another(cli, tmp_path):
    (tmp_path / "v.txt").write_text(VECTORS)
    line = "adapt-grid old.model tune.mrg --corpus notes.txt --embeddings v.txt -D 2 -D 40 -k 2"
    chosen, tested = (
        [row.split("\t") for row in table.splitlines()]
        for table in cli(*line.split(), "--test", "test.mrg").out.split("\n\n")
    )
    assert [row[0] for row in chosen[1:]] == ["original", "2gram", "3gram", "4gram", "bow", "v.txt"]
    every = [row.split("\t") for row in cli(*line.split(), "--all").out.splitlines()]
    assert len(every) == 11
    for row in chosen[2:]:
        assert float(row[3]) == max(float(trial[3]) for trial in every if trial[0] == row[0])
    _, before, after, gain, _, p_value = next(row for row in tested if row[0] == "Tags, unseen")
    assert float(gain) == pytest.approx(float(after) - float(before), abs=0.011)
    assert float(gain) > 0 and float(p_value) < 0.05


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "chest pain,1200\nno rash,3\n"),
        ("a.csv", 'ngram,count\nchest pain,"1,200"\nno rash,3\n'),
        ("a.csv", "ngram;count\nchest pain;1.200\nno rash;3\n"),
        ("a.tsv", "ngram\tcount\nchest pain\t1 200\nno rash\t3\n"),
    ],
)
def test_counts_are_read_however_a_spreadsheet_saved_them(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    counts = NgramCounts([tmp_path / name])
    assert counts.words == ["chest", "pain", "no", "rash"]
    assert counts.ngrams(2, (0, 1))[1].tolist() == [1200, 3]


def test_a_faulty_first_count_is_not_taken_for_a_header(tmp_path):
    (tmp_path / "a.csv").write_text("ngram,count\nchest pain,NA\nno rash,3\n")
    with pytest.raises(InputError, match="line 2"):
        NgramCounts([tmp_path / "a.csv"])
