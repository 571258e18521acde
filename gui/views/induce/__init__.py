"""Induce: learn a grammar, and step through how it was learnt."""
