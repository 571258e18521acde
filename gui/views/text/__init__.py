"""The Text view: a note with its mark-up, how that came about, and ways to correct it."""
