"""Where suggestions come from: the chosen parser, kept loaded and retrained as gold grows."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from bracketlab.core.model import BracketlabError, Parser, Sentence
from bracketlab.core.project import Analysis, Project, StoredSentence
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating import suggestions as annotating
from bracketlab.core.tasks.annotating.learning import learn_from_gold, learner_name, trees_until_due
from bracketlab.core.tasks.annotating.suggestions import Suggestion
from bracketlab.core.tasks.models.parsers import load_parser, parser_names
from bracketlab.gui.services.loader import Loader
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.views.annotate.memory import Memory

if TYPE_CHECKING:  # It brings in numpy, which the first paint does not wait for.
    from bracketlab.core.tasks.annotating.reading import Reading

LEARNER, NOBODY = "(learner)", "(none)"
_TRAINING = "Learning from your gold"


class Suggester(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._project = workspace.project
        self.choice = workspace.recall("suggestions", LEARNER)
        self._parser: Parser | None = None
        self._parser_name = ""
        self._wanted: object = None
        self._loader = Loader()
        self._training_failed = False
        self._until_due: dict[str, int] = {}
        """By layer, how many more trees the learner waits for."""
        self.must_be_blind = workspace.blindness.is_required
        self.labelled = True
        self._reading: Reading | None = None
        self._read: object = None
        self.memory = Memory(workspace)

    @property
    def is_loading(self) -> bool:
        return self._loader.is_busy

    @property
    def is_blind(self) -> bool:
        return self._workspace.blindness.is_on(self._in_test_set)

    def toggle_blind(self) -> None:
        self._workspace.blindness.toggle(self._in_test_set)
        self.changed.emit()

    def choices(self) -> list[tuple[str, str]]:
        parsers = [(title, name) for name, title in parser_names(self._project).items()]
        return [("Built-in, learning from you", LEARNER), *parsers, ("No parser", NOBODY)]

    def choose(self, choice: str) -> None:
        self.choice = choice
        self._workspace.remember("suggestions", choice)
        self.load()
        self.changed.emit()

    def load(self) -> None:
        """In a thread, and only if the chosen parser is not the one at hand."""
        name = self.choice
        if name not in (NOBODY, *parser_names(self._project)):
            self.choice, name = LEARNER, learner_name(self._workspace.gold_layer)
            name = name if name in self._project.models else "builtin"
        wanted = name, self._project.models.info(name)
        if wanted == self._wanted or self.is_loading:
            return
        self._wanted = wanted
        if name == NOBODY:
            self._parser = None
            return
        self._workspace.remember("suggester", name)
        load = partial(_warmed_parser, self._project, name)
        self._loader.start(load, partial(self._take, name), partial(self._go_without, name))

    def suggestion(self, stored: StoredSentence, draft: Draft) -> Suggestion:
        """What the draft has decided also teaches, for this sentence and the next ones."""
        layer = self._workspace.gold_layer
        self.memory.forget(stored.id)
        if self.is_blind:
            reason = "This sentence is in the test set. " if stored.held_out else ""
            reason = "This sample is to be done blind. " if self.must_be_blind else reason
            return Suggestion(explanation=f"{reason}Blind: nothing is suggested.")
        if layer and (repeat := annotating.suggest_from_repeat(self._project, layer, stored)):
            return repeat
        if self.is_loading and self._parser is None:
            return Suggestion(explanation="Loading the parser…")
        # They bring in numpy.
        from bracketlab.core.tasks.models.language import language_warning
        from bracketlab.core.tasks.terms.reviews import reviewed_spans

        terms = annotating.fitting_terms(draft, reviewed_spans(self._project, stored.sentence))
        found = Suggestion(terms.confirmed)
        if reading := self.read(stored):
            found = reading.suggest(draft, terms.spans)._replace(parser=self._parser_name)
            if warning := language_warning(found.parser, [stored.sentence.words], self._project):
                found = found._replace(explanation=f"⚠ {warning}")
        if stored.held_out:
            self.memory.forget(stored.id)
        about_terms = " A reviewed term keeps its structure." if terms.confirmed else ""
        return found._replace(explanation=(found.explanation + about_terms).strip())

    def read(self, stored: StoredSentence) -> Reading | None:
        """The parser's reading, which is kept until the sentence or the parser changes."""
        if self._parser is None or self.is_blind:
            return None
        from bracketlab.core.tasks.annotating.reading import Reading

        lessons = self.memory.lessons(self._parser, self.labelled)
        wanted = stored, lessons, self.labelled
        if self._reading is None or wanted != self._read:
            self._read = wanted
            self._reading = Reading(
                self._parser, stored.sentence, lessons, stored.id, self.labelled
            )
        return self._reading

    def teach(self, stored: StoredSentence, analysis: Analysis) -> None:
        """With a tree that is done. The test set teaches nothing."""
        self.memory.forget(stored.id)
        if not stored.held_out and (reading := self.read(stored)):
            reading.teach(Draft(analysis.brackets))

    def learn_if_due(self) -> None:
        """Call as a sentence is marked done."""
        jobs, layer = self._workspace.jobs, self._workspace.gold_layer
        if self.choice != LEARNER:
            self._until_due.pop(layer, None)
            return
        self._count_trees()
        self._until_due[layer] -= not self._in_test_set
        idle = not (jobs.is_running(_TRAINING) or self._training_failed)
        if idle and self._until_due[layer] <= 0:
            self._until_due[layer] = trees_until_due(self._project, layer)  # Some were undone.
        if idle and self._until_due[layer] <= 0:
            jobs.start(
                _TRAINING,
                learn_from_gold,
                *(self._project, layer),
                on_done=self._after_training,
                on_error=self._stop_training,
                background=True,
            )

    def close(self) -> None:
        self._loader.close()
        self.memory.clear()

    @property
    def _in_test_set(self) -> bool:
        return self._workspace.stored is not None and self._workspace.stored.held_out

    def _count_trees(self) -> None:
        if (layer := self._workspace.gold_layer) not in self._until_due:
            self._until_due[layer] = trees_until_due(self._project, layer)

    def _after_training(self, _: object) -> None:
        self._until_due.clear()
        self.load()

    def _stop_training(self, error: BracketlabError) -> None:
        self._training_failed = True
        self._workspace.report(f"Suggestions could not learn from your gold. {error}")

    def _go_without(self, name: str, error: BracketlabError) -> None:
        self._workspace.report(f"No suggestions: {error}")
        self._take(name, None)

    def _take(self, name: str, parser: Parser | None) -> None:
        had_none, is_retrained = (
            self._parser is None,
            name == learner_name(self._workspace.gold_layer),
        )
        if not is_retrained:
            self.memory.clear()
        self._parser_name, self._parser, self._read = name, parser, None
        self._count_trees()
        self.load()
        # A retrained parser waits for the next edit: brackets must not move under the user's eyes.
        if had_none or not is_retrained:
            self.changed.emit()


def _warmed_parser(project: Project, name: str) -> Parser:
    """Loaded and used once, so that the annotator never waits for its first parse."""
    from bracketlab.core.tasks.annotating.reading import Reading

    with Project(project.path, read_only=True) as own:  # A connection belongs to one thread.
        parser = load_parser(name, own)
    sentence = Sentence.from_words(["No", "new", "rash", "."], ["DT", "JJ", "NN", "."])
    Reading(parser, sentence).suggest(Draft())
    return parser
