"""``/v1``: `solve` and `check` for other programs."""

from starlette.requests import Request
from starlette.responses import Response

from albp_rs.model.instance import Instance
from albp_rs.solving.check import check
from albp_rs.solving.solve import solve
from albp_rs.web.jobs import Jobs, Search
from albp_rs.web.messages import answer, fields_of
from albp_rs.web.options import capped, permitted


async def post_solve(request: Request) -> Response:
    jobs: Jobs = request.app.state.jobs
    search = Search()

    def work() -> Response:
        body = fields_of(request, ["instance"])
        options = capped(permitted(body["options"]), request.app.state.caps)
        result = solve(Instance.from_dict(body["instance"]), cancel=search, **options)
        return answer(result.to_dict())

    return await jobs.run_small(request, work, search)


async def post_check(request: Request) -> Response:
    jobs: Jobs = request.app.state.jobs

    def work() -> Response:
        body = fields_of(request, ["instance", "line"])
        options = capped(permitted(body["options"]), request.app.state.caps)
        verdict = check(Instance.from_dict(body["instance"]), body["line"], **options)
        found = {"valid": verdict.valid, "violations": verdict.violations}
        return answer(verdict.result.to_dict() | found)

    return await jobs.run(request, work)
