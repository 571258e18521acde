"""English spelling rules for the regular forms of a stem."""

import re

ENDINGS = ("plain", "s", "ed", "en", "ing")

_SHORT_SYLLABLE = re.compile(r"(?:^|[^aeiou]|qu)[aeiou][^aeiouwxy]$")
_CONSONANT_AND_Y = re.compile(r"[^aeiou]y$")


def regular_forms(stem: str, ending: str) -> list[str]:
    """Doubling turns on stress and dialect (labeled, labelled), so both spellings are known.

    >>> regular_forms("deny", "s"), regular_forms("label", "ed"), regular_forms("die", "ing")
    (['denies'], ['labeled', 'labelled'], ['dying'])
    """
    if ending == "plain":
        return [stem]
    if ending == "s":
        if _CONSONANT_AND_Y.search(stem):
            return [f"{stem[:-1]}ies"]
        return [f"{stem}es" if stem.endswith(("s", "x", "z", "ch", "sh")) else f"{stem}s"]
    suffix = "ing" if ending == "ing" else "ed"
    if suffix == "ed" and _CONSONANT_AND_Y.search(stem):
        return [f"{stem[:-1]}ied"]
    if suffix == "ing" and stem.endswith(("ie", "ee")):
        return [f"{stem[:-2]}ying" if stem.endswith("ie") else f"{stem}ing"]
    if not _SHORT_SYLLABLE.search(stem):
        return [stem.removesuffix("e") + suffix]
    doubled = stem + stem[-1] + suffix
    one_syllable = len(re.findall("[aeiouy]+", stem)) == 1
    return [doubled] if one_syllable else [stem + suffix, doubled]
