"""Compare: any layer scored against another, from the corpus down to one bracket."""
