"""Bounds on input, far above real use, so that a wrong file is refused quickly."""

MAX_SENTENCE_TOKENS = 5_000
MAX_NESTING = 5_000
