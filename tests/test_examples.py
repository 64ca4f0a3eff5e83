"""Every example reads without a warning, and is listed in its README."""

from pathlib import Path

import pytest

import albp_rs

EXAMPLES = Path(__file__).parents[1] / "examples"
LINES = [p for p in sorted(EXAMPLES.iterdir()) if p.suffix != ".md" and "-skills" not in p.name]


@pytest.mark.parametrize("path", LINES, ids=lambda path: path.name)
def test_example(path):
    skills = path.with_name(f"{path.stem}-skills.csv")
    instance = albp_rs.read(
        path,
        skills=skills if skills.exists() else None,
        capacities=["ergo"] * (path.stem == "washer"),
    )
    assert instance.precedences and instance.warnings == ()
    assert f"| `{path.name}` |" in (EXAMPLES / "README.md").read_text(encoding="utf-8")
