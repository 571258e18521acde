"""Whole jobs that join the engines and the project. The window and the commands both run these."""

from typing import TYPE_CHECKING

from bracketlab.core.model.lazy import lazy_names

if TYPE_CHECKING:
    from bracketlab.core.tasks.corpus.exporting import export_layer
    from bracketlab.core.tasks.corpus.importing import import_inputs
    from bracketlab.core.tasks.corpus.parsing import parse_into_layer
    from bracketlab.core.tasks.inputs import read_documents
    from bracketlab.core.tasks.models.parsers import load_parser
    from bracketlab.core.tasks.team.agreement import agreement
    from bracketlab.core.tasks.team.merge import merge

__all__ = [
    "agreement",
    "export_layer",
    "import_inputs",
    "load_parser",
    "merge",
    "parse_into_layer",
    "read_documents",
]

__getattr__ = lazy_names(
    __name__,
    {
        "agreement": "team.agreement",
        "export_layer": "corpus.exporting",
        "import_inputs": "corpus.importing",
        "load_parser": "models.parsers",
        "merge": "team.merge",
        "parse_into_layer": "corpus.parsing",
        "read_documents": "inputs",
    },
)
