"""EVALB's parameter files."""

from collections import defaultdict
from pathlib import PurePath

from bracketlab.core.model import InputError
from bracketlab.core.scoring.conventions import Convention, both_ways

_NUMBERS = ("LABELED", "CUTOFF_LEN", "DEBUG", "MAX_ERROR")
_VALUES_TAKEN = {
    **dict.fromkeys([*_NUMBERS, "DELETE_LABEL", "DELETE_LABEL_FOR_LENGTH", "QUOTE_LABEL"], 1),
    **dict.fromkeys(["EQ_LABEL", "EQ_WORD"], 2),
}


def parse_parameters(text: str, source: str = "parameters") -> Convention:
    """DEBUG and MAX_ERROR are read and have no effect: scoring never stops early."""
    settings: dict[str, list[list[str]]] = defaultdict(list)
    for number, line in enumerate(text.rstrip("\x1a").splitlines(), start=1):
        keyword, *values = line.split() or ["#"]
        if keyword.startswith("#"):
            continue
        if keyword not in _VALUES_TAKEN:
            cause = f"not an EVALB setting; those are {', '.join(sorted(_VALUES_TAKEN))}."
            raise InputError(source, cause, number)
        taken = _VALUES_TAKEN[keyword]
        if len(values) < taken or (values[taken:] and not values[taken].startswith("#")):
            cause = f"{keyword} takes {'one value' if taken == 1 else 'two values'} a line."
            raise InputError(source, cause, number)
        if keyword in _NUMBERS and not values[0].removeprefix("-").isdecimal():
            raise InputError(source, f'{keyword} takes a whole number, not "{values[0]}".', number)
        settings[keyword].append(values)

    def number_of(keyword: str, default: int) -> int:
        return int(settings[keyword][-1][0]) if settings[keyword] else default

    def labels(keyword: str) -> frozenset[str]:
        return frozenset(values[0] for values in settings[keyword])

    def pairs(keyword: str) -> frozenset[tuple[str, str]]:
        return both_ways(*((values[0], values[1]) for values in settings[keyword]))

    labelled = number_of("LABELED", 1) != 0
    return Convention(
        "labelled" if labelled else "unlabelled",
        f"EVALB's rules, with the parameters in {PurePath(source).name}.",
        labelled=labelled,
        deleted=labels("DELETE_LABEL"),
        equal_labels=pairs("EQ_LABEL"),
        equal_words=pairs("EQ_WORD"),
        quote_tags=labels("QUOTE_LABEL"),
        not_in_length=labels("DELETE_LABEL_FOR_LENGTH"),
        cutoff=number_of("CUTOFF_LEN", 40),
    )
