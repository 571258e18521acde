"""Small files of every format that is read, as bytes."""

import io
import zipfile

import openpyxl

PUBMED = """<?xml version="1.0" ?>
<!DOCTYPE PubmedArticleSet SYSTEM "absent.dtd">
<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>11</PMID><Article>
<Journal><Title>Some Journal</Title></Journal>
<ArticleTitle>Gout <i>in vitro</i>.</ArticleTitle>
<Abstract><AbstractText Label="AIM">We measured
   urate.</AbstractText><AbstractText>It rose (P &lt; 0.05).</AbstractText></Abstract>
</Article></MedlineCitation></PubmedArticle>
<PubmedArticle><MedlineCitation><PMID>12</PMID>
<Article><ArticleTitle>A title alone.</ArticleTitle></Article></MedlineCitation></PubmedArticle>
</PubmedArticleSet>
"""
MEDLINE = """
PMID- 11
TI  - Gout in
      vitro.
AB  - We measured
      urate.
MH  - Humans

PMID- 12
TI  - A title alone.
"""
OHSUMED = ".I 1\n.U\n11\n.T\nGout in vitro.\n.W\nWe measured urate.\n.I 2\n.T\nA title alone.\n"
MARKUP = """<BRACKETLAB version="1"><RECORD name="a"><TEXT><SENTENCE id="s" section="SKIN">\
<W id="w1" P="DT">No</W> <W id="w2" P="NNS" LM="rash">rashes</W></SENTENCE></TEXT><STANDOFF>
<CONCEPT from="w2" to="w2" type="sign_or_symptom"/>
<TREE sentence="s"><BRACKET from="w1" to="w2" label="NP"/></TREE>
</STANDOFF></RECORD></BRACKETLAB>"""


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def archive(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in parts.items():
            packed.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def word_document(body):
    xml = f'<w:document xmlns:w="urn:w" xmlns:mc="urn:mc"><w:body>{body}</w:body></w:document>'
    return archive({"word/document.xml": xml})


SAMPLES = {
    "note.txt": "No rash.\r\nMild edema, 38 °C, 发热.".encode(),
    "wide.txt": "No rash.\r\nMild edema.".encode("utf-16"),
    "gbk.txt": "患者发热三天，无咳嗽。".encode("gbk"),
    "notes.csv": b'Export\n\nid;text\n1;"No rash;\n""mild"" edema."\n2;She denies pain.\n',
    "notes.tsv": b"id\ttext\n1\tNo rash.\n2\tShe denies pain.\n",
    "notes.jsonl": b'{"id": 1, "text": "No rash."}\n{"id": 2, "text": "Mild \\u00e9dema."}\n',
    "notes.xlsx": workbook(notes=[["id", "text"], [1, "No rash."]]),
    "note.docx": word_document("<w:p><w:r><w:t>No rash.</w:t></w:r></w:p>"),
    "pubmed.xml": PUBMED.encode(),
    "cited.nbib": MEDLINE.encode(),
    "cited.ohsumed": OHSUMED.encode(),
    "markup.xml": MARKUP.encode(),
    "gold.mrg": b"( (S (NP (-NONE- *)) (VP (VBZ denies) (NN pain))))\n(())\n(ROOT (NP (NN a)))\n",
    "bare.txt": b"((left knee) pain)\n(no (new rash))\n",
    "trees.jsonl": b'{"tree": "(NP (NN a))"}\n{"words": ["a", "b"], "brackets": [[0, 2, "NP"]]}\n',
    "tagged.txt": b"No_DT rash_NN ._.\nShe_PRP denies_VBZ pain_NN\n",
}
