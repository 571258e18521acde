"""XML, a record at a time. Nothing is fetched, and no declared entity is expanded."""

import re
from collections.abc import Container, Iterator
from typing import IO
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.limits import MAX_XML_DEPTH

_FIRST_ELEMENT = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)", re.DOTALL)


def root_name(head: str) -> str:
    """The name of the first element, or "" if the text does not begin as XML."""
    if not head.lstrip().startswith("<"):
        return ""
    return next((found[1] for found in _FIRST_ELEMENT.finditer(head) if found[1]), "")


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def records(file: InputFile, names: Container[str]) -> Iterator[Element]:
    with file.open_text() as stream:
        stream.read(len(file.head) - len(file.head.lstrip()))  # XML allows no space up front.
        yield from elements(stream, names, file)


def elements(
    stream: IO[str] | IO[bytes], names: Container[str], file: InputFile
) -> Iterator[Element]:
    """Each element of these names, whole; it is dropped when the next is asked for."""
    path: list[Element] = []
    try:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                path.append(element)
                if len(path) > MAX_XML_DEPTH:
                    raise file.error(f"XML is nested over {MAX_XML_DEPTH} deep (the limit).")
                continue
            path.pop()
            if local_name(element) in names:
                yield element
                if path:
                    path[-1].remove(element)
    except DefusedXmlException as error:
        cause = "declares XML entities, which are never expanded; write their text in their place."
        raise file.error(cause) from error
    except ParseError as error:
        cause = f"XML is damaged or cut short ({ErrorString(error.code)})."
        raise file.error(cause, error.position[0]) from error
