"""Precedence graphs in Graphviz's DOT language, and bare lists of arrows such as `1 -> 2`."""

from __future__ import annotations

import re
from itertools import pairwise, product

from albp_rs.errors import InputError
from albp_rs.io.faults import too_large
from albp_rs.io.table.cells import Row, Sheet, clean_text
from albp_rs.io.table.headings import understand
from albp_rs.limits import MAX_ARCS
from albp_rs.model.words import quoted

_COMMENT = r"//[^\n]*|/\*.*?\*/|^[ \t]*#[^\n]*"
_ARROW = r"-{1,2}>|→"
_NAME = r'"(?:[^"\\]|\\.)*"|(?:[^\s"\[\]{};,=:<>→-]|-(?![->]))+'
_HEAD = re.compile(rf"\s*(?:strict\s+)?(di)?graph\b\s*(?:{_NAME})?\s*\{{", re.I)
_CHAIN = re.compile(rf"\s*(?:{_NAME})(?:[ \t]*(?:{_ARROW})[ \t]*(?:{_NAME}))+[ \t]*;?[ \t]*(\n|$)")
_TOKEN = re.compile(
    rf"{_COMMENT}|({_ARROW}|{_NAME}|<(?:[^<>]|<[^<>]*>)*>|\S)", re.DOTALL | re.MULTILINE
)
_DEFAULTS = ("node", "edge", "graph")
_DEEPEST = 50


def is_dot(text: str) -> bool:
    """Whether the text opens as a graph, or with a line of arrows."""
    start = re.sub(_COMMENT, "", text[:4096], flags=re.DOTALL | re.MULTILINE)
    return bool(_HEAD.match(start) or _CHAIN.match(start))


def parse_dot(text: str, source: str) -> list[Sheet]:
    """Return the arcs as a sheet, after a sheet of tasks if the nodes have times."""
    graph = _Graph(text, source)
    graph.statements(0)
    arcs: list[Row] = [[a, b] for a, b in [("from", "to"), *graph.arcs]]
    sheets = [Sheet(arcs, "arcs", noun="arc", first=0, headed=True)]
    keys = dict.fromkeys(key for attributes in graph.nodes.values() for key in attributes)
    if timed := [key for key in keys if understand(key).role == "time"]:
        header = [*timed, *(["label"] if "label" in keys else [])]
        rows: list[Row] = [[node, *map(own.get, header)] for node, own in graph.nodes.items()]
        sheets.insert(0, Sheet([["id", *header], *rows], noun="node", first=0, headed=True))
    return sheets


class _Graph:
    """A recursive-descent parser, which gathers the nodes' attributes and the arcs."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self.tokens = [token for token in reversed(_TOKEN.findall(text)) if token]
        self.nodes: dict[str, dict[str, str | None]] = {}
        self.arcs: list[tuple[str, str]] = []

    def statements(self, depth: int) -> list[str]:
        """Read up to the closing brace, and return the nodes that were named."""
        named: list[str] = []
        while self.tokens or depth:
            if self._take(";", ",", "strict"):
                continue
            if depth and self._take("}"):
                break
            if self.tokens[-2:-1] == ["="]:
                del self.tokens[-3:]
            elif self.tokens[-2:-1] == ["["] and self._take(*_DEFAULTS):
                self._attributes()
            else:
                named += self._chain(depth)
        return named

    def _chain(self, depth: int) -> list[str]:
        groups = [self._group(depth)]
        while self._take("->", "-->", "→"):
            groups.append(self._group(depth))
        attributes = self._attributes()
        if len(groups) == 1:
            for node in groups[0]:
                self.nodes[node].update(attributes)
        # An invisible edge only steers the drawing.
        elif attributes.get("style") != "invis":
            drawn = groups[::-1] if attributes.get("dir") == "back" else groups
            for earlier, later in pairwise(drawn):
                if len(self.arcs) + len(earlier) * len(later) > MAX_ARCS:
                    raise too_large(self.source, f"over {MAX_ARCS:,} arcs", f"{MAX_ARCS:,}")
                self.arcs += product(earlier, later)
        return [node for group in groups for node in group]

    def _group(self, depth: int) -> list[str]:
        """Read a node, or the nodes of a graph in braces."""
        if self._take("digraph", "graph", "subgraph") and self.tokens[-1:] != ["{"]:
            self._name()
        if depth < _DEEPEST and self._take("{"):
            return self.statements(depth + 1)
        node = self._name()
        while self._take(":"):  # A port: where on the node the edge is drawn.
            self._name()
        self.nodes.setdefault(node, {})
        return [node]

    def _attributes(self) -> dict[str, str | None]:
        found = {}
        while self._take("["):
            while not self._take("]"):
                key = self._name()
                found[key] = self._name() if self._take("=") else None
                self._take(",", ";")
        return found

    def _take(self, *wanted: str) -> bool:
        return bool(self.tokens and self.tokens[-1].lower() in wanted and self.tokens.pop())

    def _name(self) -> str:
        if not self.tokens:
            raise InputError(f"{self.source}: the graph is cut off.")
        token = self.tokens.pop()
        if token == "-":
            raise InputError(
                f"{self.source}: an edge such as `a -- b` does not say which task comes first. "
                "Write a digraph, with `a -> b`."
            )
        if token[0] != "<" and not re.fullmatch(_NAME, token, re.DOTALL):
            raise InputError(f"{self.source}: the graph has {quoted(token)} in place of a name.")
        return clean_text(token[1:-1].replace('\\"', '"') if token[0] == '"' else token) or ""
