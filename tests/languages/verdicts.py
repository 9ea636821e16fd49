"""Prints what lib2to3's parser says of each file of the standard library, and of damaged copies.

A line holds, between tabs: the file, the damage, the position of the token that was refused (or
`-`), the nanoseconds taken, and the tokens. With `--whole` there are no damaged copies.
"""

import importlib.util
import io
import random
import sys
import sysconfig
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

with warnings.catch_warnings():
    warnings.simplefilter("ignore", DeprecationWarning)
    from lib2to3 import pygram
    from lib2to3.pgen2 import grammar, parse, token, tokenize

GRAMMAR = pygram.python_grammar
CLASSES = ["NAME", "NUMBER", "STRING", "NEWLINE", "INDENT", "DEDENT", "ASYNC", "AWAIT"]
VOCABULARY = sorted([*CLASSES, *GRAMMAR.keywords, *grammar.opmap])
NUMBERS = {name: number for number, name in token.tok_name.items()}

# A file gets as many damaged copies as fit in this many tokens: at least one, and at most 30.
TOKENS_DAMAGED = 6000


def tokens_of(path: Path) -> list[str]:
    """The file's tokens, as the grammar file writes them, up to any error of the tokenizer."""
    try:
        source = importlib.util.decode_source(path.read_bytes())
    except (SyntaxError, UnicodeError):
        # Some of Python's own tests are in a wrong encoding on purpose.
        source = path.read_text("latin-1")
    names = []
    try:
        for kind, text, *_ in tokenize.generate_tokens(io.StringIO(source + "\n").readline):
            if kind == token.OP or (kind == token.NAME and text in GRAMMAR.keywords):
                names.append(text)
            elif kind not in (token.COMMENT, token.NL):
                names.append(token.tok_name[kind])
    except (tokenize.TokenError, IndentationError):
        names.append("ERRORTOKEN")
    return names


def refused(names: list[str]) -> int | None:
    """The position of the first token that lib2to3 refuses."""
    parser = parse.Parser(GRAMMAR, lambda _grammar, _node: None)
    parser.setup()
    for at, name in enumerate(names):
        kind = token.NAME if name in GRAMMAR.keywords else grammar.opmap.get(name) or NUMBERS[name]
        try:
            if parser.addtoken(int(kind), name, ("", (0, 0))):
                return None
        except parse.ParseError:
            return at
    return len(names)


def damaged(names: list[str], rng: random.Random) -> Iterator[tuple[str, list[str]]]:
    """Copies with one typo each. The last token, which ends the input, is left alone."""
    if len(names) < 3:
        return
    for _ in range(max(1, min(30, TOKENS_DAMAGED // len(names)))):
        at = rng.randrange(len(names) - 2)
        new = rng.choice(rng.choice([VOCABULARY, names[:-1]]))
        length, put = rng.choice([(0, [new]), (1, []), (1, [new]), (2, [names[at + 1], names[at]])])
        yield f"with {length} at {at} made {put}", [*names[:at], *put, *names[at + length :]]


def main() -> None:
    root = Path(sysconfig.get_path("stdlib"))
    for path in sorted(root.rglob("*.py")):
        file = path.relative_to(root).as_posix()
        if file.startswith("site-packages/"):
            continue
        names = tokens_of(path)
        copies = [] if "--whole" in sys.argv else damaged(names, random.Random(file))
        for damage, case in [("", names), *copies]:
            start = time.process_time_ns()
            at = refused(case)
            taken = time.process_time_ns() - start
            print(file, damage, "-" if at is None else at, taken, " ".join(case), sep="\t")


if __name__ == "__main__":
    main()
