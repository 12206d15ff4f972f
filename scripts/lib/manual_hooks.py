"""What MkDocs needs to make a site of pages that are written to be read in the checkout too."""
from __future__ import annotations

import html
import os
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
KATEX = Path(os.environ.get("KATEX_FOLDER", "/usr/share/javascript/katex"))
LINK = re.compile(r"(?<=\]\()(\.\./[^)#\s]*)(#[^)\s]*)?(?=\))")
TYPESET = """for (const formula of document.querySelectorAll(".arithmatex")) {
  katex.render(formula.textContent.slice(2, -2), formula, {displayMode: formula.tagName == "DIV", throwOnError: false});
}
"""
# Or a line may end between the hyphens of an option and its name.
WHOLE_OPTIONS = ".md-typeset :not(pre) > code { display: inline-block; }\n"


def slug(title: str, separator: str) -> str:
    """As a repository's own viewer makes them, so that one link serves both."""
    return re.sub(r"[^\w -]", "", html.unescape(title).strip().lower()).replace(" ", separator)


def outside(page: Path, link: str) -> Path | None:
    """The file or folder of the checkout, if the link leaves docs/ for one."""
    target = (page.parent / link).resolve()
    return target.relative_to(ROOT) if target.exists() and not target.is_relative_to(DOCS) else None


def place_of(source: Path) -> str:
    """A browser shows a picture as it is, and anything else only as text."""
    if (ROOT / source).is_dir():
        return f"source/{source}/index.html"
    return f"source/{source}" + ("" if source.suffix in (".svg", ".png") else ".txt")


def on_config(config: Any) -> None:
    """The tables of index.md are the site's menu, so a page that they leave out is an error."""
    config.mdx_configs["toc"]["slugify"] = slug
    config.extra_css.append("options.css")
    config.nav = [{"Start here": "index.md"}]
    for section in (DOCS / "index.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        if pages := re.findall(r"(?m)^\| \[([^]]+)\]\(([^)#]+\.md)\)", section):
            config.nav.append({section.partition("\n")[0]: [{title: page} for title, page in pages]})


def on_files(files: Any, config: Any) -> None:
    for path in KATEX / "katex.min.js", KATEX / "katex.min.css", *KATEX.glob("fonts/*.woff2"):
        files.append(File.generated(config, f"katex/{path.relative_to(KATEX)}", abs_src_path=str(path)))
    files.append(File.generated(config, "katex/typeset.js", content=TYPESET))
    files.append(File.generated(config, "options.css", content=WHOLE_OPTIONS))

    waiting = [outside(page, link) for page in DOCS.rglob("*.md") for link, _ in LINK.findall(page.read_text("utf-8"))]
    while waiting:
        source = waiting.pop()
        if source is None or files.get_file_from_path(place_of(source)):
            continue
        if not (ROOT / source).is_dir():
            files.append(File.generated(config, place_of(source), abs_src_path=str(ROOT / source)))
            continue
        members = sorted(source / name for name in os.listdir(ROOT / source))
        waiting += members
        items = (f'<li><a href="{os.path.relpath(place_of(member), f"source/{source}")}">{member.name}</a>'
                 for member in members)
        files.append(File.generated(config, place_of(source), content=f"<h1>{source}</h1><ul>{''.join(items)}</ul>"))


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    path = DOCS / page.file.src_uri

    def within_site(link: re.Match[str]) -> str:
        source = outside(path, link[1])
        return link[0] if source is None else os.path.relpath(DOCS / place_of(source), path.parent)

    def with_plain_bars(row: re.Match[str]) -> str:
        """In a table the checkout's viewer needs a bar escaped even in code, where MkDocs would show the escape."""
        parts = row[0].split("`")
        return "`".join(part.replace(r"\|", "|") if place % 2 else part for place, part in enumerate(parts))

    return LINK.sub(within_site, re.sub(r"(?m)^\|.*", with_plain_bars, markdown))
