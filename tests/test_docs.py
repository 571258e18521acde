"""The manual says what the program does."""

import doctest
import importlib
import re

import pytest
import typer

from bracketlab.core.cli.app import command_modules
from support.data import ROOT, check_page

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert outcome.attempted > 20 and not outcome.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+\.(?:md|png))[#)]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    "package", sorted(path.parent.name for path in ROOT.glob("core/*/__init__.py"))
)
def test_each_package_has_the_names_that_it_promises(package):
    module = importlib.import_module(f"bracketlab.core.{package}")
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


def test_the_command_page_is_what_the_commands_say():
    written = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    lines = [written.partition("## Reference")[0] + "## Reference"]
    for name, module in command_modules().items():
        app = typer.Typer(add_completion=False)
        app.command(name)(importlib.import_module(module).command)
        command = typer.main.get_command(app)
        options = [each for each in command.params if each.param_type_name == "option"]
        arguments = [
            each.metavar or each.name.upper() for each in command.params if each not in options
        ]
        summary = " ".join(command.help.split())
        lines += ["", f"### `{' '.join([name, *arguments])}`", "", summary]
        lines += ["", "| Option | Default | Meaning |", "|---|---|---|"] if options else []
        for option in options:
            flags = ", ".join(f"`{flag}`" for flag in option.opts + option.secondary_opts)
            default = "required" if option.required else option.default
            default = "" if default is None or default is False else default
            lines.append(f"| {flags} | {default} | {option.help or ''} |")
    check_page("commands.md", lines)
