"""All that the engine found out about a term, kept so that a review needs no corpus."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from bracketlab.core.model import Span, crosses
from bracketlab.core.terms.choosing import Verdict
from bracketlab.core.terms.counts import TermCounts
from bracketlab.core.terms.evidence import Line, Usage, usages
from bracketlab.core.terms.fit import split_fits, trigram_fits
from bracketlab.core.terms.methods import LONGEST_COUNTED, Analysis, Judge, Method
from bracketlab.core.terms.network import builtin_model
from bracketlab.core.terms.outline import Outline, Run
from bracketlab.core.terms.reasons import reasons
from bracketlab.core.terms.structure import Structure, triples
from bracketlab.core.terms.units import bare
from bracketlab.core.terms.words import Words


@dataclass(frozen=True, slots=True)
class Finding:
    words: Words
    analysis: Analysis
    reasons: tuple[str, ...]
    """For the analysis's own verdict."""
    body_parts: tuple[int, ...]
    usages: tuple[Usage, ...]
    """In the user's notes: the whole term's, then each pair's."""
    counted: Words
    """The words that `fits` are of: a term of three, or the longest run of a longer one."""
    fits: tuple[float, ...]
    """G² of models 1 to 4; for more words, of the cut before each word but the first."""
    others: dict[Method, Structure | None]
    """What each method but `best` chose; None where it had no evidence."""
    corpus_size: int

    @classmethod
    def of(cls, spelt: Words, shape: Outline, counts: TermCounts, judge: Judge) -> Finding:
        words, known = tuple(map(bare, spelt)), builtin_model().knowledge
        analysis = judge.analysis(shape)
        counted_shape = shape.for_counting(spelt)
        runs = (run.words for run in counted_shape.runs)
        counted = max(runs, key=len, default=())[-LONGEST_COUNTED:] if len(counts.corpus) else ()
        fits: tuple[float, ...] = ()
        if counted:
            table = counts.table(counted)
            fits = trigram_fits(table) if len(counted) == 3 else (*split_fits(table).values(),)
        methods = [method for method in Method if counted and method is not Method.BEST]
        verdicts = {method: judge.counted(counted_shape, method) for method in methods}
        return cls(
            words,
            analysis,
            tuple(reasons(spelt, analysis, judge, counts, known)),
            tuple(at for at, word in enumerate(words) if known.is_body_part(word)),
            tuple(usages(counts, words, lines=True)),
            counted,
            fits,
            {method: v.structure if v.has_evidence else None for method, v in verdicts.items()},
            len(counts.corpus),
        )

    @property
    def occurrences(self) -> int:
        return self.usages[0].times

    @property
    def is_in_notes(self) -> bool:
        return any(usage.times for usage in self.usages)

    @property
    def verdict(self) -> Verdict:
        return self.analysis.verdict

    def to_json(self) -> dict[str, Any]:
        shape, leanings, has_evidence = self.analysis
        return {
            "groups": sorted(shape.groups),
            "runs": [
                [*run, [round(odds[heads], 4) for heads in triples(len(run.words))]]
                for run, odds in zip(shape.runs, leanings, strict=True)
            ],
            "open_choices": shape.open_choices,
            "has_evidence": has_evidence,
            "reasons": self.reasons,
            "body_parts": self.body_parts,
            "usages": self.usages,
            "counted": self.counted,
            "fits": [round(fit, 4) for fit in self.fits],
            "others": {m: None if s is None else sorted(s) for m, s in self.others.items()},
            "corpus_size": self.corpus_size,
        }

    @classmethod
    def from_json(cls, words: Words, value: Any) -> Finding | None:
        """None if it is damaged, or an earlier version's: a finding can always be made again."""

        def spans(listed: Any) -> tuple[Span, ...]:
            found = tuple((int(start), int(end)) for start, end in listed)
            is_inside = all(0 <= start < end <= len(words) for start, end in found)
            if not is_inside or any(crosses(a, b) for a in found for b in found):
                raise ValueError(found)
            return found

        try:
            runs = [Run(spans(at), tuple(map(str, run))) for at, run, _ in value["runs"]]
            leanings = (
                dict(zip(triples(len(run.spans)), map(float, odds), strict=True))
                for run, (*_, odds) in zip(runs, value["runs"], strict=True)
            )
            groups = frozenset(spans(value["groups"]))
            shape = Outline(groups, tuple(runs), int(value["open_choices"]))
            finding = cls(
                tuple(map(bare, words)),
                Analysis(shape, tuple(leanings), bool(value["has_evidence"])),
                tuple(map(str, value["reasons"])),
                tuple(map(int, value["body_parts"])),
                tuple(
                    Usage(int(start), int(end), int(n), tuple(Line(*map(str, x)) for x in lines))
                    for start, end, n, lines in value["usages"]
                ),
                tuple(map(str, value["counted"])),
                tuple(map(float, value["fits"])),
                {
                    Method(name): None if chosen is None else frozenset(spans(chosen))
                    for name, chosen in value["others"].items()
                },
                int(value["corpus_size"]),
            )
        except (LookupError, TypeError, ValueError, AttributeError):
            return None
        size = len(finding.counted)
        is_whole = finding.usages and len(finding.fits) == (4 if size == 3 else max(0, size - 1))
        return finding if is_whole and all(len(r.spans) == len(r.words) for r in runs) else None
