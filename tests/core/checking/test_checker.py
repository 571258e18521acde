import json
import re
import subprocess
import sys

import pytest

from bracketlab.core.checking import Rules, builtin_rules, check_tree, rules_fitting
from bracketlab.core.formats.penn import parse_trees, read_trees
from bracketlab.core.model import BracketlabError
from bracketlab.resources import resource_path
from support.data import corpus

GOOD = "(S (NP-SBJ (PRP She)) (VP (VBZ has) (NP (DT a) (NN rash))) (. .))"
NO_VP = "(S (NP (PRP She)) (VBZ has) (NP (NN pain)))"
CHINESE = "(IP (NP (PN 他)) (VP (VV 否认) (NP (NN 头痛))) (PU 。))"


def faults(text, *more):
    (tree,) = parse_trees(text)
    return [(fault.kind, fault.span) for fault in check_tree(tree, *more)]


@pytest.mark.parametrize(
    ("text", "kind", "span"),
    [
        (GOOD.replace("(NP (DT", "(NPP (DT"), "label", (2, 4)),
        (GOOD.replace("(VP", "(VPP"), "label", (1, 4)),
        (GOOD.replace("SBJ", "SJB"), "label", (0, 1)),
        (GOOD.replace("NN", "NNX"), "tag", (3, 4)),
        (GOOD.replace("VBZ", "VBX"), "tag", (1, 2)),
        (GOOD.replace("(VP", "(_"), "unlabelled", (1, 4)),
        (NO_VP, "parent", (1, 2)),
        ("(NP (NP (NN rash)) (WHNP (WDT that)) (S (VP (VBZ itches))))", "parent", (1, 2)),
        ("(S (NP (NN Skin)) (VP (ADJP (JJ dry))))", "child", (1, 2)),
        ("(NP (NP (DT a) (NN rash)))", "doubled", (0, 2)),
        ("(S (NP (PRP It)) (VP (VBN cut) (NP (-NONE- *-1))))", "index", (2, 2)),
        ("(S (NP-SBJ-1 (PRP It)) (VP (VBD was) (VP (VBN cut))))", "index", (0, 1)),
        ("(SBAR (WHNP-1 (WDT that)) (S (VP (VBZ itches))))", "index", (0, 1)),
    ],
)
def test_one_slip_gives_one_fault_at_its_place(text, kind, span):
    assert faults(text) == [(kind, span)]


@pytest.mark.parametrize(
    "text",
    [
        GOOD,
        "((left knee) pain)",
        "(S (NP (NP (PRP It)) (S-1 (-NONE- *EXP*))) (VP (VBZ hurts) (S-1 (VP (VBG walking)))))",
        "(S (NP (PRP He)) (VP (VBZ does) (VP (-NONE- *?*))))",
        "(VP (VP (VB give) (NP=1 (CD one))) (CC or) (VP (NP=1 (CD two))))",
        "(S (NP (NN p)) (VP (SYM <) (NP (CD 0.05))))",
        "(SQ (VBZ Is) (NP (PRP it)) (ADJP (JJ sore)))",
    ],
)
def test_good_trees_pass(text):
    assert faults(text) == []


def test_the_project_says_whether_labels_are_needed():
    assert faults("(no fever)", None, True) == [("unlabelled", (0, 2))]
    assert faults(NO_VP, None, False) == []


def test_every_example_of_the_guidelines_passes():
    page = resource_path("guidelines", "clinical.md").read_text(encoding="utf-8")
    examples = re.findall(r"```tree\n(.*?)```", page, re.DOTALL)
    assert len(examples) > 40
    assert [example for example in examples if faults(example, None, True)] == []


def test_it_is_quiet_on_craft():
    trees = read_trees(corpus("craft/dev.mrg"))
    assert len(trees) == 2780 and all(all(tree.tags) for tree in trees)
    assert sum(bool(check_tree(tree)) for tree in trees) < 0.01 * len(trees)


def test_a_pattern_is_a_rule():
    rules = builtin_rules().with_pattern("NP < DT", "No determiners here.")
    assert faults(GOOD, rules) == [("pattern", (2, 4))]
    assert Rules.from_json(rules.to_json()) == rules
    with pytest.raises(BracketlabError, match="not a tgrep pattern"):
        rules.with_pattern("NP < (")


def test_another_scheme_brings_its_own_sets():
    rules = rules_fitting(parse_trees(CHINESE * 20))
    assert faults(CHINESE, rules) == []
    assert faults(CHINESE.replace("VV", "VBZ"), rules) == [("tag", (1, 2))]
    assert rules_fitting(parse_trees(GOOD * 20 + CHINESE)) is builtin_rules()


def test_the_built_in_rules_need_no_nltk():
    program = (
        "import sys; from bracketlab.core import checking; checking.builtin_rules();"
        "sys.exit('nltk' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_the_command_names_the_place_and_exits_with_1(cli, tmp_path):
    assert cli("check", written(tmp_path, "good.mrg", GOOD)).status == 0
    bad = written(tmp_path, "bad.mrg", f"{GOOD}\n{NO_VP}\n")
    outcome = cli("check", bad)
    assert outcome.out == f'{bad}, sentence 2, word 2 "has": This finite verb has no VP.\n'
    assert (outcome.status, outcome.err) == (1, "1 fault in 1 of 2 trees.\n")
    assert json.loads(cli("check", bad, "--json").out)["span"] == [1, 2]


def test_the_command_checks_a_project(cli, tmp_path):
    project = tmp_path / "ward.bracketlab"
    cli("import", project, written(tmp_path, "bad.mrg", f"{GOOD}\n{NO_VP}\n"))
    outcome = cli("check", project)
    assert outcome.status == 1
    assert outcome.out.startswith('gold: bad.mrg, sentence 2, word 2 "has"')


def test_a_project_keeps_its_own_rules(cli, tmp_path):
    project = tmp_path / "ward.bracketlab"
    cli("import", project, written(tmp_path, "good.mrg", GOOD))
    rules = written(tmp_path, "r.toml", '[[patterns]]\ntgrep = "NP < DT"\nmessage = "No article."')
    assert cli("check", project, "--rules", rules).status == 1
    assert cli("check", project).status == 0
    cli("check", project, "--rules", rules, "--keep-rules")
    assert "No article." in cli("check", project).out


def test_a_file_adds_rules_and_a_treebank_gives_sets(cli, tmp_path):
    trees = written(tmp_path, "a.mrg", GOOD.replace("(NP (DT", "(DRUG (DT"))
    rules = 'labels = "DRUG"\n[[patterns]]\ntgrep = "DRUG < DT"\nmessage = "No article."'
    assert cli("check", trees, "--rules", written(tmp_path, "r.toml", rules)).out.endswith(
        'words 3–4 "a rash": No article.\n'
    )
    assert cli("check", trees, "--sets-from", trees).status == 0


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ('lables = "NP"', 'no setting "lables"'),
        ("labels = 3", "write names as text"),
        ("labels = NP", "line 1"),
        ('[[patterns]]\ntgrep = "NP"', "must have just these: tgrep, message"),
        ("", "holds no rules"),
    ],
)
def test_a_bad_file_of_rules_is_named(cli, tmp_path, rules, message):
    trees = written(tmp_path, "a.mrg", GOOD)
    outcome = cli("check", trees, "--rules", written(tmp_path, "r.toml", rules))
    assert outcome.status == 1
    assert "r.toml: " in outcome.err and message in outcome.err
