import io
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats import read_sources, write_xml
from bracketlab.core.model import Document, InputError, Mark, Sentence, Token
from support.files import MARKUP
from support.strategies import trees

AWKWARD = ["<b>", "&amp;", '"', "]]>", "_x000C_", "_x0041", "\x07", "🤒", "发热", "a b", "no"]
WORDS = st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=2).map("".join)
GAPS = st.text(" \t\r\n\x0c\x85\u2028-", max_size=3)


@st.composite
def documents(draw):
    text = draw(GAPS)
    sentences, analyses = [], []
    for tree in draw(st.lists(trees(WORDS, max_length=4), min_size=1, max_size=3)):
        tokens = []
        for word in tree.words:
            source = draw(st.sampled_from([word, "typed"]))
            tag, lemma, rich_tag = draw(st.sampled_from([("", "", ""), ("NN", word, "NN/JJ")]))
            end = len(text) + len(source)
            tokens.append(Token(word, len(text), end, tag, lemma, rich_tag, draw(st.booleans())))
            text += source + draw(GAPS)
        marks = (Mark(0, len(tokens), draw(WORDS)),)
        sentences.append(Sentence(tuple(tokens), draw(GAPS), marks, marks * 2))
        analyses.append(tree if not analyses or draw(st.booleans()) else None)
    return Document(draw(WORDS), text, tuple(sentences), tuple(analyses))


def as_xml(*found):
    stream = io.StringIO()
    write_xml(found, stream)
    return stream.getvalue()


@given(documents())
def test_all_mark_up_reads_back_the_same(saved, document):
    assert list(read_sources([saved(as_xml(document))])) == [document]


def test_words_are_in_line_and_spans_stand_off(saved):
    record = ElementTree.fromstring(as_xml(*read_sources([saved(MARKUP)]))).find("RECORD")
    words = {word.get("id"): word for word in record.iterfind("TEXT/SENTENCE/W")}
    bracket = record.find("STANDOFF/TREE/BRACKET")
    last = words[bracket.get("to")]
    assert "".join(record.find("TEXT").itertext()) == "No rashes"
    assert (last.text, last.get("P"), last.get("LM")) == ("rashes", "NNS", "rash")


def test_each_record_is_written_before_the_next_is_made():
    stream = io.StringIO()

    def notes():
        yield Document("first", "No rash.")
        yield Document("second", f"{stream.getvalue().count('</RECORD>')} written")

    write_xml(notes(), stream)
    assert "1 written" in stream.getvalue()


def test_records_of_other_tools_are_read(saved):
    content = """<RECORD><ID>395</ID><MESH>Adult</MESH>
        <TITLE><SENTENCE><W P='NN'>Gout</W></SENTENCE></TITLE>
        <ABSTRACT><SENTENCE><W P='NN'>Urate</W> <W LM='rise'>rose</W></SENTENCE></ABSTRACT>
        </RECORD>"""
    (document,) = read_sources([saved(content)])
    assert (document.name, document.text) == ("395", "Gout\n\nUrate rose")
    assert document.sentences[1].tokens[1] == Token("rose", 12, 16, lemma="rise")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('version="1"', 'version="2"', "format version 2.*update Bracketlab"),
        ('from="w1"', 'from="w9"', 'record 1, a BRACKET points at "w9"'),
        ('from="w1" to="w2"', 'from="w2" to="w1"', "must run forwards"),
        ('id="w1"', 'id="w2"', "two words have the id"),
        ('sentence="s"', 'sentence="t"', "SENTENCE of its own"),
        (">No<", "><", "a W is empty"),
        ("<TREE", '<CONCEPT from="w1" to="w2" type="a"/><TREE', "overlap"),
    ],
)
def test_faulty_mark_up_is_named(texts, old, new, message):
    with pytest.raises(InputError, match=message):
        texts(MARKUP.replace(old, new))
