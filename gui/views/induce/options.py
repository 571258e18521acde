"""The controls for a run's settings."""

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSpinBox, QWidget

from bracketlab.core.induction import Method, Settings
from bracketlab.core.induction.settings import MAX_BEAM
from bracketlab.gui.widgets.basics import Chooser, column, panel, plain_tip
from bracketlab.gui.widgets.dialogs import ask_form


class Switches:
    """The variations on the paper's method."""

    def __init__(self, settings: Settings) -> None:
        self.hard_rule = _switch(
            "Hard rule", settings.hard_rule, "Verb, det, prep, aux and conj only come first"
        )
        self.recursion = _switch("Recursion", settings.recursion, "A symbol may contain itself")
        self.semantic_types = _switch(
            "Semantic types", settings.semantic_types, "A medical term is one symbol: its type"
        )
        self.boxes = self.hard_rule, self.recursion, self.semantic_types
        self.beam = QSpinBox()
        self.beam.setAccessibleName("Beam")
        self.beam.setToolTip(plain_tip("How many grammars the search keeps; 1 is greedy"))
        self.beam.setRange(1, MAX_BEAM)
        self.beam.setValue(settings.beam)

    def settings(self, weight: float = Settings().grammar_weight) -> Settings:
        hard_rule, recursion, semantic_types = (box.isChecked() for box in self.boxes)
        return Settings(Method.MDL, weight, hard_rule, recursion, semantic_types, self.beam.value())


def ask_settings(parent: QWidget, last: Settings, has_gold: bool) -> tuple[Settings, bool] | None:
    """The settings, and whether to pick the weight on gold."""
    method = Chooser("Method")
    method.offer(
        [
            ("best: the most accurate", Method.BEST.value),
            ("mdl: the paper’s search", Method.MDL.value),
        ],
        last.method.value,
    )
    weight = QDoubleSpinBox()
    weight.setRange(0, 1)
    weight.setSingleStep(0.05)
    weight.setValue(last.grammar_weight)
    weight.setToolTip(plain_tip("0 gives the most specific grammar, 1 the most general"))
    pick = _switch("Pick the weight on gold", False, "Tries twelve weights; never on the test set")
    switches = Switches(last)
    boxes = panel(column(*switches.boxes))

    def update() -> None:
        is_mdl = method.currentData() == Method.MDL
        boxes.setEnabled(is_mdl)
        switches.beam.setEnabled(is_mdl)
        pick.setEnabled(is_mdl and has_gold)
        weight.setEnabled(is_mdl and not pick.isChecked())

    method.currentIndexChanged.connect(update)
    pick.toggled.connect(update)
    update()
    fields = [
        ("Method", method),
        ("Grammar weight", weight),
        ("", pick),
        ("Beam", switches.beam),
        ("", boxes),
    ]
    explanation = "Learns from the project’s sentences, with no brackets, and fills a new layer."
    if not ask_form(parent, "Induce a grammar", explanation, fields, "Induce"):
        return None
    if method.currentData() == Method.BEST:
        return Settings(Method.BEST), False
    return switches.settings(round(weight.value(), 2)), pick.isChecked()


def _switch(name: str, is_on: bool, tip: str) -> QCheckBox:
    box = QCheckBox(name)
    box.setAccessibleName(name)
    box.setToolTip(plain_tip(tip))
    box.setChecked(is_on)
    return box
