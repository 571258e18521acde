"""An e-mail or a web archive (.mht): its body, and nothing of its header."""

import re
from collections.abc import Iterator

from bracketlab.core.formats.charsets import marked_encoding
from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.readers.embedded import attachment_text
from bracketlab.core.model import Document

_HEADER = re.compile(rb"(?:[\w-]+:.*(?:\n|\Z)|[ \t].*\n)+")
_TECHNICAL_FIELD = re.compile(rb"(?im)^(mime-version|message-id|content-type):")


def is_mime(file: InputFile) -> bool:
    """A letter may begin with "From:" and "To:", so only the fields that programs write count."""
    header = _HEADER.match(file.head.encode() if _was_saved_again(file) else file.first_bytes())
    return bool(header and (file.suffix == ".eml" or _TECHNICAL_FIELD.search(header[0])))


def read_mime(file: InputFile) -> Iterator[Document]:
    from email import message_from_bytes, policy

    is_unicode = _was_saved_again(file)
    source = file.text().encode() if is_unicode else file.content()
    try:
        message = message_from_bytes(source, policy=policy.default)
        body = message.get_body(("plain", "html"))
        attached = sum(1 for _ in message.iter_attachments())
    except (RecursionError, ValueError, IndexError, AttributeError) as error:
        raise file.error("is an e-mail or web archive that is damaged.") from error
    file.account.left_out("field", "of an e-mail's header", count=len(message))
    file.account.left_out("attachment", "of an e-mail, to be saved and read apart", count=attached)
    if body is not None and isinstance(content := body.get_payload(decode=True), bytes):
        media_type = str(body["content-type"] or "")
        if is_unicode and not str(body.get_payload()).isascii():
            # Letters that were not escaped are no longer in the charset that the header names.
            media_type = f"{body.get_content_type()}; charset=utf-8"
        yield Document("", attachment_text(file, content, "body", media_type))


def _was_saved_again(file: InputFile) -> bool:
    """By an editor, as UTF-16 or with a byte-order mark: no mail program writes either."""
    return marked_encoding(file.first_bytes()) is not None
