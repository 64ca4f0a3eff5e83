"""The package carries copies of the examples, for the workbench."""

from pathlib import Path

import albp_rs

EXAMPLES = Path(__file__).parents[2] / "examples"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix != ".md"}


def test_the_packaged_examples_are_the_repositorys():
    packaged = Path(albp_rs.__file__).parent / "web" / "examples"
    assert contents(packaged) == contents(EXAMPLES), "copy examples/ to python/albp_rs/web/examples"
