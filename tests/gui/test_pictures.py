import re
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from bracketlab.core.formats.penn import parse_trees
from bracketlab.core.formats.writers.svg import to_svg
from bracketlab.core.model import InputError, Tree
from bracketlab.gui.pictures import save_picture

pytestmark = pytest.mark.usefixtures("qapp")

TREES = parse_trees("(IP (NN 冠状动脉粥样硬化) (VV 加重))\n(NP (NN WWWW) (NN <b>))")


@pytest.mark.parametrize("tree", TREES)
def test_each_word_is_painted_whole_and_centred_under_its_tag(tmp_path, tree):
    save_picture(path := tmp_path / "树.png", [tree])
    image = QImage(str(path))
    drawing = ElementTree.fromstring(to_svg(tree))
    scale = image.width() / float(drawing.get("width"))
    places = {text.text: text for text in drawing.findall(".//{*}text")}
    baseline = float(places[tree.words[0]].get("y"))
    rows = range(round((baseline - 10) * scale), round(baseline * scale))
    ink = [x for x in range(image.width()) if any(image.pixelColor(x, y).red() < 128 for y in rows)]
    gap = max(range(1, len(ink)), key=lambda at: ink[at] - ink[at - 1])
    assert scale == 3
    assert ink[0] > 0 and ink[-1] < image.width() - 1
    for word, columns in zip(tree.words, (ink[:gap], ink[gap:]), strict=True):
        centre = (columns[0] + columns[-1]) / 2 / scale
        assert centre == pytest.approx(float(places[word].get("x")), abs=2)


def test_a_pdf_has_a_page_for_each_tree_at_its_own_size(tmp_path):
    save_picture(path := tmp_path / "a.PDF", TREES)
    widths = re.findall(rb"/MediaBox \[0 0 ([\d.]+)", path.read_bytes())
    expected = [0.75 * float(ElementTree.fromstring(to_svg(tree)).get("width")) for tree in TREES]
    assert list(map(float, widths)) == pytest.approx(expected, abs=1)


def test_svg_is_saved_as_the_commands_write_it(tmp_path):
    save_picture(path := tmp_path / "a.svg", TREES)
    assert path.read_text(encoding="utf-8") == to_svg(*TREES)


@pytest.mark.parametrize(
    ("name", "trees", "message"),
    [
        ("a.png", [Tree.from_spans(["hypercholesterolaemia"] * 300)], "save it as PDF or SVG"),
        ("a.gif", TREES, "must end in"),
        ("a.pdf", [], "no trees"),
        ("absent/a.pdf", TREES, "cannot be written"),
    ],
)
def test_a_picture_that_cannot_be_made_leaves_no_file(tmp_path, name, trees, message):
    with pytest.raises(InputError, match=message):
        save_picture(tmp_path / name, trees)
    assert not list(tmp_path.iterdir())
