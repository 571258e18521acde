"""A comparison as tables: the same ones in the terminal, the window, spreadsheets and reports."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bracketlab.core.formats.writers.tables import Cell
from bracketlab.core.scoring import Score
from bracketlab.core.scoring.breakdowns import by_change, by_group, length_bands
from bracketlab.core.scoring.comparison import Comparison, Contest, Entry
from bracketlab.core.scoring.error_groups import ErrorAnalysis, ErrorGroup
from bracketlab.core.scoring.scores import Counts, percent
from bracketlab.core.scoring.significance import FEWEST_SENTENCES, Bootstrap, Interval
from bracketlab.core.scoring.tree_arrays import Flags

NOTHING_TO_SCORE = "Nothing to score: no sentence has a bracket that counts."
NO_SECTION = "(no section)"
NO_LABEL = "(no label)"
_SIGNIFICANT = 0.05
_COUNTS = ("Precision", "Recall", "F1", "Matched", "In gold", "In test")


class ScoreTable(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def _figure(measure: Callable[[Score], float | None]) -> Callable[[Score], Cell]:
    return lambda score: None if score.is_empty else rounded(measure(score))


MEASURES: dict[str, tuple[str, Callable[[Score], Cell]]] = {
    "sentences": ("Sentences scored", lambda score: score.sentences),
    "skipped": ("Sentences skipped", lambda score: score.skipped),
    "unparsed": ("  with no parse", lambda score: sum(skip.unparsed for skip in score.skips)),
    "mismatched": ("  with other words", lambda s: sum(not skip.unparsed for skip in s.skips)),
    "nothing_to_score": ("With no bracket to score", lambda s: s.sentences - int(s.telling.sum())),
    "coverage": ("Share of gold scored", lambda score: rounded(score.coverage)),
    "precision": ("Precision", _figure(lambda score: score.precision)),
    "recall": ("Recall", _figure(lambda score: score.recall)),
    "f1": ("Corpus F1", _figure(lambda score: score.f1)),
    "sentence_mean_f1": ("Sentence-mean F1", _figure(lambda score: score.sentence_mean_f1)),
    "complete_match": ("Complete match", _figure(lambda score: score.complete_match)),
    "average_crossing": ("Average crossing", _figure(lambda score: score.mean_crossing)),
    "no_crossing": ("No crossing", _figure(lambda score: score.crossing_at_most(0))),
    "two_or_fewer_crossing": ("2 or fewer crossing", _figure(lambda s: s.crossing_at_most(2))),
    "tag_accuracy": ("Tag accuracy", lambda score: rounded(score.tag_accuracy)),
    "matched": ("Brackets matched", lambda score: score.counts.matched),
    "gold_brackets": ("Brackets in gold", lambda score: score.counts.gold),
    "test_brackets": ("Brackets in the test", lambda score: score.counts.test),
}
"""By its key in JSON, each measure's title and how it is read from a score."""


def rounded(figure: float | None) -> float | None:
    return None if figure is None else round(figure, 2)


def shown(cell: Cell, decimals: int = 2) -> str:
    if isinstance(cell, float):
        return f"{cell:.{decimals}f}"
    return "–" if cell is None else f"{cell:,}" if isinstance(cell, int) else cell


def as_text(table: ScoreTable) -> str:
    """In aligned columns, for a terminal."""
    lines = [list(table.header), *([shown(cell) for cell in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.ljust if isinstance(cell, str) else str.rjust for cell in table.rows[0]]
    return "\n".join(
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True))
        for line in lines
    )


def entry_name(entry: Entry) -> str:
    return f"{entry.name} (baseline)" if entry.is_baseline else entry.name


def measures_table(comparison: Comparison) -> ScoreTable:
    score, cutoff = comparison.test.score, comparison.convention.cutoff
    columns = {"All": score, f"Length ≤ {cutoff}": score.up_to(cutoff)}
    rows = [[title, *map(read, columns.values())] for title, read in MEASURES.values()]
    return ScoreTable("All measures", ["Measure", *columns], rows)


def scores_table(comparison: Comparison) -> ScoreTable:
    keys = "sentences", "precision", "recall", "f1"
    header = ["System", "Brackets", "Sentences", "Precision", "Recall", "Corpus F1"]
    header += ["95% from", "95% to", "Sentence-mean F1"]
    rows = [
        [
            entry_name(entry),
            entry.score.convention.name,
            *(MEASURES[key][1](entry.score) for key in keys),
            *map(rounded, entry.interval or (None, None)),
            MEASURES["sentence_mean_f1"][1](entry.score),
        ]
        for entry in comparison.entries
    ]
    return ScoreTable("Scores and baselines", header, rows)


def bands_of(comparison: Comparison) -> dict[str, Flags]:
    """The scored sentences by their length in words, without punctuation in any convention."""
    scored = comparison.test.score.scored
    bands = length_bands(comparison.unlabelled[0].score.each.length)
    return {band: flags & scored for band, flags in bands.items() if (flags & scored).any()}


def f1_by_length(comparison: Comparison) -> tuple[list[str], dict[str, list[float | None]]]:
    """The bands' names, and a curve for every system and baseline."""
    bands = bands_of(comparison)
    curves = {}
    for entry in comparison.entries:
        scores = map(entry.score.of, bands.values())
        name = entry_name(entry)
        if not entry.is_baseline and entry.score.convention != comparison.convention:
            name += " (unlabelled)"
        curves[name] = [None if score.is_empty else rounded(score.f1) for score in scores]
    return list(bands), curves


