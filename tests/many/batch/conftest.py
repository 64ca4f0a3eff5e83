import pytest
from click.testing import CliRunner

from albp_rs.cli import main
from support.many import write_study


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, with lines/2.csv to lines/5.csv, of that many tasks."""
    monkeypatch.chdir(tmp_path)
    for tasks in range(2, 6):
        write_study(tmp_path / "lines" / f"{tasks}.csv", tasks)
    return tmp_path


@pytest.fixture
def out(folder):
    return folder / "out.jsonl"


@pytest.fixture
def batch(out):
    def run(*arguments, code=0):
        words = ["batch", "-o", str(out), *map(str, arguments)]
        done = CliRunner().invoke(main, words, catch_exceptions=False)
        assert done.exit_code == code, done.output
        return done.output

    return run
