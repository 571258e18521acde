"""FHIR, as JSON, NDJSON or XML: DocumentReference, DiagnosticReport, Composition and Binary."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element, tostring

from bracketlab.core.formats.decoding import InputFile
from bracketlab.core.formats.escapes import whole_characters
from bracketlab.core.formats.readers import json_lines, safe_xml
from bracketlab.core.formats.readers.cells import note_in
from bracketlab.core.formats.readers.embedded import encoded_text
from bracketlab.core.formats.readers.formatted.flow import UNFOLLOWED_LINK
from bracketlab.core.formats.readers.formatted.html import html_text
from bracketlab.core.formats.readers.hospital import identifiers
from bracketlab.core.formats.readers.hospital.cda import section_text
from bracketlab.core.model import Document

_Node: TypeAlias = dict[str, Any]

_TYPE = re.compile(r'(?<!\\)"resourceType"\s*:\s*"[A-Z][A-Za-z]+"')
_NAMESPACE = re.compile(r"""xmlns(:\w+)?=["']http://hl7\.org/fhir["']""")
_PREFERRED = ("text/plain", "html", "rtf", "wordprocessingml", "xml", "pdf")
"""Among renderings of one document, the plainest is the surest to be read rightly."""
_LABELLED = re.compile(rf"{identifiers.LABEL.pattern}[:\t]|.*\b(MRN|DOB)\b", re.IGNORECASE)


def is_fhir(file: InputFile) -> bool:
    if safe_xml.root_name(file.head):
        return bool(_NAMESPACE.search(file.head, 0, 4_000))
    if not json_lines.is_json(file):
        return False
    if _TYPE.search(file.head):
        return True
    # With keys in the order of the alphabet, a long attachment comes before the type.
    may_be = '"attachment"' in file.head or '"presentedForm"' in file.head
    return may_be and any("resourceType" in found for _, found in islice(_values(file), 1))


def read_fhir(file: InputFile) -> Iterator[Document]:
    for line, value in _values(file):
        resources = list(_resources(value))
        notes = _Notes(file, resources)
        for number, (_, resource) in enumerate(resources, start=1):
            place = f"line {line}" if line and len(resources) == 1 else f"resource {number}"
            if text := notes.text(resource, place):
                yield Document(_name(resource), text)
        if not resources and value.get("resourceType") != "Bundle":
            file.account.left_out("record", "with no FHIR resource", f"line {line or 1}")


def _values(file: InputFile) -> Iterator[tuple[int | None, _Node]]:
    if safe_xml.root_name(file.head):
        return ((None, _from_xml(element)) for element in safe_xml.outermost(file))
    return json_lines.records(file)


def _from_xml(element: Element) -> Any:
    """The same shape as in JSON, except that every child is in a list."""
    name = safe_xml.local_name(element)
    if name == "div":
        for inner in element.iter():
            inner.tag = safe_xml.local_name(inner)
        return tostring(element, encoding="unicode")
    if "value" in element.attrib:
        return element.attrib["value"]
    if len(element) == 1 and safe_xml.local_name(element[0])[:1].isupper():
        return _from_xml(element[0])
    node: _Node = {"resourceType": name} if name[:1].isupper() else {}
    for child in element:
        node.setdefault(safe_xml.local_name(child), []).append(_from_xml(child))
    return node


def _each(node: _Node, key: str) -> list[_Node]:
    value = node.get(key)
    values = value if isinstance(value, list) else [value]
    return [found for found in values if isinstance(found, dict)]


def _string(node: _Node, key: str) -> str:
    value = node.get(key)
    value = value[0] if isinstance(value, list) and value else value
    return whole_characters(value) if isinstance(value, str) else ""


def _resources(node: _Node, address: str = "") -> Iterator[tuple[str, _Node]]:
    """Every resource with its address, out of Bundles and whatever else wraps them."""
    kind = _string(node, "resourceType")
    if kind and kind != "Bundle":
        yield address, node
        return
    for key in ["entry"] if kind else node:
        for inner in _each(node, key):
            yield from _resources(inner, _string(node, "fullUrl"))


def _name(resource: _Node) -> str:
    """The resource's own id, unless it is made from the patient's."""
    name = _string(resource, "id")
    for subject in _each(resource, "subject"):
        known = [_string(subject, "reference").split("/")[-1].split(":")[-1]]
        known += [_string(found, "value") for found in _each(subject, "identifier")]
        if any(len(patient) > 3 and patient in name for patient in known):
            return ""
    return name


def _attachments(resource: _Node) -> list[_Node]:
    contents = _each(resource, "content")
    found = [attachment for content in contents for attachment in _each(content, "attachment")]
    return found + _each(resource, "presentedForm")


def _rank(attachment: _Node) -> int:
    media_type = _string(attachment, "contentType").lower()
    return next((at for at, name in enumerate(_PREFERRED) if name in media_type), len(_PREFERRED))


class _Notes:
    def __init__(self, file: InputFile, resources: list[tuple[str, _Node]]) -> None:
        self._file = file
        self._binaries = {
            key: resource
            for address, resource in resources
            if _string(resource, "resourceType") == "Binary"
            for key in (address, f"Binary/{_string(resource, 'id')}")
            if key
        }
        self._attached = {
            id(binary)
            for _, resource in resources
            for attachment in _attachments(resource)
            if (binary := self._binary(resource, _string(attachment, "url")))
        }

    def text(self, resource: _Node, place: str) -> str:
        account, kind = self._file.account, _string(resource, "resourceType")
        if kind not in ("DocumentReference", "DiagnosticReport", "Composition", "Binary"):
            account.left_out("resource", "of a kind that is no note", kind[:40])
            return ""
        if "entered-in-error" in (_string(resource, "status"), _string(resource, "docStatus")):
            account.left_out("resource", "marked as entered in error", place)
            return ""
        if kind == "Binary":
            return "" if id(resource) in self._attached else self._decoded(resource, place)
        text = self._attached_text(resource, place)
        if kind == "Composition":
            text = "\n\n".join(filter(None, self._sections(resource, resource, place)))
        elif kind == "DiagnosticReport":
            text = text or self._narrative(resource, resource, place)
            stated = _string(resource, "conclusion")
            conclusion = (stated and note_in(self._file, stated, place)) or ""
            if "".join(conclusion.split()) not in "".join(text.split()):
                text = f"{text}\n\n{conclusion}" if text else conclusion
        account.left_out("resource", "with no text", place, count=not text.strip())
        return text

    def _binary(self, resource: _Node, url: str) -> _Node | None:
        """What a link leads to, if that is in this same file."""
        for inner in _each(resource, "contained"):
            if url == f"#{_string(inner, 'id')}":
                return inner
        return self._binaries.get(url) or self._binaries.get("/".join(url.split("/")[-2:]))

    def _attached_text(self, resource: _Node, place: str) -> str:
        """Attachments of one type are parts of the document; other types are renderings of it."""
        texts: list[str] = []
        read_rank = None
        for attachment in sorted(_attachments(resource), key=_rank):
            if read_rank not in (None, _rank(attachment)):
                self._file.account.left_out("attachment", "in a second format", place)
                continue
            url = _string(attachment, "url")
            holder = attachment if _string(attachment, "data") else self._binary(resource, url)
            if holder is None:
                self._file.account.left_out(*UNFOLLOWED_LINK, place, count=bool(url))
            elif (text := self._decoded(holder, place)) and text not in texts:
                texts.append(text)
                read_rank = _rank(attachment)
        return "\n\n".join(texts)

    def _decoded(self, holder: _Node, place: str) -> str:
        data = _string(holder, "data") or _string(holder, "content")  # Its name before R4.
        return encoded_text(self._file, data, place, _string(holder, "contentType"))

    def _sections(self, resource: _Node, node: _Node, place: str) -> Iterator[str]:
        for section in _each(node, "section"):
            yield section_text(_string(section, "title"), self._narrative(resource, section, place))
            yield from self._sections(resource, section, place)

    def _narrative(self, resource: _Node, node: _Node, place: str) -> str:
        """Servers make a narrative from all of a resource, so lines of its header are dropped."""
        divs = [_string(text, "div") for text in _each(node, "text")]
        text = "\n\n".join(html_text(self._file, div) for div in divs)
        if text.startswith("Generated Narrative"):
            self._file.account.left_out("narrative", "made of coded data", place)
            return ""
        shown = filter(None, (_string(it, "display").strip() for it in _each(resource, "subject")))
        # Whole words in Latin letters: "Ann" is not in "planned". Chinese has no spaces to go by.
        names = [re.compile(rf"(?i)(?<![a-z]){re.escape(name)}(?![a-z])") for name in shown]
        lines = text.split("\n")
        kept = [
            line
            for line in lines
            if not _LABELLED.match(line) and not any(name.search(line) for name in names)
        ]
        self._file.account.left_out("line", "naming the patient", place, len(lines) - len(kept))
        return re.sub(r"\n{3,}", "\n\n", "\n".join(kept)).strip()
