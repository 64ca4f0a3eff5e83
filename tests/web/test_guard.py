import pytest

from support.server import SMALL, TOKEN, serving

BODY = {"instance": SMALL}


@pytest.mark.parametrize("given", [None, "Bearer", "Bearer wrong", "Bearer é", f"Basic {TOKEN}"])
@pytest.mark.parametrize("path", ["/v1/solve", "/v1/check", "/workbench/read", "/static/x"])
def test_every_call_needs_the_token(server, path, given):
    reply = server.call(path, BODY, Authorization=given)
    assert (reply.status, reply.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_the_file_being_served_needs_the_token(server):
    assert server.call("/workbench/start", Authorization=None).status == 401


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example", "a@localhost", ""])
def test_other_hosts_names_are_refused(server, host):
    assert server.call("/v1/solve", BODY, Host=host).status == 403
    assert server.call("/", Host=host).status == 403


@pytest.mark.parametrize("origin", ["http://other.example", "null", "http://127.0.0.1:1"])
def test_other_origins_are_refused(server, origin):
    reply = server.call("/v1/solve", BODY, Origin=origin)
    assert (reply.status, reply.headers["Access-Control-Allow-Origin"]) == (403, None)


@pytest.mark.parametrize("name", ["localhost", "127.0.0.1", "[::1]"])
def test_its_own_names_and_origin_are_served(server, name):
    host = f"{name}:{server.port}"
    assert server.call("/v1/solve", BODY, Host=host, Origin=f"http://{host}").status == 200


def test_a_name_can_be_allowed_and_a_token_is_made_if_none_is_set():
    with serving("--allow-host", "Planning.example", token="") as own:
        token = own.page.partition("#token=")[2]
        assert len(token) >= 32
        assert own.call("/v1/solve", BODY).status == 401
        headers = {"Host": "planning.example", "Authorization": f"Bearer {token}"}
        assert own.call("/v1/solve", BODY, **headers).status == 200


@pytest.mark.parametrize("path", ["/", "/openapi.json", "/nothing"])
def test_every_response_has_a_strict_policy(server, path):
    policy = server.call(path, Authorization=None).headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy


@pytest.mark.parametrize("path", ["/static/../app.py", "/static/%2e%2e/app.py", "/docs"])
def test_nothing_outside_the_page_is_served(server, path):
    assert server.call(path).status == 404


def test_a_large_body_is_refused_before_it_is_sent(server):
    reply = server.call("/v1/solve", b"", Content_Length=str(10**10))
    assert (reply.status, "2 MB" in reply.json()["detail"]) == (413, True)


def test_a_large_body_without_a_length_is_refused(server):
    assert server.call("/v1/solve", iter([b" " * 2**20] * 3)).status == 413
    assert server.call("/v1/solve", BODY).status == 200
