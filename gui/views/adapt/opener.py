"""Holds the parser that Adapt shows, and loads it in a thread."""

from collections.abc import Callable
from functools import partial

from bracketlab.core.adaptation.parser import AdaptedParser, Base
from bracketlab.core.model import BracketlabError, Sentence
from bracketlab.core.project import ModelInfo, Project
from bracketlab.core.tasks.models import adapting_project as task
from bracketlab.core.tasks.models.adapting_review import review
from bracketlab.gui.services.loader import Loader


class Opener:
    def __init__(
        self,
        project: Project,
        on_opened: Callable[[], object],
        on_error: Callable[[BracketlabError], object],
    ) -> None:
        self._project, self._on_opened, self._on_error = project, on_opened, on_error
        self._loader = Loader()
        self._open: tuple[ModelInfo, Base | AdaptedParser] | None = None

    def parser(self, name: str, sentence: Sentence) -> Base | AdaptedParser | None:
        """With the project's strikes. None while it is loading: `on_opened` says when to ask again.

        It is loaded again only if the stored model has changed in more than its strikes.
        """
        info = self._project.models.info(name) or ModelInfo(name, "")
        if self._open and task.is_same(info, self._open[0]):
            loaded, parser = self._open
            if isinstance(parser, Base):
                return parser
            return task.with_strikes(parser, loaded, task.struck(self._project))
        if not self._loader.is_busy:
            self._open = None
            load = partial(self._load, name, sentence)
            self._loader.start(load, partial(self._take, info), self._on_error)
        return None

    def leave(self) -> None:
        self._loader.close()

    def _load(self, name: str, sentence: Sentence) -> Base | AdaptedParser:
        with Project(self._project.path, read_only=True) as project:
            parser = task.load_stored(project, name)
        review(parser, sentence)  # The first parse loads the rest.
        return parser

    def _take(self, info: ModelInfo, parser: Base | AdaptedParser) -> None:
        self._open = info, parser
        self._on_opened()
