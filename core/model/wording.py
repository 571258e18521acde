"""Small pieces of messages."""


def counted(count: int, noun: str) -> str:
    """For nouns that take a plain "s".

    >>> counted(1, "tree"), counted(2500, "tree")
    ('1 tree', '2,500 trees')
    """
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
