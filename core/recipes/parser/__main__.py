"""Makes the built-in parser: `python -m bracketlab.core.recipes.parser CORPORA WORK`.

A small student and a large teacher learn from the treebanks. Together they parse many notes, and
the student learns from those parses too. Each stage keeps a checkpoint in WORK, so a run that was
stopped goes on. The encoder, the tagger and the parser are then written there.
"""

from argparse import ArgumentParser
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

import torch

from bracketlab.core.fusion.builtin import FIRST_PARSER, PARSERS
from bracketlab.core.fusion.encoder.encoder import ENCODERS
from bracketlab.core.fusion.parser import FusionParser
from bracketlab.core.model import Tree, no_progress
from bracketlab.core.recipes import tagger
from bracketlab.core.recipes.clinical_treebank import FIRST, clinical_trees, unlabelled_sentences
from bracketlab.core.recipes.parser import export, readings, treebanks
from bracketlab.core.recipes.parser.encoders import Student, Teacher
from bracketlab.core.recipes.parser.examples import gold_source, taught_source
from bracketlab.core.recipes.parser.lists import refilled
from bracketlab.core.recipes.parser.span_model import SpanModel
from bracketlab.core.recipes.parser.training import Source, Stage, train
from bracketlab.core.scoring import LABELLED, score
from bracketlab.core.tagging.builtin import TAGGERS

_STAGES = {
    # Steps, batches a step, the encoder's rate, the head's, dropout, warm-up, cool-down.
    "student-treebanks": Stage(819, 3, 3e-4, 1.5e-3, 0.05, 60),
    "student-gold": Stage(863, 3, 2.5e-4, 1.2e-3, 0.05, 20),
    "student-cooling": Stage(1023, 3, 2.5e-4, 1.2e-3, 0.05, 10, 1580),
    "student-lists": Stage(560, 3, 9e-5, 1e-3, 0.05, 10, 560),
    "student-prose": Stage(1111, 4, 2e-4, 8e-4, 0.1, 30),
    "student-notes": Stage(480, 4, 2e-4, 8e-4, 0.1, 20, 1400),
    "student-taught": Stage(1150, 4, 1.5e-4, 6e-4, 0.1, 20, 1150),
    "teacher-treebanks": Stage(526, 2, 1e-4, 1e-3, 0, 40),
    "teacher-first-notes": Stage(260, 2, 1e-4, 1e-3, 0, 10),
    "teacher-all-notes": Stage(360, 2, 8e-5, 8e-4, 0, 10, 360),
}
_COPIES_OF_A_LIST, _MOST_ITEMS = 12, 17
_TAUGHT_SENTENCES, _SENTENCES_A_FILE, _LONGEST_TAUGHT = 12_000, 2_000, 100
_CASCADE_EPOCHS = 2
_FEWEST_USES_OF_A_WORD = 2


