"""All that the engine found out about a term, kept so that a review needs no corpus."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.evidence import Line, Usage, usages
from bracketlab.core.terms.fit import split_fits, trigram_fits
from bracketlab.core.terms.methods import Judge, Leanings, Method, Verdict, most_likely
from bracketlab.core.terms.structure import Structure, structures, triples
from bracketlab.core.terms.words import Words


@dataclass(frozen=True, slots=True)
class Finding:
    words: Words
    usages: tuple[Usage, ...]
    """The whole term's, then each pair's."""
    leanings: Leanings
    fits: tuple[float, ...]
    """G² of models 1 to 4; for a longer term, of the cut before each word but the first."""
    others: dict[Method, Structure | None]
    """What each method but `best` chose; None where it had no evidence."""
    corpus_size: int

    @classmethod
    def of(cls, words: Words, counts: TermCounts, judge: Judge) -> Finding:
        table = counts.table(words)
        verdicts = {m: judge.verdict(words, m) for m in Method if m is not Method.BEST}
        return cls(
            words,
            tuple(usages(counts, words, lines=True)),
            judge.leanings(words),
            trigram_fits(table) if len(words) == 3 else tuple(split_fits(table).values()),
            {method: v.structure if v.has_evidence else None for method, v in verdicts.items()},
            len(counts.corpus),
        )

    @property
    def occurrences(self) -> int:
        return self.usages[0].times

    @property
    def has_evidence(self) -> bool:
        return any(usage.times for usage in self.usages)

    @property
    def verdict(self) -> Verdict:
        return most_likely(len(self.words), self.leanings, self.has_evidence)

    def to_json(self) -> dict[str, Any]:
        return {
            "usages": self.usages,
            "leanings": [round(self.leanings[heads], 4) for heads in triples(len(self.words))],
            "fits": [round(fit, 4) for fit in self.fits],
            "others": {method: spans and sorted(spans) for method, spans in self.others.items()},
            "corpus_size": self.corpus_size,
        }

    @classmethod
    def from_json(cls, words: Words, value: Any) -> Finding | None:
        """None if it is damaged: a finding can always be made again."""
        try:
            finding = cls(
                words,
                tuple(
                    Usage(int(start), int(end), int(n), tuple(Line(*map(str, x)) for x in lines))
                    for start, end, n, lines in value["usages"]
                ),
                dict(zip(triples(len(words)), map(float, value["leanings"]), strict=True)),
                tuple(map(float, value["fits"])),
                {
                    Method(name): spans and frozenset((start, end) for start, end in spans)
                    for name, spans in value["others"].items()
                },
                int(value["corpus_size"]),
            )
        except (LookupError, TypeError, ValueError, AttributeError):
            return None
        is_whole = (
            len(finding.usages) == len(words)
            and len(finding.fits) == (4 if len(words) == 3 else len(words) - 1)
            and all(s is None or s in structures(len(words)) for s in finding.others.values())
        )
        return finding if is_whole else None
