"""One module a format. In all of them, users' text stays text."""
