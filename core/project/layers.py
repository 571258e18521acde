"""The layers of a project, and their analyses."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from bracketlab.core.model import BracketlabError, Tree
from bracketlab.core.project import rows
from bracketlab.core.project.columns import LayerColumns, PlainAnalysis, layer_columns
from bracketlab.core.project.database import Database, batches
from bracketlab.core.project.sentences import Sentences
from bracketlab.core.project.traits import repeat_hash
from bracketlab.core.project.values import (
    Analysis,
    Layer,
    LayerKind,
    SentenceFilter,
    StoredSentence,
)

_LOOKED_AHEAD, _REPEATS_TRIED = 500, 20
_PUT = "INSERT OR REPLACE INTO analyses VALUES (?, ?, ?, ?, ?, ?, ?)"


class Analysed(NamedTuple):
    stored: StoredSentence
    analysis: Analysis

    @property
    def tree(self) -> Tree:
        return self.analysis.tree(self.stored.sentence)


class Tally(NamedTuple):
    done: int
    draft: int
    timed: int
    """Done sentences with a recorded time."""
    seconds: float

    def counting(self, analysis: Analysis | None, times: int) -> "Tally":
        """With the analysis added (1) or taken away (-1)."""
        if analysis is None or analysis.skipped:
            return self
        if not analysis.done:
            return self._replace(draft=self.draft + times)
        timed, seconds = times * (analysis.seconds > 0), times * analysis.seconds
        return Tally(self.done + times, self.draft, self.timed + timed, self.seconds + seconds)


class Layers:
    """Gold changes through edits (`Project.apply`); model layers are written whole."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._sentences = Sentences(database)

    def __contains__(self, name: str) -> bool:
        return self._database.value("SELECT id FROM layers WHERE name = ?", name) is not None

    def __getitem__(self, name: str) -> Layer:
        self._id(name)
        return next(layer for layer in self.all() if layer.name == name)

    def all(self, kind: LayerKind | None = None) -> list[Layer]:
        """Oldest first."""
        found = self._database.rows("SELECT name, kind, model FROM layers ORDER BY id")
        layers = [
            Layer(name, self._database.decoded(LayerKind, its_kind), model)
            for name, its_kind, model in found
        ]
        return [layer for layer in layers if kind in (None, layer.kind)]

    def unused_name(self, wanted: str) -> str:
        """`wanted`, numbered if a layer or a model has that name."""
        found = self._database.rows("SELECT name FROM layers UNION SELECT name FROM models")
        taken = {row[0] for row in found}
        names = [wanted, *(f"{wanted} {number}" for number in range(2, len(taken) + 2))]
        return next(name for name in names if name not in taken)

    def add(self, name: str, kind: LayerKind = LayerKind.GOLD, model: str = "") -> Layer:
        self._check_free(name)
        sql = "INSERT INTO layers (name, kind, model) VALUES (?, ?, ?)"
        self._database.write(sql, name, kind.value, model)
        return Layer(name, kind, model)

    def rename(self, name: str, new_name: str) -> None:
        self._check_free(new_name)
        self._database.write("UPDATE layers SET name = ? WHERE id = ?", new_name, self._id(name))

    def remove(self, name: str) -> None:
        """Only what can be made again: a model's layer, or an empty one."""
        sql = "SELECT 1 FROM analyses WHERE layer_id = ? LIMIT 1"
        if self[name].kind is LayerKind.GOLD and self._database.value(sql, self._id(name)):
            raise BracketlabError(f'"{name}" holds gold brackets, so it cannot be removed.')
        self._database.write("DELETE FROM layers WHERE id = ?", self._id(name))

    def analysis(self, name: str, sentence_id: int) -> Analysis | None:
        return self.analyses(name, [sentence_id]).get(sentence_id)

    def analyses(self, name: str, ids: Iterable[int]) -> dict[int, Analysis]:
        """By sentence id, for those of the sentences that have one."""
        layer_id = self._id(name)
        return {
            sentence_id: self._database.decoded(rows.analysis_from, data)
            for marks, batch in batches(list(ids))
            for sentence_id, data in self._database.rows(
                "SELECT sentence_id, data FROM analyses "
                f"WHERE layer_id = ? AND sentence_id IN ({marks})",
                layer_id,
                *batch,
            )
        }

    def done(self, name: str, held_out: bool | None = None) -> Iterator[Analysed]:
        """The finished analyses in reading order.

        Training must pass `held_out=False`, which also leaves out repeats of test sentences.
        """
        self._id(name)
        ids = self._sentences.ids(SentenceFilter(name, "done", held_out=held_out))
        if held_out is False:
            leaked = self._sentences.leaks()
            ids = [sentence_id for sentence_id in ids if sentence_id not in leaked]
        for _, batch in batches(ids):
            analyses = self.analyses(name, batch)
            for stored in self._sentences.each(batch):
                if stored.id in analyses:
                    yield Analysed(stored, analyses[stored.id])

    def first_open(self, name: str, ids: Iterable[int]) -> int | None:
        """The first of the sentences that is neither done nor skipped."""
        layer_id, waiting = self._id(name), iter(ids)
        while batch := list(islice(waiting, _LOOKED_AHEAD)):
            sql = f"""SELECT sentence_id FROM analyses WHERE layer_id = ?
                AND sentence_id IN ({",".join("?" * len(batch))}) AND (done OR skipped)"""
            closed = {row[0] for row in self._database.rows(sql, layer_id, *batch)}
            if found := [each for each in batch if each not in closed]:
                return found[0]
        return None

    def last_worked_on(self, name: str, count: int) -> list[int]:
        """The done sentences that a person changed last, newest first."""
        sql = """SELECT sentence_id FROM analyses WHERE layer_id = ? AND done AND seconds > 0
            ORDER BY rowid DESC LIMIT ?"""
        return [row[0] for row in self._database.rows(sql, self._id(name), count)]

    def done_repeat(self, name: str, stored: StoredSentence) -> Analysis | None:
        """The analysis of the first other done sentence with the same text and words."""
        sql = """SELECT id FROM sentences CROSS JOIN analyses ON layer_id = ? AND sentence_id = id
            WHERE repeat_hash = ? AND text = ? AND id != ? AND done LIMIT ?"""
        text, words = stored.sentence.text, stored.sentence.words
        wanted = self._id(name), repeat_hash(text), text, stored.id, _REPEATS_TRIED
        others = self._sentences.each(row[0] for row in self._database.rows(sql, *wanted))
        same = next((each for each in others if each.sentence.words == words), None)
        return None if same is None else self.analysis(name, same.id)

    def plain(self, name: str) -> dict[int, PlainAnalysis]:
        """Every done analysis by sentence id."""
        sql = "SELECT sentence_id FROM analyses WHERE layer_id = ? AND done"
        ids = (row[0] for row in self._database.rows(sql, self._id(name)))
        return {one: PlainAnalysis.of(its) for one, its in self.analyses(name, ids).items()}

    def columns(self, name: str) -> LayerColumns:
        """Every done analysis, in the form that is quickest to read."""
        return layer_columns(self._database, self._id(name))

    def tally(self, name: str) -> Tally:
        sql = """SELECT total(done), total(NOT done AND NOT skipped), total(done AND seconds > 0),
            total(done * seconds) FROM analyses WHERE layer_id = ?"""
        done, draft, timed, seconds = self._database.rows(sql, self._id(name))[0]
        return Tally(int(done), int(draft), int(timed), seconds)

    def write_parses(
        self, name: str, model: str, parses: Iterable[tuple[StoredSentence, Analysis]]
    ) -> None:
        """Make or replace a model's layer in one step, once all of `parses` has been drawn.

        A sentence whose tokens were edited in the meantime is left out.
        """
        ready = [
            (rows.boundaries(stored.sentence), self._row(stored.id, analysis))
            for stored, analysis in parses
        ]
        with self._database.transaction():
            if name not in self:
                self.add(name, LayerKind.MODEL)
            if self[name].kind is LayerKind.GOLD:
                raise BracketlabError(f'"{name}" is a gold layer; choose another name for parses.')
            layer_id = self._id(name)
            current = dict(self._database.rows("SELECT id, boundaries FROM sentences"))
            self._database.write("UPDATE layers SET model = ? WHERE id = ?", model, layer_id)
            self._database.write("DELETE FROM analyses WHERE layer_id = ?", layer_id)
            self._database.write_many(
                _PUT, ((layer_id, *row) for shape, row in ready if current.get(row[0]) == shape)
            )

    def fill(self, name: str, analyses: Iterable[tuple[int, Analysis]]) -> None:
        """Add analyses by sentence id outside the history, as an import does; overwrite none."""
        layer_id = self._id(name)
        self._database.write_many(
            _PUT.replace("REPLACE", "IGNORE"),
            ((layer_id, *self._row(*entry)) for entry in analyses),
        )

    def _put(self, name: str, sentence_id: int, analysis: Analysis | None) -> None:
        if analysis is None:
            sql = "DELETE FROM analyses WHERE layer_id = ? AND sentence_id = ?"
            self._database.write(sql, self._id(name), sentence_id)
        else:
            self._database.write(_PUT, self._id(name), *self._row(sentence_id, analysis))

    @staticmethod
    def _row(sentence_id: int, analysis: Analysis) -> tuple[int, bool, bool, float, str, bool]:
        data = rows.analysis_json(analysis)
        return (
            sentence_id,
            analysis.done,
            analysis.doubtful,
            analysis.seconds,
            data,
            analysis.skipped,
        )

    def _id(self, name: str) -> int:
        found = self._database.value("SELECT id FROM layers WHERE name = ?", name)
        if found is None:
            known = ", ".join(f'"{layer.name}"' for layer in self.all()) or "none"
            cause = f'has no layer "{name}". Its layers: {known}.'
            raise BracketlabError(f"{self._database.path.name} {cause}")
        return int(found)

    def _check_free(self, name: str) -> None:
        if not name.strip():
            raise BracketlabError("A layer needs a name.")
        if name in self:
            raise BracketlabError(f'There is already a layer "{name}"; choose another name.')
