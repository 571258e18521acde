"""One module a format. `formats.sources` picks among them."""
