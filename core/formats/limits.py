"""Bounds on files, far above real use, so that a wrong one is refused before it fills memory."""

MAX_FILE_BYTES = 8 * 1024**3
MAX_BYTES_IN_MEMORY = 512 * 1024**2
"""For what is read whole: trees, a pipe, and a DOCX, XLSX or gzip file once unpacked."""
MAX_DOCUMENT_CHARACTERS = 50_000_000
MAX_XML_DEPTH = 200


def megabytes(size: int) -> str:
    return f"{size / 1024**2:,.0f} MB"
