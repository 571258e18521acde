"""What the prompt line can ask, and what each answer does."""

from collections.abc import Callable
from functools import partial

from bracketlab.core.formats.tree_outline import hidden_text
from bracketlab.core.model import BracketlabError, Span
from bracketlab.core.model.indices import EMPTY_ELEMENTS, without_hidden_part
from bracketlab.core.model.tree import is_within
from bracketlab.core.project import tokens
from bracketlab.core.project.conventions import COMMON_LABELS, SKIP_REASONS
from bracketlab.core.tasks.annotating.empty_elements import empty_elements_at, with_empty_sister
from bracketlab.core.tasks.annotating.typed_trees import brackets_from_text, tree_as_text
from bracketlab.gui.views.annotate.editor import Editor
from bracketlab.gui.views.annotate.prompt import Question
from bracketlab.gui.views.annotate.selection import Selection

_COMMON_EMPTIES = ("NP *", "NP-SBJ *PRO*", "NP-SBJ *", "NP *T*", "NP-SBJ *T*", "WHNP 0", "0")
_COMMON_TAGS = (
    "NN NNS NNP NNPS JJ JJR JJS VB VBD VBG VBN VBP VBZ RB RBR RP IN DT CD CC MD PRP PRP$ POS TO "
    "WDT WP WRB EX FW LS SYM HYPH"
)


def _spelled(typed: str, known: list[str]) -> str:
    return next((each for each in known if each.casefold() == typed.casefold()), typed)


def spelled_label(typed: str, editor: Editor) -> str:
    """As the project spells it: "np-sbj" is NP-SBJ."""
    known = [*(editor.labels or COMMON_LABELS), *editor.rules.labels, *editor.rules.function_tags]
    if "(" in typed or ")" in typed:
        raise BracketlabError("A label cannot hold parentheses.")
    return "-".join(_spelled(part, known) for part in typed.split("-"))


def words_to_select(editor: Editor) -> Question:
    origin, words = editor.selection, editor.stored.sentence.words

    def prepare(text: str) -> Callable[[], object]:
        if (found := origin.found(text.split(), words)) is None:
            raise BracketlabError("No word there begins like that.")
        return partial(editor.select, found)

    hint = 'Begin the first word, then the last: "ch pa" selects "chest wall pain".'
    return Question("Select", "", hint, prepare, live=True)


def label(editor: Editor) -> Question:
    span, known = editor.span, editor.labels or list(COMMON_LABELS)

    def prepare(text: str) -> Callable[[], object]:
        return partial(editor.relabel, span, [spelled_label(each, editor) for each in text.split()])

    hint = f"{' '.join(known[:12])}.  Empty for none; S VP for one over the other."
    # Shortest first, so that typing "S" completes to S and not to SBAR.
    completions = sorted(known, key=len)
    return Question("Label", " ".join(editor.shown.labels(span)), hint, prepare, completions)


def tree_text(editor: Editor, columns: int) -> Question:
    sentence = editor.stored.sentence

    def prepare(text: str) -> Callable[[], object]:
        return partial(editor.retype, brackets_from_text(text, sentence))

    text = tree_as_text(editor.tree, columns)
    hint = "✓ Enter confirms; Shift+Enter starts a line."
    return Question("Brackets", text, hint, prepare, keep_on_leaving=True, is_tree=True)


def doubt(editor: Editor) -> Question:
    def prepare(text: str) -> Callable[[], object]:
        return partial(editor.save, "flag as doubtful", editor.draft, doubtful=True, comment=text)

    hint = "Enter flags the sentence as doubtful. The comment is optional."
    return Question("Comment", editor.analysis.comment, hint, prepare, keep_on_leaving=True)


def skip(editor: Editor, then: Callable[[], object]) -> Question:
    def prepare(text: str) -> Callable[[], object]:
        if not text:
            raise BracketlabError(f"Say why: {', '.join(SKIP_REASONS)}…")
        return lambda: editor.skip(text) and then()

    hint = f"Or: {', '.join(SKIP_REASONS[1:])}, or your own words."
    return Question(
        "Skip", editor.analysis.skip_reason or SKIP_REASONS[0], hint, prepare, SKIP_REASONS
    )


def empty_element(editor: Editor, side: int) -> Question:
    tree, span = editor.tree, editor.span

    def antecedent(beginnings: list[str]) -> Span:
        words = Selection().found(beginnings, tree.words)
        around = [s for s in tree.spans if words and beginnings and is_within(words.span, s)]
        if not around:
            raise BracketlabError("After =, begin the first and last words of the antecedent.")
        return min(around, key=lambda each: each[1] - each[0])

    def prepare(text: str) -> Callable[[], object]:
        element, has_antecedent, beginnings = text.partition(" =")
        if len(names := element.split()) not in (1, 2):
            raise BracketlabError(f"Type a label and one of {' '.join(EMPTY_ELEMENTS)}")
        leaf, name = _spelled(names[-1], list(EMPTY_ELEMENTS)), "".join(names[:-1])
        if not leaf.startswith(("*", "0")):
            raise BracketlabError(f"End with one of {' '.join(EMPTY_ELEMENTS)}")
        tied = antecedent(beginnings.split()) if has_antecedent else None
        new = with_empty_sister(tree, span, side, leaf, spelled_label(name, editor), tied)
        return partial(editor.save_hidden, "add empty element", new)

    hint = '"NP *T* = whi" also ties it to the phrase "which".'
    title = "Empty element after" if side else "Empty element before"
    return Question(title, "", hint, prepare, _COMMON_EMPTIES)


def empty_element_to_remove(editor: Editor) -> Question:
    tree = editor.tree
    numbers = {str(at): each for at, each in enumerate(empty_elements_at(tree, editor.span), 1)}
    listed = ";  ".join(f"{at}: {hidden_text(tree.hidden[each])}" for at, each in numbers.items())

    def prepare(text: str) -> Callable[[], object]:
        if text not in numbers:
            raise BracketlabError(f"Type its number. {listed}")
        rest = without_hidden_part(tree, numbers[text])
        return partial(editor.save_hidden, "remove empty element", rest)

    return Question("Remove empty element", "1", listed, prepare, list(numbers))


def tag(editor: Editor) -> Question:
    stored, position = editor.stored, editor.selection.cursor
    known = [*_COMMON_TAGS.split(), *sorted(editor.rules.tags), *filter(None, editor.tree.tags)]
    known = list(dict.fromkeys(known))

    def prepare(text: str) -> Callable[[], object]:
        if len(text.split()) != 1:
            raise BracketlabError("A tag is one word, such as NN.")
        return partial(editor.fix_tag, position, _spelled(text, known))

    hint = f'The part of speech of "{stored.sentence.words[position]}".'
    return Question("Tag", editor.tree.tags[position], hint, prepare, known)


def word_split(editor: Editor) -> Question:
    stored, position = editor.stored, editor.selection.cursor

    def prepare(text: str) -> Callable[[], object]:
        return partial(editor.workspace.apply, tokens.split_token(stored, position, text.split()))

    hint = "Enter splits the word. Every layer keeps its brackets."
    return Question("Split word", stored.sentence.words[position], hint, prepare)
