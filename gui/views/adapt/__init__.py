"""Adapt: teach a parser the words of these notes, and check whom they borrow from."""
