"""``POST /workbench/NAME``. Each call is a record of its arguments, which can answer itself."""

from importlib.util import find_spec
from typing import Any, Literal, TypeVar

from pydantic import ValidationError
from starlette.datastructures import State
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from albp_rs import report
from albp_rs.errors import InputError
from albp_rs.model.words import safe
from albp_rs.report.page import fragments
from albp_rs.web.jobs import Jobs
from albp_rs.web.messages import answer, body_of
from albp_rs.web.workbench import examples
from albp_rs.web.workbench.bench import Action, Bench, Record
from albp_rs.web.workbench.commands import Commands
from albp_rs.web.workbench.edits import Edit, task_at
from albp_rs.web.workbench.moves import Move
from albp_rs.web.workbench.reading import Source
from albp_rs.web.workbench.searching import WatchedSearch
from albp_rs.web.workbench.view import describe

R = TypeVar("R", bound=Record)


class Call(Record):
    def answer(self, state: State) -> dict[str, Any] | bytes:
        """Return JSON, or a file."""
        raise NotImplementedError


class Start(Call):
    def answer(self, state: State) -> dict[str, Any]:
        return {"examples": examples.offered(), "file": state.file}


class OpenExample(Call):
    name: str

    def answer(self, state: State) -> dict[str, Any]:
        return examples.opened(self.name)


class Read(Call, Source):
    def answer(self, state: State) -> dict[str, Any]:
        pictures = ["pdf", "png", "svg"] if find_spec("matplotlib") else []
        return self.account() | {"reports": ["html", "xlsx", "csv", "json", *pictures]}


class Look(Call):
    bench: Bench
    colour_by: str | None = None
    compact: bool = True

    def answer(self, state: State) -> dict[str, Any] | bytes:
        return describe(self.bench, self.colour_by, self.compact)


class Change(Look):
    edit: Edit

    def answer(self, state: State) -> dict[str, Any]:
        changes = self.edit.changes(self.bench)
        view = describe(self.bench.changed(changes), self.colour_by, self.compact)
        return {"changes": changes, "view": view}


class Places(Call):
    bench: Bench
    task: int
    done: int = 0

    def answer(self, state: State) -> dict[str, Any]:
        return Move(self.bench, task_at(self.bench, self.task)).places(self.done)


class Report(Look):
    extension: Literal["html", "xlsx", "csv", "json", "pdf", "png", "svg"]

    def answer(self, state: State) -> bytes:
        result = self.bench.verdict.result
        column = self.colour_by if self.colour_by in fragments.colour_columns(result) else None
        return report.render(result, self.extension, column)


class Scenario(Record):
    name: str
    bench: Bench


class Compare(Call):
    scenarios: list[Scenario]
    extension: Literal["html", "xlsx"] | None = None

    def answer(self, state: State) -> dict[str, Any] | bytes:
        lines = {each.name: each.bench.verdict.result for each in self.scenarios}
        if len(lines) < 2:
            raise InputError("A comparison needs two scenarios.")
        if self.extension:
            return report.render_comparison(lines, self.extension)
        return {"html": fragments.comparison(lines)}


class CommandLines(Call):
    bench: Bench
    reading: Source
    files: bool = False

    def answer(self, state: State) -> dict[str, Any] | bytes:
        commands = Commands(self.bench, self.reading)
        lines = [{"title": title, "text": text} for title, text in commands.lines.items()]
        return commands.archive() if self.files else {"commands": lines}


class Solve(Record):
    id: str
    action: Action
    bench: Bench


class Watch(Call):
    id: str
    stop: bool
    lines: int
    compact: bool

    def answer(self, state: State) -> dict[str, Any]:
        if (search := state.searches.get(self.id)) is None:
            return {}
        if self.stop:
            search.stop()
        return dict(search.news(self.lines, self.compact))


_CALLS: dict[str, type[Call]] = {
    "start": Start,
    "example": OpenExample,
    "read": Read,
    "view": Look,
    "edit": Change,
    "places": Places,
    "progress": Watch,
    "report": Report,
    "compare": Compare,
    "commands": CommandLines,
}


async def post(request: Request) -> Response:
    name = request.path_params["name"]
    if name != "solve" and name not in _CALLS:
        raise HTTPException(404)
    try:
        return await (_solve(request) if name == "solve" else _call(_CALLS[name], request))
    except InputError as error:
        # A refused move is an everyday answer here, which a browser should not log as a failure.
        return answer({"detail": str(error)})


async def _call(kind: type[Call], request: Request) -> Response:
    def work() -> Response:
        found = _parsed(kind, request).answer(request.app.state)
        if isinstance(found, bytes):
            return Response(found, media_type="application/octet-stream")
        return answer(found)

    jobs: Jobs = request.app.state.jobs
    return await jobs.run(request, work)


async def _solve(request: Request) -> Response:
    state = request.app.state
    jobs: Jobs = state.jobs
    call = await jobs.run(request, lambda: _parsed(Solve, request))
    search = state.searches[call.id] = WatchedSearch(state.caps)
    try:
        return await jobs.run(
            request, lambda: answer(search.answer(call.bench, call.action)), search
        )
    finally:
        state.searches.pop(call.id, None)


def _parsed(kind: type[R], request: Request) -> R:
    try:
        return kind.model_validate(body_of(request))
    except ValidationError as error:
        first = error.errors()[0]
        place = safe(".".join(map(str, first["loc"])))
        raise InputError(f"The study is damaged at {place}: {first['msg']}.") from None
