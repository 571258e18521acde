"""The built-in models, each under a name that never changes its meaning.

A user's model that leans on a built-in one stores that name. So a better model ships beside the
earlier ones under a new name, and users' models go on giving the trees that they gave.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from threading import Lock
from typing import Generic, TypeVar

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.model import InputError
from bracketlab.resources import resource_path

Model = TypeVar("Model")


def shipped_path(name: str) -> Path:
    return resource_path("models", f"{name}.model")


@dataclass(eq=False)
class ShippedModels(Generic[Model]):
    loaders: dict[str, Callable[[ModelFile], Model]]
    """By name; the file is `resources/models/NAME.model`."""
    current: str
    """The one that new work starts from."""
    _loaded: dict[str, Model] = field(default_factory=dict)
    _lock: Lock = field(default_factory=Lock)

    def load(self, name: str, wanted_by: str = "model") -> Model:
        """Loaded once, and shared."""
        self.check(name, wanted_by)
        with self._lock:
            if name not in self._loaded:
                self._loaded[name] = self.loaders[name](ModelFile.load(shipped_path(name)))
            return self._loaded[name]

    def check(self, name: str, wanted_by: str) -> None:
        if name not in self.loaders:
            cause = f'needs the built-in model "{name}", which this Bracketlab lacks.'
            raise InputError(wanted_by, f"{cause} Install a newer Bracketlab.")

    def name_of(self, model: object) -> str | None:
        """None unless this very object came from `load`."""
        return next((name for name, own in list(self._loaded.items()) if own is model), None)
