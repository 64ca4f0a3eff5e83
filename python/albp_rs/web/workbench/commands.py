"""The command lines that do what the page's buttons do, and the files that they read."""

import io
import json
import re
import shlex
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

from albp_rs.model.instance import Instance
from albp_rs.web.workbench.bench import Bench
from albp_rs.web.workbench.reading import File, Source

_FLAGS = {
    "from_result": "from",
    "roles": "column",
    "skip_rows": "skip_row",
    "keep_rows": "keep_row",
}


class Commands:
    def __init__(self, bench: Bench, source: Source) -> None:
        self._bench, self._source = bench, source
        self._files: dict[str, bytes] = {}
        repair, options = bench.question("repair")
        self.lines = {
            "Balance": self._solve(*bench.question("balance"), "locked-stations.json"),
            "Repair": self._solve(repair, options | bench.same_size(), "line.json"),
            "Check this line": self._check(),
        }

    def archive(self) -> bytes:
        """Return a ZIP file in whose folder the commands run."""
        script = "".join(f"# {title}\n{line}\n" for title, line in self.lines.items())
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in {**self._files, "commands.txt": script.encode()}.items():
                archive.writestr(name, content)
        return packed.getvalue()

    def _solve(self, instance: Instance, options: dict[str, Any], old_line: str) -> str:
        if "from_result" in options:
            options = options | {"from_result": self._add(old_line, options["from_result"])}
        if instance is self._bench.tasks:
            tasks, reading = self._tasks()
        else:
            tasks, reading = self._add("pinned-tasks.json", instance.to_dict()), {}
        return _command("solve", [tasks], reading | options)

    def _check(self) -> str:
        tasks, reading = self._tasks()
        line = self._add("line.json", self._bench.judged.document())
        rules = {k: v for k, v in self._bench.rules.items() if k != "fewest_machines"}
        return _command("check", [tasks, line], reading | rules)

    def _tasks(self) -> tuple[str, dict[str, Any]]:
        """Return the user's own file and its flags, unless only a new file can state the tasks."""
        source, bench = self._source, self._bench
        models = set(bench.tasks.model_times) == set(bench.rules.get("mix", ()))
        if source.cells or source.edits or not models:
            return self._add("edited-tasks.json", bench.instance), {}
        reading = {name: value for name, value in source.reading.items() if name != "models"}
        if source.skills:
            reading["skills"] = self._add_file(source.skills)
        return self._add_file(source.source), reading

    def _add(self, name: str, document: Mapping[str, Any]) -> str:
        self._files[name] = json.dumps(document, indent=1).encode()
        return name

    def _add_file(self, file: File) -> str:
        name = re.sub(r'^[-.]+|[\x00-\x1f/\\:*?"<>|]', "_", file.name) or "tasks"
        while (
            name in ("line.json", "commands.txt") or self._files.get(name, file.data) != file.data
        ):
            name = f"my-{name}"
        self._files[name] = file.data
        return name


def _command(name: str, files: list[str], options: Mapping[str, Any]) -> str:
    flags = (word for option in options.items() for word in _words(*option))
    return " ".join(["albp-rs", name, *map(_quoted, [*files, *flags])])


def _words(keyword: str, value: Any) -> Iterator[str]:
    flag = "--" + _FLAGS.get(keyword, keyword).replace("_", "-")
    if isinstance(value, bool):
        yield from [flag] * value
        return
    if isinstance(value, dict):
        texts = [f"{name}={each}" for name, each in value.items()]
    elif isinstance(value, list):
        # A closing semicolon keeps a name such as "Silva, Ana" whole.
        texts = [f"{each};" if keyword == "absent" and "," in each else str(each) for each in value]
    else:
        texts = [str(value)]
    for text in texts:
        yield from (flag, text)


def _quoted(word: str) -> str:
    """Use double quotes where they suffice, because Windows knows no others."""
    safe = shlex.quote(word)
    return f'"{word}"' if safe != word and not re.search(r'["$`\\!]', word) else safe
