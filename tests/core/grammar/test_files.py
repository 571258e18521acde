"""Reading, checking and copying a folder of grammar files."""

import pytest

from bracketlab.core.grammar import Input, copy_grammar, load_parser
from bracketlab.core.grammar.inflection import regular_forms
from bracketlab.core.model import InputError
from support.grammars import TOY, tagged, write_toy

FILES = {name.replace("-", ".").replace("/", ".").split(".")[0]: name for name in TOY}


@pytest.mark.parametrize(
    ("file", "line", "cause"),
    [
        ("rules", "S NP VP", 'needs " -> "'),
        ("rules", "S -> NPs VP = VP", 'Did you mean "NP"'),
        ("rules", "S -> NP[num] VP = VP", '"num" is not a feature of NP'),
        ("rules", "S -> NP[agr=dual] VP = VP", "Choose from: pl, sg"),
        ("rules", "S -> NP[agr==sg] VP = VP", "should read like"),
        ("rules", "S -> NP[agr VP = VP", "expected a category"),
        ("rules", "S -> NP VP", "a meaning that joins NP and VP"),
        ("rules", "S -> NP VP = SOME(NP, VP", "meaning cannot be read"),
        ("rules", "S -> NP VP = SOME(NP, PP)", '"PP" is not a daughter'),
        ("rules", "S -> NP VP = \\x.NP(x) & VP(x)", 'nothing binds "x"'),
        ("rules", "S -> NP VP = " + "(" * 3000, "meaning"),
        ("rules", "S -> VP cost much", "a cost is a number"),
        ("rules", "S -> VP cost nan", "a cost is a number"),
        ("rules", "S -> VP?", "never all"),
        ("rules", "NP[agr] -> PP", 'shares "agr" with no daughter'),
        ("rules", "N -> NP", "go round in a circle"),
        ("features", "feature agr = one many", "declared twice"),
        ("features", "feature case", "write a feature as"),
        ("features", "feature case = a b, default c", '"c" is not a value'),
        ("features", "category Adj(grade)", '"grade" is not a declared feature'),
        ("features", "category S", "declared twice"),
        ("features", "begin S", "a line here starts"),
        ("meanings", "define SOME = NIL", "already defined"),
        ("meanings", "define LOOP = LOOP", '"LOOP" is not a daughter or a definition'),
        ("function", "P in on", 'needs " : "'),
        ("content", "N[agr] : drain", 'give "agr" a value'),
        ("content", "irregular verb go went", "irregular verb go goes"),
        ("content", "ending er N", '"ending" takes one of'),
        ("tags", "tag VB means V", 'expected "tag NN keeps'),
    ],
    ids=lambda value: value[:32],
)
def test_a_fault_names_its_file_and_line(tmp_path, file, line, cause):
    with pytest.raises(InputError) as raised:
        load_parser(write_toy(tmp_path, **{file: f"\n# A comment.\n{line}\n"}))
    assert raised.value.source == str(tmp_path / FILES[file])
    assert raised.value.line == TOY[FILES[file]].count("\n") + 3
    assert cause in raised.value.cause


def test_a_folder_that_is_no_grammar_says_how_to_get_one(tmp_path):
    with pytest.raises(InputError, match=r"no features\.txt.*copy-grammar"):
        load_parser(tmp_path)


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_files_work_however_an_editor_saved_them(tmp_path, encoding, newline):
    for path in write_toy(tmp_path, content="N[agr=sg] :\n\tcafé  # indented\n").rglob("*.txt"):
        path.write_text(path.read_text("utf-8"), encoding, newline=newline)
    (tmp_path / "rules" / "._all.txt").write_bytes(b"\0\5\26\7")
    assert load_parser(tmp_path).analyse(tagged("nurse checks café"), given=Input.WORDS).complete


@pytest.mark.parametrize(
    "meaning", ["\\x.NP(x)", "(\\F.F(F))(\\F.F(F))", "(\\F.F(NP))(-ill(NP))"], ids=str
)
def test_a_faulty_meaning_costs_the_logical_form_but_not_the_parse(tmp_path, meaning):
    parser = load_parser(write_toy(tmp_path, rules=f'S -> "see" NP = {meaning}\n'))
    parse = parser.analyse(tagged("see nurse"), given=Input.WORDS).best()
    assert parse.complete and parse.logical_form is None
    assert "no logical form" in parse.explanation


def test_copying_never_overwrites(tmp_path):
    (tmp_path / "tags.txt").write_text("mine")
    with pytest.raises(InputError, match="already holds"):
        copy_grammar(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("stem", "forms"),
    [
        ("deny", "denies denied denying"),
        ("stop", "stops stopped stopping"),
        ("hope", "hopes hoped hoping"),
        ("agree", "agrees agreed agreeing"),
        ("mix", "mixes mixed mixing"),
        ("stay", "stays stayed staying"),
        ("die", "dies died dying"),
        ("refer", "refers referred referring"),
        ("treat", "treats treated treating"),
    ],
)
def test_regular_inflection(stem, forms):
    for ending, form in zip(("s", "ed", "ing"), forms.split(), strict=True):
        assert form in regular_forms(stem, ending)
