"""Run the examples of the README and the manual, so that they stay true.

A page's `python` and `sh` blocks run in order in one scratch folder that holds a copy of
`examples/`. Python blocks share their names; shell blocks share files. A comment on the line
before a block changes its treatment: `<!-- file: name.csv -->` writes it to that file, and
`<!-- not run -->` leaves it out.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
FENCE = re.compile(
    r"(?:^ *<!-- *(?P<mark>[^\n]*?) *-->\s*\n)?"
    r"^(?P<indent> *)```(?P<language>\w*)[^\n]*\n(?P<code>.*?)^ *```",
    re.MULTILINE | re.DOTALL,
)
LINK = re.compile(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


class Block(NamedTuple):
    line: int
    mark: str
    language: str
    code: str


def blocks(text):
    for match in FENCE.finditer(text):
        line = text.count("\n", 0, match.start("code")) + 1
        code = re.sub(f"(?m)^{match['indent']}", "", match["code"])
        yield Block(line, match["mark"] or "", match["language"], code)


def run_page(page):
    names = {"__name__": "__main__"}
    for line, mark, language, code in blocks(page.read_text(encoding="utf-8")):
        if mark == "not run":
            continue
        if mark.startswith("file:"):
            Path(mark.removeprefix("file:").strip()).write_text(code, encoding="utf-8")
        elif language == "python":
            # The padding makes a traceback show the page's own line numbers.
            exec(compile("\n" * (line - 1) + code, str(page), "exec"), names)
        elif language in ("sh", "bash"):
            done = subprocess.run(
                ["bash", "-e", "-c", code],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                timeout=300,
            )
            assert done.returncode == 0, f"{page.name}:{line}\n{code}{done.stdout}{done.stderr}"


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.setattr(sys, "argv", ["example"])
    return tmp_path


@each_page
def test_examples_run(page, scratch):
    run_page(page)


@each_page
def test_links_lead_to_files(page):
    prose = FENCE.sub("", page.read_text(encoding="utf-8"))
    assert [link for link in LINK.findall(prose) if not (page.parent / link).exists()] == []


def test_blocks_share_state_and_a_failure_names_its_line(scratch):
    page = scratch / "page.md"
    page.write_text(
        "<!-- file: a.csv -->\n```csv\n7\n```\n"
        "```python\nvalue = open('a.csv').read()\n```\n"
        "<!-- not run -->\n```sh\nfalse\n```\n"
        "```python\nopen('b.txt', 'w').write(value)\n```\n"
        "```sh\nfalse\ntrue\n```\n"
    )
    with pytest.raises(AssertionError, match=r"page\.md:16"):
        run_page(page)
    assert (scratch / "b.txt").read_text() == "7\n"
