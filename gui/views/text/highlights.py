"""Which highlights a page's mark-up gets."""

from collections.abc import Collection, Iterator

from bracketlab.core.prepare.semantic import group_of
from bracketlab.core.prepare.semantic.types import OTHER
from bracketlab.gui.views.text.note import Highlight, Look
from bracketlab.gui.views.text.page import Page, offsets_of

SHOWN = SENTENCES, UNITS, TYPES = "Sentences", "Units", "Types"

_COLOUR_OF_GROUP = {
    "drug": "green",
    "substance": "green",
    "disease": "red",
    "germ": "red",
    "symptom": "orange",
    "procedure": "blue",
    "test": "blue",
    "device": "blue",
    "body": "purple",
}
# The group's name would mislead: "afebrile" is no symptom, and "allergies" no disease.
_OWN_LABELS = {
    "finding": "finding",
    "pathologic_function": "problem",
    "injury_or_poisoning": "injury",
    "health_care_activity": "care",
    "clinical_attribute": "measure",
}


def type_colour(kind: str) -> str:
    return _COLOUR_OF_GROUP.get(group_of(kind), "muted")


def readable(kind: str) -> str:
    return kind.replace("_", " ").capitalize()


def _type_label(kind: str) -> str:
    group = group_of(kind)
    return _OWN_LABELS.get(kind, kind.partition("_")[0] if group == OTHER else group)


def markup_highlights(page: Page, shown: Collection[str]) -> Iterator[Highlight]:
    for stored in page.sentences.values():
        sentence = stored.sentence
        if SENTENCES in shown:
            yield Highlight(sentence.start, sentence.start + 1, Look.SENTENCE_START, "muted")
        for unit in sentence.units if UNITS in shown else ():
            if unit.kind != "parenthesis":  # Those show themselves.
                yield Highlight(*offsets_of(stored, unit.span), Look.UNIT, "muted", unit.kind)
        for term in sentence.concepts if TYPES in shown else ():
            start, end = offsets_of(stored, term.span)
            yield Highlight(start, end, Look.TERM, type_colour(term.kind), _type_label(term.kind))
