"""Users' text stays text in pictures, LaTeX and reports."""

import io
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.formats.writers.html import Report
from bracketlab.core.formats.writers.latex import to_forest, write_latex
from bracketlab.core.formats.writers.line_chart import line_chart
from bracketlab.core.formats.writers.svg import to_svg
from bracketlab.core.model import Bracket, Tree
from support.strategies import trees

MARKUP = '<script>alert("a")</script>&amp;'
MARKED_TREE = Tree((MARKUP,), (MARKUP,), (Bracket(0, 1, MARKUP),))


def drawn(svg, name="text"):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{name}")


def test_svg_shows_mark_up_as_text():
    assert [text.text for text in drawn(to_svg(MARKED_TREE))] == [MARKUP] * 3
    assert drawn(to_svg(Tree(("a\x07b",), ("",))))[0].text == "a b"


def test_chinese_words_have_room_and_are_centred_under_their_tags():
    (tree,) = parse_trees("(IP (NN 冠状动脉粥样硬化) (VV 加重))")
    svg = to_svg(tree)
    x = {text.text: float(text.get("x")) for text in drawn(svg)}
    em = float(ElementTree.fromstring(svg).get("font-size"))
    assert (x["冠状动脉粥样硬化"], x["加重"]) == (x["NN"], x["VV"])
    assert x["NN"] > 4 * em
    assert x["VV"] - x["NN"] > 5 * em


def test_several_trees_make_one_drawing():
    svg = to_svg(*parse_trees("(no fever)\n(())\n((left knee) pain)"))
    assert [text.text for text in drawn(svg)][:4] == ["no", "fever", "(no parse)", "left"]
    assert len(drawn(svg, "circle")) == 3


def test_forest_has_the_tree_s_shape():
    (tree,) = parse_trees("( (NP (DT no) (NN 5%,a=[b])) β--\\x )")
    assert " ".join(to_forest(tree).split()) == (
        r"\begin{forest} [, coordinate [{NP} [{DT} [{no}, tier=words]]"
        r" [{NN} [{5\%,a=[b]}, tier=words]]]"
        r" [{\ensuremath{\beta}-{}-\textbackslash{}x}, tier=words]] \end{forest}"
    )


def test_exponents_indices_and_fractions_need_no_special_font():
    (tree,) = parse_trees("(X (CD 10⁻⁹) (NN O₂) (CD ⅓) (CD Ⅳ))")
    latex = to_forest(tree)
    assert latex.isascii()
    assert r"{10\textsuperscript{\ensuremath{-}}\textsuperscript{9}}" in latex
    assert r"{O\textsubscript{2}}" in latex and "{IV}" in latex
    assert r"{\textsuperscript{1}/\textsubscript{3}}" in latex


TEX = st.text("\\{}$&#^_~%[],=a\n", min_size=1, max_size=6)


@given(trees(TEX, TEX, TEX, max_length=3))
def test_no_character_keeps_its_meaning_in_tex(tree):
    body = to_forest(tree).removeprefix(r"\begin{forest}").removesuffix("\\end{forest}\n")
    body = re.sub(r"\\[#$%&_]|\\text[a-z]+\{\}|(?<=,)\{\}", "", body)
    assert not set(body) & set("\\$&#^_~%")
    structure = re.sub(r"\{[^{}]*\}|, tier=words|, coordinate|\s", "", body)
    assert set(structure) == {"[", "]"}
    assert structure.count("[") == structure.count("]")


def test_only_chinese_trees_need_a_chinese_package():
    for word, needed in [("fever", False), ("发热", True)]:
        write_latex([Tree((word,), ("NN",))], stream := io.StringIO())
        assert ("ctex" in stream.getvalue()) == needed


def test_a_chart_s_line_breaks_at_a_missing_value():
    svg = line_chart(["a", "b", "c", "d"], {"model": [100, 0, None, 50]})
    routes = [path.get("d") for path in drawn(svg, "path") if path.get("fill") == "none"]
    assert routes[:2] == ["M109.0 16.0L239.0 256.0", "M499.0 136.0"]


def test_a_report_shows_mark_up_as_text_and_loads_nothing(tmp_path):
    report = Report(MARKUP)
    for add in (report.heading, report.paragraph, report.warning):
        add(MARKUP)
    report.table([MARKUP, "F1", "n"], [[MARKUP, 87.756, 1200], ["发热", None, 0]])
    report.tree(MARKED_TREE, MARKUP)
    report.chart(MARKUP, [MARKUP], {MARKUP: [50]})
    report.save(tmp_path / "report.html")

    names, shown = set(), []
    page = HTMLParser()
    page.handle_starttag = lambda tag, attributes: names.update([tag, *dict(attributes)])
    page.handle_data = lambda text: shown.append(text.strip())
    page.feed((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert names.isdisjoint({"script", "link", "src", "href"})
    assert shown.count(MARKUP) == 15
    assert {"87.76", "1,200", "–", "发热"} <= set(shown)
