"""What counts as a bracket, and when two brackets are the same."""

from dataclasses import dataclass, replace

from bracketlab.core.model.tags import PUNCTUATION_TAGS, base_label


@dataclass(frozen=True, slots=True)
class Convention:
    """The rules of a score. The defaults are EVALB's with an empty parameter file."""

    name: str
    description: str = ""
    labelled: bool = True
    deleted: frozenset[str] = frozenset()
    """Words with these tags are left out, and so are brackets with these labels."""
    equal_labels: frozenset[tuple[str, str]] = frozenset()
    """Pairs in both orders. As in EVALB, equality does not carry over from pair to pair."""
    equal_words: frozenset[tuple[str, str]] = frozenset()
    renamed: tuple[tuple[str, str], ...] = ()
    """Labels that are counted, and reported, as another."""
    by_gold_tags: bool = False
    """Gold decides which words are left out, so a wrong tag never costs a whole sentence."""
    counts_wrapper: bool = True
    counts_trivial: bool = True
    """Whether one-word and whole-sentence brackets count, and a span more than once."""
    quote_tags: frozenset[str] = frozenset()
    """EVALB's QUOTE_LABEL: a quotation mark that only one side would leave out counts on both."""
    not_in_length: frozenset[str] = frozenset()
    """Tags of the words that do not add to a sentence's length."""
    cutoff: int = 40
    """Reports give a second summary, of the sentences up to this length."""

    def same_label(self, first: str, second: str) -> bool:
        return first == second or (first, second) in self.equal_labels

    def counted_label(self, label: str) -> str | None:
        """The label as it is scored; None if its brackets are left out."""
        base = base_label(label)
        if self.counts_trivial and any(self.same_label(base, gone) for gone in self.deleted):
            return None
        return dict(self.renamed).get(base, base)


def both_ways(*pairs: tuple[str, str]) -> frozenset[tuple[str, str]]:
    return frozenset(pairs) | {(second, first) for first, second in pairs}


LABELLED = Convention(
    "labelled",
    "EVALB's usual rules (COLLINS.prm): span and label must match; commas, stops, colons and "
    "quotes are left out, by the gold tags.",
    deleted=frozenset({"TOP", "ROOT", ",", ":", "``", "''", "."}),
    equal_labels=both_ways(("ADVP", "PRT")),
    renamed=tuple((label, "FRAG") for label in ("TITLE", "HEADING", "CAPTION", "CIT")),
    by_gold_tags=True,
    counts_wrapper=False,
)

UNLABELLED = replace(
    LABELLED,
    name="unlabelled",
    description="Kate's convention: distinct spans, without punctuation, one-word brackets and "
    "whole sentences.",
    labelled=False,
    deleted=PUNCTUATION_TAGS,
    counts_trivial=False,
    not_in_length=PUNCTUATION_TAGS,
)
