"""The demo project: invented discharge summaries, some sentences with model-labelled brackets."""

from pathlib import Path

from bracketlab.core.formats.files import replacing
from bracketlab.core.model import Progress, no_progress
from bracketlab.core.model.folders import home_folder
from bracketlab.core.project import SUFFIX, Project
from bracketlab.resources import resource_path

DEMO_GOLD = "model-labelled gold"


def demo_path() -> Path:
    return home_folder() / f"Demo{SUFFIX}"


def create_demo(path: Path, progress: Progress = no_progress) -> Path:
    from bracketlab.core.tasks.importing import import_inputs

    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft, Project.create(draft) as project:
        for source in ("notes", "model-labelled.mrg"):
            imported = import_inputs(
                project, [resource_path("demo", source)], DEMO_GOLD, progress=progress
            )
            if imported.problems:
                raise imported.problems[0]
    return path


def analyse_demo(project: Project, progress: Progress = no_progress) -> None:
    raise NotImplementedError
