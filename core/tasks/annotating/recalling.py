"""Lessons are not stored: earlier ones are learnt again from the trees that gave them."""

from dataclasses import replace
from threading import Event

from bracketlab.core.fusion.parser import FusionParser
from bracketlab.core.model import Parser
from bracketlab.core.project import Project
from bracketlab.core.project.draft import Draft
from bracketlab.core.tasks.annotating.reading import Reading
from bracketlab.core.tasks.annotating.teaching import Lessons

MOST_RECALLED = 200
"""A few seconds' work, and about a day of an annotator's."""


def recalled_lessons(
    project: Project, layer: str, parser: Parser, labelled: bool, stop: Event
) -> Lessons:
    """From the trees that were finished last, in that order. The test set teaches nothing."""
    lessons = Lessons()
    if not isinstance(parser, FusionParser):
        return lessons
    chart_alone = replace(parser, bank=None)  # A retrained parser's bank holds these very trees.
    latest = project.layers.last_worked_on(layer, MOST_RECALLED)[::-1]
    analyses, leaks = project.layers.analyses(layer, latest), project.sentences.leaks()
    for stored in list(project.sentences.each(latest)):
        if stop.is_set():
            break
        if stored.id in analyses and not (stored.held_out or stored.id in leaks):
            reading = Reading(chart_alone, stored.sentence, lessons, stored.id, labelled)
            reading.teach(Draft(analyses[stored.id].brackets))
    return lessons
