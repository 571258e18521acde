"""Team work at scale. The built-in parser's trees stand in for a second annotator's."""

import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from bracketlab.core.formats import read_treebank
from bracketlab.core.model import document_from_trees
from bracketlab.core.model.parser import parse_all
from bracketlab.core.project import Analysis, Project
from bracketlab.core.tasks.models.parsers import load_parser
from bracketlab.core.tasks.team.adjudication import Panel, cases, start_adjudication
from bracketlab.core.tasks.team.agreement import survey
from bracketlab.core.tasks.team.merge import merge
from bracketlab.core.tasks.team.sample import Sample, write_sample
from support.data import DATA

PANEL = Panel(("gold", "parser"))


def timed(step, run, *arguments):
    began = time.process_time()
    result = run(*arguments)
    print(f"| {step} | {time.process_time() - began:.2f} |")
    return result


def add_treebank(project, name):
    document = document_from_trees(name, read_treebank(DATA / "craft" / name))
    ids = project.documents.add(document)
    project.layers.fill("gold", zip(ids, map(Analysis.of_tree, document.trees), strict=True))
    return ids


def measure(project, path):
    project.layers.add("gold")
    add_treebank(project, "train.mrg")
    ids = add_treebank(project, "dev-1000.mrg")
    print(f"A sample of {len(ids):,} sentences from a project of {len(project.sentences):,}.\n")
    print("| Step | CPU seconds |\n|---|--:|")
    timed("Write the sample", write_sample, project, Sample("parser", ids), path)
    parser = load_parser("builtin", project)
    with Project(path) as sample:
        stored = list(sample.sentences)
        parses = parse_all(parser, (each.sentence for each in stored))
        analyses = [replace(Analysis.of_parse(parse), tags=()) for parse in parses]
        sample.layers.fill("parser", zip((each.id for each in stored), analyses, strict=True))
    timed("Merge", merge, project, path)
    timed("Merge again", merge, project, path)
    agreed = timed("Take the agreed sentences", start_adjudication, project, PANEL)
    found = timed("Agreement and the list of disagreements", survey, project)
    questions = [item.disputes for item in found.items if item.disputes]
    disputed = [case for case in cases(project, PANEL) if case.open_disputes]
    restored = sum(
        case.decide_all("gold").changes[0].after.tree(case.stored.sentence) == case.trees["gold"]
        for case in disputed
    )
    print(
        f"\n{agreed:,} sentences were taken as agreed; the others have a median of "
        f"{statistics.median(questions):g} questions. Always siding with gold gives gold's tree "
        f"in {restored:,} of those {len(disputed):,}."
    )


def main():
    with tempfile.TemporaryDirectory() as name, Project.create(Path(name, "all")) as project:
        measure(project, Path(name, "sample"))
