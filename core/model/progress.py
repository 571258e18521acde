"""How long work reports its progress."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeAlias, TypeVar

Item = TypeVar("Item")

Progress: TypeAlias = Callable[[str, float | None], None]
"""Takes what is being done (never note text) and the share finished, or None if unknown."""


def no_progress(message: str, share: float | None) -> None:
    """The default for callers who do not watch."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Report one stage's 0 to 1 as `start` to `end` of the whole job."""

    def report(message: str, share: float | None) -> None:
        progress(message, None if share is None else start + share * (end - start))

    return report


def tracked(items: Collection[Item], message: str, progress: Progress) -> Iterator[Item]:
    """Yield the items, reporting about a hundred times on the way."""
    stride = max(1, len(items) // 100)
    for position, item in enumerate(items):
        if position % stride == 0:
            progress(message, position / len(items))
        yield item
