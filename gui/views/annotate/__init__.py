"""Annotate: the bracket editor."""
