"""Prints where jinja2 finds each piece of text in the templates of Sphinx's themes.

A line holds, between tabs: the file, and then the first and last byte of each piece.
"""

import importlib
from pathlib import Path


def main() -> None:
    jinja2, sphinx = importlib.import_module("jinja2"), importlib.import_module("sphinx")
    environment = jinja2.Environment(extensions=["jinja2.ext.i18n"], keep_trailing_newline=True)
    for path in sorted((Path(sphinx.__path__[0]) / "themes").rglob("*")):
        if not path.name.endswith((".html", ".xml", ".jinja", "_t")):
            continue
        source = path.read_text("utf-8")
        environment.parse(source)
        encoded, at, offsets = source.encode(), 0, []
        for _, kind, value in environment.lex(source):
            # Only whitespace that a `-` has stripped lies between one token and the next.
            start = encoded.index(value.encode(), at)
            at = start + len(value.encode())
            if kind == "data" and value:
                offsets += [start, at]
        print(path, *offsets, sep="\t")


if __name__ == "__main__":
    main()
