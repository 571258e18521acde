"""Retraining the parser behind Annotate's suggestions as gold grows."""

from bracketlab.core import fusion
from bracketlab.core.model import Progress, no_progress
from bracketlab.core.project import Project, SentenceFilter

_FEWEST_NEW_TREES = 20
_LEAST_GROWTH = 0.2


def learner_name(layer: str) -> str:
    return f"learnt from {layer}"


def is_due(project: Project, layer: str) -> bool:
    info = project.models.info(learner_name(layer))
    before = info.details.get("done", 0) if info else 0
    return _done(project, layer) - before >= max(_FEWEST_NEW_TREES, _LEAST_GROWTH * before)


def learn_from_gold(project: Project, layer: str, progress: Progress = no_progress) -> None:
    done = _done(project, layer)
    if gold := list(project.layers.done(layer, held_out=False)):
        parser = fusion.train([each.tree for each in gold], progress=progress)
        # Layers that an earlier version parsed still name this model, so it owns up to all it saw.
        earlier = project.models.info(learner_name(layer))
        seen = {each.stored.id for each in gold} | (earlier.learnt_from if earlier else set())
        project.models.save(learner_name(layer), parser.to_model(), seen, {"done": done})


def _done(project: Project, layer: str) -> int:
    return len(project.sentences.ids(SentenceFilter(layer, "done", held_out=False)))
