import tempfile
from dataclasses import replace
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.model import Bracket
from bracketlab.core.project import (
    Analysis,
    AnalysisChange,
    Edit,
    HeldOutChange,
    Project,
    RecordChange,
    Status,
    tokens,
)
from bracketlab.core.project.draft import Draft
from support.projects import add_lines, add_trees, bare, put_trees, snapshot


def test_splitting_a_word_carries_every_layer_and_is_one_undo(project):
    (first,) = add_trees(project, "((oral iron) (65mg daily))")
    put_trees(project, "ben", {first: "(oral ((iron 65mg) daily))"})
    before = snapshot(project)
    project.apply(tokens.split_token(project.sentences[first], 2, ["65", "mg"]))
    assert bare(project, first) == "((oral iron) (65 mg daily))"
    assert bare(project, first, "ben") == "(oral ((iron 65 mg) daily))"
    assert project.sentences[first].sentence.tokens[3][:3] == ("mg", 12, 14)
    project.undo()
    assert snapshot(project) == before


def test_a_layer_parsed_after_a_split_survives_its_undoing(project):
    (first,) = add_trees(project, "((oral iron) (65mg daily))")
    project.apply(tokens.split_token(project.sentences[first], 2, ["65", "mg"]))
    parse = Analysis((Bracket(1, 5), Bracket(2, 4)), Status.DONE)
    project.layers.write_parses("model", "right", [(project.sentences[first], parse)])
    project.undo()
    assert bare(project, first, "model") == "(oral (iron 65mg daily))"


def test_a_join_that_costs_a_bracket_reopens_the_sentence(project):
    (first,) = add_trees(project, "((oral iron) (65mg daily))")
    project.apply(tokens.join_tokens(project.sentences[first], (1, 3)))
    assert bare(project, first) == "((oral iron-SPC-65mg) daily)"
    assert not project.layers.analysis("gold", first).done


def test_sentences_split_and_join_with_their_brackets_and_their_history(project):
    (first,) = add_trees(project, "((no (new rash)) ((left knee) pain))")
    project.models.save("model", ModelFile("fusion"), learnt_from=[first])
    second = project.sentences.unused_id()
    project.apply(tokens.split_sentence(project.sentences[first], 3, second))
    assert [bare(project, each) for each in project.sentences.ids()] == [
        "(no (new rash))",
        "((left knee) pain)",
    ]
    assert project.models.info("model").learnt_from == {first, second}
    project.apply(tokens.join_sentences(project.sentences[first], project.sentences[second]))
    assert bare(project, first) == "((no (new rash)) ((left knee) pain))"
    assert len(project.sentences) == 1


def test_joined_sentences_remember_every_parser_that_suggested(project):
    ids = add_lines(project, "no rash", "mild edema")
    project.layers.add("gold")
    seen = Analysis(suggested_by="builtin\nright"), Analysis(suggested_by="grammar")
    project.layers.fill("gold", zip(ids, seen, strict=True))
    project.apply(tokens.join_sentences(*project.sentences))
    assert project.layers.analysis("gold", ids[0]).suggested_by == "builtin\ngrammar\nright"


def test_a_fixed_tag_reaches_layers_with_tags_of_their_own(project):
    (first,) = add_trees(project, "(S (PRP She) (NNS denies))")
    project.apply(tokens.fix_tag(project.sentences[first], 1, "VBZ"))
    assert project.layers.analysis("gold", first).tags == ("PRP", "VBZ")


PICK = st.integers(0, 60)


class Editing(RuleBasedStateMachine):
    """Any run of edits, undos and restarts passes through exactly the states it should."""

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.project = Project.create(Path(self.folder.name) / "p")
        self.project._database.rows("PRAGMA synchronous = OFF")
        first, _ = add_trees(self.project, "((oral iron) (65mg daily))", "(NP (DT no) (NN rash))")
        put_trees(self.project, "ben", {first: "(oral ((iron 65mg) daily))"})
        add_lines(self.project, "left knee pain", "much better today", name="other")
        self.past, self.future = [snapshot(self.project)], []

    def teardown(self):
        for state in reversed(self.past[:-1]):
            self.project.undo()
            assert snapshot(self.project) == state
        self.project.close()
        self.folder.cleanup()

    def pick(self, number):
        ids = self.project.sentences.ids()
        return self.project.sentences[ids[number % len(ids)]]

    def apply(self, edit):
        self.project.apply(edit)
        self.past.append(snapshot(self.project))
        self.future.clear()

    @rule(number=PICK, a=PICK, b=PICK, layer=st.sampled_from(["gold", "ben"]), add=st.booleans())
    def bracket(self, number, a, b, layer, add):
        stored = self.pick(number)
        start, last = sorted((a % len(stored.sentence), b % len(stored.sentence)))
        before = self.project.layers.analysis(layer, stored.id)
        draft = Draft((before or Analysis()).brackets)
        draft = draft.add((start, last + 1)) if add else draft.remove((start, last + 1))
        after = replace(before or Analysis(), brackets=draft.confirmed, rejected=draft.rejected)
        self.apply(Edit("bracket", (AnalysisChange(layer, stored.id, before, after),)))

    @rule(number=PICK, place=PICK)
    def split_word(self, number, place):
        stored = self.pick(number)
        word = "".join(stored.sentence.words[place := place % len(stored.sentence)].split())
        if len(word) > 2:
            self.apply(tokens.split_token(stored, place, [word[:2], word[2:]]))

    @rule(number=PICK, place=PICK, words=st.booleans())
    def join_words_or_split_sentence(self, number, place, words):
        stored = self.pick(number)
        if place := place % len(stored.sentence):
            new_id = self.project.sentences.unused_id()
            joined = tokens.join_tokens(stored, (place - 1, place + 1))
            self.apply(joined if words else tokens.split_sentence(stored, place, new_id))

    @rule(number=PICK)
    def join_sentences(self, number):
        if following := self.project.sentences.following(stored := self.pick(number)):
            self.apply(tokens.join_sentences(stored, following))

    @rule(number=PICK)
    def fix_tag(self, number):
        self.apply(tokens.fix_tag(self.pick(number), 0, f"T{number}"))

    @rule(number=PICK)
    def set_aside_and_record(self, number):
        stored = self.pick(number)
        held = HeldOutChange((stored.id,), stored.held_out, not stored.held_out)
        fact = RecordChange("fact", "key", self.project.records.get("fact", "key"), [number])
        self.apply(Edit("both", (held, fact)))

    @rule()
    def undo(self):
        if len(self.past) > 1:
            self.project.undo()
            self.future.append(self.past.pop())

    @rule()
    def redo(self):
        assert (self.project.redo() is not None) == bool(self.future)
        if self.future:
            self.past.append(self.future.pop())

    @rule()
    def restart(self):
        self.project.close()
        self.project = Project(self.project.path)

    @invariant()
    def is_where_it_should_be(self):
        assert snapshot(self.project) == self.past[-1]

    @invariant()
    def tokens_point_at_their_text(self):
        for stored in self.project.sentences:
            text = self.project.documents.text(stored.document_id)
            for token in stored.sentence.tokens:
                assert text[token.start : token.end].replace("\n", " ") == token.text


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=30, stateful_step_count=25)
