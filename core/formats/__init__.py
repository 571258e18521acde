"""Reading and writing files: `sources` for documents, `treebanks` for trees, `tables` for lists."""

from typing import TYPE_CHECKING

from bracketlab.core.model.lazy import lazy_names

if TYPE_CHECKING:
    from bracketlab.core.formats.account import LeftOutWarning, ReadingReport
    from bracketlab.core.formats.decoding import EncodingError, read_text
    from bracketlab.core.formats.model_file import ModelFile
    from bracketlab.core.formats.penn import parse_trees, to_bare, to_penn
    from bracketlab.core.formats.sources import UnclearColumnError, read_sources
    from bracketlab.core.formats.tables import read_table
    from bracketlab.core.formats.treebanks import read_treebank, tree_writer
    from bracketlab.core.formats.writers.markup import write_xml
    from bracketlab.core.formats.writers.tables import write_table

__all__ = [
    "EncodingError",
    "LeftOutWarning",
    "ModelFile",
    "ReadingReport",
    "UnclearColumnError",
    "parse_trees",
    "read_sources",
    "read_table",
    "read_text",
    "read_treebank",
    "to_bare",
    "to_penn",
    "tree_writer",
    "write_table",
    "write_xml",
]

__getattr__ = lazy_names(
    __name__,
    {
        "EncodingError": "decoding",
        "LeftOutWarning": "account",
        "ModelFile": "model_file",
        "ReadingReport": "account",
        "UnclearColumnError": "sources",
        "parse_trees": "penn",
        "read_sources": "sources",
        "read_table": "tables",
        "read_text": "decoding",
        "read_treebank": "treebanks",
        "to_bare": "penn",
        "to_penn": "penn",
        "tree_writer": "treebanks",
        "write_table": "writers.tables",
        "write_xml": "writers.markup",
    },
)
