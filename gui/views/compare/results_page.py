"""Where the parts of a comparison stand: the trees over two lists, and the figures beside them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from bracketlab.gui.widgets.basics import card, panel, row

_SIDE_WIDTH = 324


def results_page(trees: QWidget, breakdowns: QWidget, sentences: QWidget, side: QWidget) -> QWidget:
    lists = QSplitter(childrenCollapsible=False)
    lists.addWidget(card(breakdowns, margin=4))
    lists.addWidget(card(sentences, margin=6))
    lists.setSizes([590, 410])
    work = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    work.addWidget(card(trees, margin=8))
    work.addWidget(lists)
    work.setSizes([1650, 1000])
    for splitter in lists, work:
        splitter.setHandleWidth(8)
    figures = card(side, margin=2)
    figures.setFixedWidth(_SIDE_WIDTH)
    return panel(row((work, 1), figures))