class Recipe:
    def __init__(self, corpora: Path, work: Path) -> None:
        self.corpora, self.work = corpora, work
        (self.craft, tuning), self.masc = treebanks.craft(corpora), treebanks.masc(corpora)
        self.tuning = [tree for tree in tuning if len(tree) <= 40][::5]
        self.chains = treebanks.common_chains(self.craft + self.masc)
        first = clinical_trees(corpora, FIRST)
        self.first_notes, self.dev = first["train"], first["dev"]

    @cached_property
    def all_notes(self) -> list[Tree]:
        return clinical_trees(self.corpora)["train"]

    def build(self) -> None:
        teacher, student = self._teacher(), self._student()
        taught = self._read_notes([student, teacher])
        prose, notes = gold_source(student, self.craft), gold_source(student, self.all_notes)
        lessons, lists = taught_source(student, taught), self._long_lists(student)
        shares = {prose: 0.51, notes: 0.24, lessons: 0.17, lists: 0.08}
        self._train(student, "student-taught", shares)
        export.encoder_model(student).save(self.work / f"{ENCODERS.current}.model")
        self._parser(student).to_model().save(self.work / f"{PARSERS.current}.model")
        tagged = [reading.tree() for reading in taught]
        tagger.build(self.corpora, tagged).save(self.work / f"{TAGGERS.current}.model")

    def _teacher(self) -> Teacher:
        torch.manual_seed(0)
        model = Teacher(self.chains)
        prose = gold_source(model, [treebanks.as_prose(tree) for tree in self.craft])
        general = gold_source(model, self.masc, is_foreign=True)
        self._train(model, "teacher-treebanks", {prose: 0.5, general: 0.5})
        model.learn_shapes()
        first, lists = gold_source(model, self.first_notes), self._lists(model)
        self._train(model, "teacher-first-notes", {first: 0.92, lists: 0.08})
        unseen = gold_source(model, self.all_notes[len(self.first_notes) :])
        self._train(model, "teacher-all-notes", {unseen: 0.68, first: 0.26, lists: 0.06})
        return model

    def _student(self) -> Student:
        torch.manual_seed(0)
        model = Student(self.chains)
        prose, first = gold_source(model, self.craft), gold_source(model, self.first_notes)
        general = gold_source(model, self.masc, is_foreign=True)
        self._train(model, "student-treebanks", {prose: 0.72, general: 0.28})
        self._train(model, "student-gold", {prose: 0.66, general: 0.12, first: 0.22})
        self._train(model, "student-cooling", {prose: 0.7, first: 0.3})
        model.learn_shapes()
        lists = self._lists(model)
        self._train(model, "student-lists", {prose: 0.56, first: 0.28, lists: 0.16})
        self._train(model, "student-prose", {prose: 0.8, general: 0.12, first: 0.08})
        notes, lists = gold_source(model, self.all_notes), self._long_lists(model)
        self._train(model, "student-notes", {prose: 0.38, notes: 0.52, lists: 0.1})
        return model

    def _lists(self, model: SpanModel) -> Source:
        return gold_source(model, refilled(self.first_notes, _COPIES_OF_A_LIST))

    def _long_lists(self, model: SpanModel) -> Source:
        return gold_source(model, refilled(self.all_notes, _COPIES_OF_A_LIST, _MOST_ITEMS))

    def _train(self, model: SpanModel, name: str, sources: Mapping[Source, float]) -> None:
        def f1(gold: Sequence[Tree]) -> str:
            found = readings.read([model], [tree.words for tree in gold])
            return f"{score(gold, [reading.tree() for reading in found], LABELLED).f1:.1f}"

        def check() -> str:
            return f"F1 {f1(self.tuning)} on CRAFT, {f1(self.dev)} on notes"

        train(model, _STAGES[name], sources, self.work / f"{name}.pt", check)

    def _read_notes(self, models: Sequence[SpanModel]) -> list[readings.Reading]:
        unlabelled = unlabelled_sentences(self.corpora)
        sentences = [words for words in unlabelled if len(words) <= _LONGEST_TAUGHT]
        taught = []
        for first in range(0, _TAUGHT_SENTENCES, _SENTENCES_A_FILE):
            path = self.work / f"taught-{first:05}.json"
            if not path.exists():
                own = sentences[first : first + _SENTENCES_A_FILE]
                readings.save(readings.read(models, own), path)
            taught += readings.load(path)
        return taught

    def _parser(self, model: Student) -> FusionParser:
        """The cascade has no vote: it is there for the paper's method, and for users' training."""
        first = PARSERS.load(FIRST_PARSER)
        cascade = first.cascade.trained(self.all_notes, _CASCADE_EPOCHS, no_progress)
        trees = self.craft + self.masc + self.all_notes
        counts = Counter(word for tree in trees for word in tree.words)
        common = {word: count for word, count in counts.items() if count >= _FEWEST_USES_OF_A_WORD}
        head = export.head(model, ENCODERS.current)
        # The file holds only the tagger's name.
        return FusionParser(TAGGERS.load(TAGGERS.current), cascade, head, common)


if __name__ == "__main__":
    command = ArgumentParser(description=__doc__)
    command.add_argument("corpora", type=Path, help="the folder that docs/corpora.md lays out")
    command.add_argument("work", type=Path, help="a folder for checkpoints and results")
    arguments = command.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    Recipe(arguments.corpora, arguments.work).build()
