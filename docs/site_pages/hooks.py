"""What MkDocs adds to the manual's files: generated pages, formulas, and links that fit a site."""

import html
import re
from pathlib import Path

import lessons
import reference
from latex2mathml.converter import convert
from mkdocs.structure.files import File

ROOT = Path(__file__).parents[2]
LESSONS = sorted(ROOT.glob("examples/*.py"))
FROM_THE_ROOT = ("CONTRIBUTING.md", "CHANGELOG.md")


def on_config(config):
    section = next(each for each in config.nav if isinstance(each, dict) and "Lessons" in each)
    section["Lessons"] = [f"{lesson.stem}.md" for lesson in LESSONS]


def on_files(files, config):
    pages = {"commands.md": reference.commands(), "python.md": reference.python()}
    for name in FROM_THE_ROOT:
        pages[name] = (ROOT / name).read_text("utf-8").replace("](docs/", "](")
    for lesson in LESSONS:
        pages |= lessons.with_output(lesson)
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))


def on_page_markdown(markdown, files, **_):
    """A link out of `docs/` leads to the page made from that file, or else becomes plain text."""

    def within_the_site(link):
        text, target = link.groups()
        page = LESSONS[0].stem if target == "examples/README.md" else Path(target).stem
        is_a_page = target in FROM_THE_ROOT or target.startswith("examples/")
        return f"[{text}]({page}.md)" if is_a_page else text

    return re.sub(r"\[([^\]]+)\]\(\.\./([^)]+)\)", within_the_site, markdown)


def on_page_content(content, **_):
    """Browsers draw MathML themselves, so the site needs no script from elsewhere."""

    def formula(found):
        display = "block" if found[1] == "div" else "inline"
        return convert(html.unescape(found[2]), display=display)

    pattern = r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>'
    return re.sub(pattern, formula, content, flags=re.DOTALL)
