"""Precedence graphs in DOT, and lists of arrows."""

import pytest

from support.tables import from_text, outline, refusal

LINE = "a=4 b=5 c-1=6 | a>b a>c-1 b>c-1"


@pytest.fixture
def with_arcs(tmp_path):
    def read(text):
        (tmp_path / "arcs").write_text(text, encoding="utf-8")
        return from_text("task,time\na,4\nb,5\nc-1,6", precedences=tmp_path / "arcs")

    return read


@pytest.mark.parametrize(
    "text",
    [
        'digraph { a -> b -> "c-1"; a->"c-1" }',
        '// b -> a\nstrict digraph "G 1" {\n rankdir=LR\n node [shape=box]\n a -> {b "c-1"}\n'
        ' subgraph s { b:e -> "c-1" [label="x -> y"] } /* b -> a */ b -> a [style=invis] }',
        'digraph G { {a, b} -> "c-1"; b -> a [dir=back]; a [label=<<b>A</b>>] }',
        "a -> b\nb --> c-1\na → c-1",
    ],
)
def test_arcs(with_arcs, text):
    assert outline(with_arcs(text)) == LINE


def test_nodes_with_times_are_the_tasks():
    instance = from_text('digraph { a [time=4, label="Cut it"]; b [time=5.5]; a -> b }')
    assert (outline(instance), instance.labels) == ("a=4 b=5.5 | a>b", {"a": "Cut it"})
    assert "albp-rs template" in refusal(from_text, "digraph { 1 -> 2; 2 -> 3 }")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph { a -- b }", "which task comes first"),
        ("digraph { a -> b", "cut off"),
        ("digraph { a -> ; }", "in place of a name"),
        ("digraph { a -> z }", "'z'"),
        ("digraph " + "{" * 5000, "in place of a name"),
    ],
)
def test_faults(with_arcs, text, message):
    assert message in refusal(with_arcs, text)
