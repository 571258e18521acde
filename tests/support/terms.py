"""Invented notes and terms for the tests of term review."""

from bracketlab.core.model import Document
from bracketlab.core.prepare import Pipeline

NOTES = """She has a small bowel obstruction, <b>new</b>. The small bowel is dilated.
Gas fills the small bowel. Loops of small bowel are thick. The small bowel was run.
He has chronic back pain. The back pain is worse at night. Rest eased his back pain.
A chronic cough came with chronic back pain. She takes tablets for chronic pain.
"""
TERMS = ["small bowel obstruction", "chronic back pain", "left knee joint effusion"]


def add_notes(project):
    project.documents.add(Pipeline(off=("second-tagger", "types")).prepare(Document("n", NOTES)))
