"""Tables over a run. A step may change thousands of productions, so rows are only numbers."""

from collections import Counter

from bracketlab.core.induction import Run
from bracketlab.core.induction.run import Numbers
from bracketlab.core.induction.wording import production_text
from bracketlab.core.tasks.models.induction import StoredRun
from bracketlab.gui.services.workspace import Workspace
from bracketlab.gui.widgets.table import Column, Table

_SAMPLED_PHRASES = 40


class ProductionTable(Table[int]):
    def __init__(self, name: str) -> None:
        super().__init__(name, [], sortable=False)
        self._name = name

    def show_productions(self, run: Run, step: int, numbers: Numbers) -> None:
        current = run.symbols_at(step)
        columns: list[Column[int]] = [
            Column(
                f"{self._name} ({len(numbers):,})",
                lambda number: production_text(run, run.production(number, current)),
                stretch=True,
            ),
            Column("Uses", lambda number: int(run.productions["uses"][number]), ",d"),
        ]
        self.clearSelection()
        self.show_rows(numbers.tolist(), columns)


def example_phrases(
    workspace: Workspace, stored: StoredRun, symbol: int, step: int
) -> list[tuple[str, int]]:
    """Phrases of the symbol, the commoner first, each with the id of a sentence that has it."""
    found = stored.run.phrases(symbol, step, _SAMPLED_PHRASES) if stored.sentence_ids else []
    ids = {stored.sentence_ids[at] for at, _ in found}
    is_hidden = workspace.blindness.why_hidden
    sentences = {
        stored.position(each): each
        for each in workspace.project.sentences.each(ids)
        if not is_hidden(each)
    }
    counts: Counter[str] = Counter()
    places: dict[str, int] = {}
    for at, (start, end) in found:
        if each := sentences.get(at):
            text = each.sentence.with_tokens(each.sentence.tokens[start:end]).text
            counts[text] += 1
            places.setdefault(text, each.id)
    return [(text, places[text]) for text, _ in counts.most_common()]
