"""The Terms view: a clinician decides, one term at a time, which words belong together."""
