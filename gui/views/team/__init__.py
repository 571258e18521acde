"""Team work: samples for colleagues, merging, agreement and adjudication."""
