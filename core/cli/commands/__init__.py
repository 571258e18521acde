"""One module a command, each with a function `command` that typer turns into it.

The module's name is the command's, with "-" for "_" and no trailing "_" (`import_`).
"""
