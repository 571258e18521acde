"""What stored files hold, as JSON, for comparing with what a release read from them."""

import hashlib
import json
import sqlite3
from contextlib import closing

from bracketlab.core.formats import ModelFile, to_penn
from bracketlab.core.project import SentenceFilter
from bracketlab.core.terms import Judge, Mix, TermCounts

_FIELDS = "status doubtful comment seconds skip_reason suggested_by complete"


def contents(project):
    ids = project.sentences.ids()
    found = {
        "documents": [list(info) for info in project.documents.all()],
        "sentences": [
            _line(each.held_out, each.sentence.section, each.sentence.text, each.sentence.tags)
            for each in project.sentences
        ],
        "headers": _line(*project.sentences.ids(SentenceFilter(header=True))),
        "layers": {
            _line(*layer): [
                _analysis(each, project.sentences[key].sentence)
                for key, each in sorted(project.layers.analyses(layer.name, ids).items())
            ]
            for layer in project.layers.all()
        },
        "models": {
            info.name: _line(info.kind, sorted(info.learnt_from), info.details)
            for info in project.models.all()
        },
        "records": {
            kind: {key: _line(value) for key, value in project.records.all(kind).items()}
            for kind in _kinds(project, "records")
        },
        "attachments": {
            f"{kind}: {name}": hashlib.sha256(project.attachments.get(kind, name)).hexdigest()
            for kind in _kinds(project, "attachments")
            for name in project.attachments.names(kind)
        },
    }
    return json.loads(json.dumps(found))


def term_confidences(path, terms):
    judge = Judge(TermCounts([]), Mix.from_model(ModelFile.load(path)))
    return {term: judge.verdict(tuple(term.split())).confidence for term in terms}


def _analysis(analysis, sentence):
    fields = [getattr(analysis, name) for name in _FIELDS.split()]
    return _line(to_penn(analysis.tree(sentence)), sorted(analysis.rejected), *fields)


def _kinds(project, table):
    with closing(sqlite3.connect(project.path)) as connection:
        return [kind for (kind,) in connection.execute(f"SELECT DISTINCT kind FROM {table}")]


def _line(*values):
    return json.dumps(values, ensure_ascii=False, sort_keys=True)
