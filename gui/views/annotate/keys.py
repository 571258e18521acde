"""Annotate's editing keys. The right hand stays on the arrows, the left on the home row."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from bracketlab.core.model import Span
from bracketlab.core.project import tokens
from bracketlab.core.tasks.annotating.empty_elements import empty_elements_at
from bracketlab.gui.services.actions import Action
from bracketlab.gui.views.annotate import marks, questions
from bracketlab.gui.views.annotate.editor import Editor
from bracketlab.gui.views.annotate.offers import ATTACHMENT_KEYS, BRACKETING_KEYS, Offers
from bracketlab.gui.views.annotate.prompt import Question
from bracketlab.gui.views.annotate.selection import Selection

Ask: TypeAlias = Callable[[Question], None]

_LABEL_KEYS = {
    "NP": "N", "VP": "V", "PP": "P", "S": "S", "SBAR": "B",
    "ADJP": "A", "ADVP": "D", "NML": "M", "QP": "Q", "FRAG": "F",
}  # fmt: skip
_FUNCTION_TAG_KEYS = {"SBJ": "S", "PRD": "R", "TMP": "T", "LOC": "L", "MNR": "M", "ADV": "D"}
"""With Alt, which the menus have for F, E, V, P and H."""


def bracket_actions(editor: Editor, ask: Ask) -> list[Action]:
    def on_bracket() -> bool:
        return editor.span in editor.draft.spans

    def edge(name: str, title: str, key: str, side: int, direction: int) -> Action:
        step = partial(editor.step_edge, side, direction)
        return Action(name, title, step, (key,), on_bracket, submenu="Move an edge")

    def labelling(title: str, run: Callable[[], None], key: str) -> Action:
        return Action(title, title, run, (key,), submenu="Labels")

    return [
        Action(
            "seek",
            "Select words by typing…",
            lambda: ask(questions.words_to_select(editor)),
            ("W", "/"),
        ),
        Action("add", "Add or confirm bracket", editor.add, ("Space", "B")),
        Action("remove", "Remove bracket", editor.remove, ("X", "Del", "Backspace"), on_bracket),
        Action("list", "Bracket as a flat list", editor.make_list, (",",)),
        Action("label", "Label…", lambda: ask(questions.label(editor)), ("L",)),
        *(
            labelling(f"Make it {name}", partial(editor.give_label, name), f"Shift+{key}")
            for name, key in _LABEL_KEYS.items()
        ),
        *(
            labelling(f"Add or drop -{tag}", partial(editor.toggle_function_tag, tag), f"Alt+{key}")
            for tag, key in _FUNCTION_TAG_KEYS.items()
        ),
        edge("left_out", "Left edge to the left", "A", 0, -1),
        edge("left_in", "Left edge to the right", "S", 0, 1),
        edge("right_in", "Right edge to the left", "D", 1, -1),
        edge("right_out", "Right edge to the right", "F", 1, 1),
    ]


def attachment_actions(offers: Offers) -> list[Action]:
    offered = (
        Action(f"offer {key}", f"Take other {kind} {key}", partial(offers.take, key), (key,))
        for kind, keys in (("attachment", ATTACHMENT_KEYS), ("bracketing", BRACKETING_KEYS))
        for key in keys
    )
    actions = [
        Action("higher", "Attach higher", partial(offers.step, True), ("Ctrl+Up",)),
        Action("lower", "Attach lower", partial(offers.step, False), ("Ctrl+Down",)),
        *offered,
    ]
    return [replace(action, submenu="Re-attach") for action in actions]


def empty_element_actions(editor: Editor, ask: Ask) -> list[Action]:
    def adding(title: str, side: int, key: str) -> Action:
        return Action(title, title, lambda: ask(questions.empty_element(editor, side)), (key,))

    actions = [
        Action(
            "empties",
            "Show empty elements",
            editor.toggle_hidden,
            ("E",),
            checked=lambda: editor.shows_hidden,
        ),
        adding("Add an empty element before…", 0, "I"),
        adding("Add an empty element after…", 1, "Shift+I"),
        Action(
            "remove_empty",
            "Remove an empty element…",
            lambda: ask(questions.empty_element_to_remove(editor)),
            ("Shift+E",),
            lambda: bool(empty_elements_at(editor.tree, editor.span)),
        ),
    ]
    return [replace(action, submenu="Empty elements") for action in actions]


def sentence_actions(editor: Editor, ask: Ask, go_on: Callable[[], None]) -> list[Action]:
    def finish() -> None:
        if editor.finish():
            go_on()

    def has_suggestions() -> bool:
        return bool(editor.draft.suggested or editor.newly_labelled)

    def unflag() -> None:
        editor.save("clear the flag", editor.draft, doubtful=False, comment="")

    actions = [
        Action("finish", "Accept, mark done, next", finish, ("Return", "Enter")),
        Action("done", "Mark done, or reopen", editor.toggle_done, ("Shift+Return",)),
        Action(
            "accept", "Accept the suggestions", editor.accept, ("Shift+Space",), has_suggestions
        ),
        Action("skip", "Skip the sentence…", lambda: ask(questions.skip(editor, go_on)), ("Q",)),
        Action("flag", "Flag as doubtful…", lambda: ask(questions.doubt(editor)), ("C",)),
        Action("unflag", "Clear the flag", unflag, ("Shift+C",), lambda: editor.analysis.doubtful),
        Action("clear", "Start the sentence over", editor.clear, ("Shift+X",)),
    ]
    return [replace(action, group="sentence") for action in actions]


def selection_actions(editor: Editor) -> list[Action]:
    def move(title: str, key: str, moved: Callable[[Selection], Selection]) -> Action:
        def run() -> None:
            editor.select(moved(editor.selection))

        return Action(title, title, run, (key,), submenu="Select")

    def matching_words() -> set[Span]:
        return {(start, end) for start, end in marks.matches(editor) if start < end}

    def sideways(side: str, end: str, way: int) -> list[Action]:
        key, place = side.capitalize(), "start" if way < 0 else "end"

        def far() -> int:
            return way * editor.length

        return [
            move(f"Word to the {side}", key, lambda now: now.by_word(way, editor.length)),
            move(
                f"Extend by a word to the {side}",
                f"Shift+{key}",
                lambda now: now.extended(way, editor.length),
            ),
            move(
                f"Phrase to the {side}",
                f"Ctrl+{key}",
                lambda now: now.by_node(way, editor.draft.spans, editor.length),
            ),
            move(
                f"Extend by a phrase to the {side}",
                f"Ctrl+Shift+{key}",
                lambda now: now.extended_by_node(way, editor.draft.spans, editor.length),
            ),
            move(f"Word at the {place}", end, lambda now: now.at(far(), editor.length)),
            move(
                f"Extend to the {place}",
                f"Shift+{end}",
                lambda now: now.to_end(way, editor.stored.sentence),
            ),
        ]

    return [
        *sideways("left", "Home", -1),
        *sideways("right", "End", 1),
        move(
            "Grow to the bracket around", "Up", lambda s: s.grown(editor.draft.spans, editor.length)
        ),
        move("Shrink", "Down", lambda now: now.shrunk(editor.draft.spans)),
        move("Next bracket", "Tab", lambda now: now.to_next_of(editor.draft.spans, 1)),
        move("Previous bracket", "Shift+Tab", lambda now: now.to_next_of(editor.draft.spans, -1)),
        move("Next doubt or fault", "N", lambda now: now.to_next_of(marks.worth_a_look(editor), 1)),
        move("Next match", "M", lambda now: now.to_next_of(matching_words(), 1)),
        move("Whole sentence", "Ctrl+A", lambda _: Selection.of((0, editor.length))),
    ]


def word_actions(editor: Editor, ask: Ask) -> list[Action]:
    workspace, sentences = editor.workspace, editor.workspace.project.sentences

    def join_words() -> None:
        edit = tokens.join_tokens(editor.stored, editor.span)
        editor.selection = Selection(editor.span[0], editor.span[0])
        workspace.apply(edit)

    def split_sentence() -> None:
        workspace.apply(tokens.split_sentence(editor.stored, editor.span[0], sentences.unused_id()))

    def join_sentences() -> None:
        workspace.apply(tokens.join_sentences(editor.stored, sentences.following(editor.stored)))

    actions = [
        Action("tag", "Fix the tag…", lambda: ask(questions.tag(editor)), ("G",)),
        Action(
            "split",
            "Split the word…",
            lambda: ask(questions.word_split(editor)),
            ("K",),
        ),
        Action("join", "Join the words", join_words, ("J",)),
        Action("split_sentence", "Start a new sentence here", split_sentence, ("Shift+K",)),
        Action("join_sentences", "Join with the next sentence", join_sentences, ("Shift+J",)),
    ]
    return [replace(action, submenu="Words and sentences") for action in actions]
