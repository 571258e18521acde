"""The edits that a simulated annotator needs, and what each of the editor's aids saves."""

from bracketlab.core.formats.penn import read_trees
from bracketlab.core.fusion import builtin_parser
from bracketlab.core.recipes.clinical_treebank import clinical_trees
from bracketlab.core.tasks.annotating.effort import measure_effort
from support.data import DATA


def main():
    titles = "From nothing | Suggestions | Re-parsing | + re-attaching | + learning | + both"
    titles += " | + re-attaching, offers | + all three"
    print(f"| Edits a sentence | {titles} |\n|---{'|--:' * 8}|")
    for name, trees in (
        ("Clinical dev trees (model-labelled)", clinical_trees(DATA)["dev"]),
        ("`craft/dev-1000.mrg`", read_trees(DATA / "craft" / "dev-1000.mrg")),
    ):
        effort = measure_effort(trees, builtin_parser())
        before = (f"{edits:.3f}" for edits in effort[:3])
        aided = (f"{edits:.3f} ({edits / effort.with_reparse - 1:+.0%})" for edits in effort[4:])
        print(f"| {name}, {effort.sentences:,} | {' | '.join([*before, *aided])} |", flush=True)
