"""Prints docs/reference/python.md, from the signatures and docstrings of the package. It needs no build."""
from __future__ import annotations

import ast
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "src/python/dhom"
HEAD = """# Python

<!-- scripts/manual writes this page from the docstrings of src/python/dhom/. Change those. -->

Every public name of the package `dhom`, as `help()` shows it. The guide has [a first page](../guide/analysts.md), and
[the inputs that Python takes](../guide/python.md).
"""
Definition = (ast.FunctionDef, ast.ClassDef)


def module_of(name: str) -> ast.Module:
    return ast.parse((PACKAGE / f"{name}.py").read_text(encoding="utf-8"))


def signature(name: str, function: ast.FunctionDef) -> str:
    arguments = function.args
    for argument in ast.walk(arguments):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    arguments.args = [argument for argument in arguments.args if argument.arg not in ("self", "cls")]
    return f"{name}({ast.unparse(arguments)})"


def prose(text: str) -> str:
    """Outside code, Markdown would take these for emphasis, a tag or a formula."""
    return re.sub(r"`[^`]*`|([*$\\])|(<)", lambda m: f"\\{m[1]}" if m[1] else "&lt;" if m[2] else m[0], text)


def paragraphs(docstring: str | None) -> Iterator[str]:
    for block in re.split(r"\n\s*\n", docstring) if docstring else ():
        title, _, body = block.partition("\n")
        if block.startswith((" ", ">>>")):
            yield f"```{'pycon' if '>>>' in block else 'text'}\n{textwrap.dedent(block)}\n```"
        elif re.fullmatch(r"[A-Z][a-z]+( [a-z]+)?:", title):
            entries = [" ".join(entry.split()) for entry in re.split(r"\n(?=\S)", textwrap.dedent(body))]
            named = [re.fullmatch(r"((?:[*\w.]+, )*[*\w.]+): (.*)", entry) for entry in entries]
            if all(named):
                rows = [f"| `{entry[1]}` | " + prose(entry[2]).replace("|", r"\|") + " |" for entry in named if entry]
                yield "\n".join([f"| {title[:-1].lower().replace('args', 'argument')} | |", "|---|---|", *rows])
            else:
                yield f"{title} {prose(' '.join(entries))}"
        else:
            yield prose(block)


def members(kind: ast.ClassDef) -> Iterator[str]:
    for node in kind.body:
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
            is_property = any("property" in ast.unparse(decorator) for decorator in node.decorator_list)
            words = " ".join((ast.get_docstring(node) or "").split())
            yield f"- `{node.name if is_property else signature(node.name, node)}`" + (words and f": {prose(words)}")


def entry(name: str, node: ast.FunctionDef | ast.ClassDef) -> Iterator[str]:
    yield f"### {name}"
    makers = [node] if isinstance(node, ast.FunctionDef) else [
        member for member in node.body if isinstance(member, ast.FunctionDef) and member.name == "__init__"]
    for maker in makers:
        lines = textwrap.wrap(signature(f"dhom.{name}", maker), 80, subsequent_indent="    ", break_on_hyphens=False)
        yield "\n".join(["```python", *lines, "```"])
    yield from paragraphs(ast.get_docstring(node))
    if isinstance(node, ast.ClassDef):
        yield from (block for maker in makers for block in paragraphs(ast.get_docstring(maker)))
        yield "\n".join(members(node))


def public_names() -> Iterator[tuple[str, ast.FunctionDef | ast.ClassDef]]:
    for imports in ast.walk(module_of("__init__")):
        if not isinstance(imports, ast.ImportFrom) or imports.level != 1:
            continue
        for alias in imports.names:
            if imports.module:
                yield from ((alias.name, node) for node in module_of(imports.module).body
                            if isinstance(node, Definition) and node.name == alias.name)
            elif alias.name != "sklearn" and not alias.name.startswith("_"):
                yield from ((f"{alias.name}.{node.name}", node) for node in module_of(alias.name).body
                            if isinstance(node, Definition) and not node.name.startswith("_"))


def page() -> str:
    sections: dict[str, list[str]] = {
        title: [] for title in ("Computing", "Constructions", "Files", "Plots", "Classes", "scikit-learn")}
    for name, node in sorted(dict(public_names()).items()):
        title = ("scikit-learn" if name.endswith("Transformer") else "Classes" if isinstance(node, ast.ClassDef)
                 else "Constructions" if "." in name else "Plots" if name.startswith("plot_")
                 else "Files" if name.startswith(("read_", "write_", "inspect")) else "Computing")
        sections[title] += filter(None, entry(name, node))
    return HEAD + "".join(f"\n## {title}\n\n" + "\n\n".join(parts) + "\n" for title, parts in sections.items() if parts)


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
