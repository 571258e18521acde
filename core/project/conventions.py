"""What a project's annotators have agreed on: labels, the checker's rules, and blind work."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from bracketlab.core.checking import Rules, builtin_rules, rules_fitting
from bracketlab.core.model import Tree, base_label
from bracketlab.core.project.store import Project
from bracketlab.core.project.values import SentenceFilter

COMMON_LABELS = ("NP", "VP", "PP", "S", "SBAR", "ADJP", "ADVP", "NML", "QP", "FRAG", "PRN", "WHNP")
SKIP_REASONS = (
    "not a sentence",
    "wrong sentence break",
    "garbled or cut short",
    "table or form",
    "identifies someone",
)
"""To offer; any other text is a reason too."""

_KIND = "annotating"
_SAMPLE = 200
_GLANCE = 50
"""Enough trees to tell whether most are foreign, and few enough to read as the window opens."""


def label_set(project: Project, layer: str) -> list[str]:
    """The project's labels; none means bare brackets. Until chosen, those that the layer uses."""
    chosen = project.records.get(_KIND, "labels")
    if chosen is not None or not layer:
        return list(chosen or ())
    sample = project.sentences.ids(SentenceFilter(layer, "done"))[:_SAMPLE]
    analyses = project.layers.analyses(layer, sample).values()
    counts = Counter(base_label(bracket.label) for each in analyses for bracket in each.brackets)
    if 2 * counts[""] >= counts.total():
        return []
    return sorted(counts.keys() - {""}, key=lambda label: (-counts[label], label))


def choose_label_set(project: Project, labels: Sequence[str]) -> None:
    project.records.put(_KIND, "labels", list(dict.fromkeys(labels)))


def has_chosen_labels(project: Project) -> bool:
    return project.records.get(_KIND, "labels") is not None


def is_labelled(project: Project, layer: str) -> bool:
    """Whether every bracket should have a label."""
    return bool(label_set(project, layer))


def choose_labelled(project: Project, labelled: bool, layer: str = "") -> None:
    """A labelled project offers every label that its rules allow, the common ones first."""
    allowed = checker_rules(project, layer).labels or frozenset(COMMON_LABELS)
    common = [label for label in COMMON_LABELS if label in allowed]
    choose_label_set(project, [*common, *sorted(allowed)] if labelled else [])


def checker_rules(project: Project, layer: str) -> Rules:
    """The project's own; failing those the built-in ones, or those of a layer in another scheme.

    Labels that were chosen for the project are always allowed. Call it once, not at each edit.
    """
    kept = project.records.get(_KIND, "rules")
    rules = _rules_of_layer(project, layer) if kept is None else Rules.from_json(kept)
    chosen = map(base_label, project.records.get(_KIND, "labels", ()))
    return replace(rules, labels=rules.labels | set(chosen)) if rules.labels else rules


def choose_rules(project: Project, rules: Rules) -> None:
    project.records.put(_KIND, "rules", rules.to_json())


def adopt_scheme(project: Project, trees: Sequence[Tree]) -> None:
    """Keep the rules of an imported treebank that is not in Penn's style, if the project has none.

    Worked out afresh each time, they would come to allow every slip that was ever marked done.
    """
    if project.records.get(_KIND, "rules") is None and _is_foreign(trees):
        choose_rules(project, rules_fitting(trees))


def requires_blind(project: Project) -> bool:
    """Whether the file is a sample that must be annotated with no suggestions."""
    return project.records.get(_KIND, "blind") is True


def require_blind(project: Project) -> None:
    project.records.put(_KIND, "blind", True)


def _rules_of_layer(project: Project, layer: str) -> Rules:
    done = project.sentences.ids(SentenceFilter(layer, "done")) if layer else []
    ids = done[:: 1 + len(done) // _GLANCE]
    analyses = project.layers.analyses(layer, ids) if ids else {}
    if _is_foreign([analyses[each.id].tree(each.sentence) for each in project.sentences.each(ids)]):
        return rules_fitting([each.tree for each in project.layers.done(layer)])
    return builtin_rules()


def _is_foreign(trees: Sequence[Tree]) -> bool:
    return rules_fitting(trees[:: 1 + len(trees) // _SAMPLE]) != builtin_rules()
