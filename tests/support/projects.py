"""Small projects for tests."""

from bracketlab.core.formats.penn import parse_trees, to_bare
from bracketlab.core.model import Document, Sentence
from bracketlab.core.project import Analysis, AnalysisChange, Edit


def add_lines(project, *lines, name="note"):
    """One document with a sentence a line, split at spaces. Gives the sentences' ids."""
    sentences, offset = [], 0
    for line in lines:
        words = line.split()
        sentences.append(Sentence.from_words(words, ["NN"] * len(words), offset))
        offset += len(line) + 1
    return project.documents.add(Document(name, "\n".join(lines), tuple(sentences)))


def add_trees(project, *bracketed, layer="gold", name="note"):
    """Sentences given as trees, done in the layer."""
    trees = [parse_trees(text)[0] for text in bracketed]
    ids = add_lines(project, *(" ".join(tree.words) for tree in trees), name=name)
    put_trees(project, layer, dict(zip(ids, bracketed, strict=True)))
    return ids


def put_trees(project, layer, bracketed):
    if layer not in project.layers:
        project.layers.add(layer)
    changes = tuple(
        AnalysisChange(
            layer,
            sentence_id,
            project.layers.analysis(layer, sentence_id),
            Analysis.of_tree(parse_trees(text)[0]),
        )
        for sentence_id, text in bracketed.items()
    )
    project.apply(Edit("bracket", changes))


def bare(project, sentence_id, layer="gold"):
    analysis = project.layers.analysis(layer, sentence_id)
    return analysis and to_bare(analysis.tree(project.sentences[sentence_id].sentence))


def snapshot(project):
    ids = project.sentences.ids()
    layers = {
        layer.name: project.layers.analyses(layer.name, ids) for layer in project.layers.all()
    }
    return list(project.sentences), layers, project.records.all("fact")