def length_intervals(comparison: Comparison) -> list[list[Interval | None]]:
    """For each system, in each band; None where a band has too few sentences."""
    bands = bands_of(comparison).values()
    scores = [[entry.score.of(flags) for flags in bands] for entry in comparison.systems]
    bootstrap = Bootstrap([score for row in scores for score in row])
    return [list(map(bootstrap.interval, row)) for row in scores]


def length_table(comparison: Comparison) -> ScoreTable:
    bands, curves = f1_by_length(comparison)
    sizes = [int(flags.sum()) for flags in bands_of(comparison).values()]
    rows = list(zip(bands, sizes, *curves.values(), strict=True))
    return ScoreTable("F1 by length", ["Words", "Sentences", *curves], rows)


def label_table(comparison: Comparison) -> ScoreTable:
    """Without labels to match, only gold's labels mean anything, and so only recall."""
    labels = {label or NO_LABEL: counts for label, counts in comparison.labels.items()}
    if comparison.convention.labelled:
        rows = [[label, *_counts(counts)] for label, counts in labels.items()]
        return ScoreTable("By label", ["Label", *_COUNTS], rows)
    rows = [
        [label, rounded(counts.recall), counts.matched, counts.gold]
        for label, counts in labels.items()
        if counts.gold
    ]
    return ScoreTable("By label", ["Gold label", "Recall", "Matched", "In gold"], rows)


def section_table(comparison: Comparison, sections: Sequence[str]) -> ScoreTable:
    rows = [
        [section or NO_SECTION, sentences, *_counts(counts)]
        for section, (sentences, counts) in by_group(comparison.test.score, sections).items()
    ]
    return ScoreTable("By section", ["Section", "Sentences", *_COUNTS], rows)


def sentence_table(comparison: Comparison, texts: Sequence[str]) -> ScoreTable:
    score = comparison.test.score
    each = score.each
    reasons = {skip.sentence: skip.reason for skip in score.skips}
    columns = each.length, each.matched, each.gold, each.test, each.crossing
    rows = [
        [at + 1, length, *_counts(Counts(*counts)), crossing, reasons.get(at, ""), texts[at]]
        for at, (length, *counts, crossing) in enumerate(np.column_stack(columns).tolist())
    ]
    header = ["Sentence", "Length", *_COUNTS, "Crossing", "Skipped because", "Text"]
    return ScoreTable("By sentence", header, rows)


def change_table(comparison: Comparison) -> ScoreTable:
    earlier, test = comparison.earlier, comparison.test
    changes = by_change(earlier.score, test.score) if earlier else {}
    rows = [(change, int(flags.sum())) for change, flags in changes.items()]
    return ScoreTable("Fixed and broken", ["Change", "Sentences"], rows)


def kind_table(errors: ErrorAnalysis) -> ScoreTable:
    rows = [[group.name, *_sizes(group, errors), group.example] for group in errors.kinds]
    return ScoreTable("Errors by kind", ["Kind", *_size_titles(errors), "Example"], rows)


def pattern_table(errors: ErrorAnalysis) -> ScoreTable:
    rows = [
        [group.name, group.fault, *_sizes(group, errors), group.example]
        for group in errors.patterns
    ]
    header = ["Gold tags", "Fault", *_size_titles(errors), "Example"]
    return ScoreTable("Errors by tag pattern", header, rows)


def brief_outcome(contest: Contest, decimals: int = 1) -> str:
    """A paired bootstrap test, in words."""
    rival, (points, _, _, p_value) = contest
    other = f"the best baseline, {rival.name}" if rival.is_baseline else rival.name
    side = "above" if points > 0 else "below"
    gap = f"{abs(points):.{decimals}f} {side}" if points else "Level with"
    if p_value is None:
        return f"{gap} {other}; a test needs {FEWEST_SENTENCES} sentences with brackets."
    chance = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
    verdict = "significant" if p_value < _SIGNIFICANT else "could be chance"
    return f"{gap} {other}: {verdict} ({chance})."


def outcome(comparison: Comparison, contest: Contest) -> str:
    rival, (_, sentences, interval, _) = contest
    measure = f"{comparison.test.name}, {rival.score.convention.name} F1"
    method = ""
    if interval:
        method = (
            f" Paired bootstrap on {sentences:,} sentences; "
            f"95% interval {interval.low:+.2f} to {interval.high:+.2f}."
        )
    return f"{measure}: {brief_outcome(contest, decimals=2)}{method}"


def _counts(counts: Counts) -> list[Cell]:
    figures = (
        (counts.precision, counts.test),
        (counts.recall, counts.gold),
        (counts.f1, counts.gold + counts.test),
    )
    return [*(rounded(figure) if among else None for figure, among in figures), *counts]


def _size_titles(errors: ErrorAnalysis) -> list[str]:
    return ["Brackets", "Share", *(["Fixed", "Broken"] if errors.has_earlier else [])]


def _sizes(group: ErrorGroup, errors: ErrorAnalysis) -> list[Cell]:
    share = percent(len(group.wrong), sum(len(kind.wrong) for kind in errors.kinds))
    changes = [len(group.fixed), len(group.broken)] if errors.has_earlier else []
    return [len(group.wrong), rounded(share), *changes]
