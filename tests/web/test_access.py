import os
import signal
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from kbc.errors import KbcError
from kbc.web import server
from kbc.web.access import Access

TOKEN = "a-token-of-enough-letters"


@pytest.mark.parametrize("host", ["127.0.0.1", "127.0.0.2", "::1", "localhost"])
def test_loopback_needs_no_token(host):
    assert Access.for_address(host).token is None


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "kb.example.org"])
def test_any_other_address_gets_a_new_token(host):
    first, second = Access.for_address(host), Access.for_address(host)
    assert first.accepts(first.token) and not first.accepts(second.token) and not first.accepts("")


def test_another_host_name_needs_a_token_even_on_loopback():
    access = Access.for_address("127.0.0.1", ["KB.example.org:443"])
    assert access.token and access.answers_to("kb.example.org") and not access.answers_to("other.example.org")


def test_a_weak_token_and_a_bad_name_are_refused():
    with pytest.raises(KbcError, match="at least 16"):
        Access.for_address("127.0.0.1", token="secret")
    with pytest.raises(KbcError, match="no host name"):
        Access.for_address("127.0.0.1", ["https://kb.example.org/"])


def test_requests_that_another_site_could_make_are_refused(client, spring):
    def answer(**headers):
        tag = {"kind": "figure", "box": [1, 1, 50, 50]}
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        return client.send("POST", f"/api/documents/{spring}/pages/1/tags", tag, named)

    for host in ("example.org", "localhost.example.org", "127.0.0.1.example.org", "a@localhost", "192.0.2.1", ""):
        assert (reply := answer(Host=host)).status == 403 and "Host" in reply.json["detail"]
    for origin in ("http://example.org", "null", "http://127.0.0.1:1", f"{client.url}.example.org"):
        assert (reply := answer(Origin=origin)).status == 403 and "Origin" in reply.json["detail"]
    assert answer(Sec_Fetch_Site="cross-site").status == 403
    assert answer(X_Forwarded_For="192.0.2.1").status == 403
    assert client.ok("GET", f"/documents/{spring}/pages/1/tags")["tags"] == []
    assert answer(Origin=client.url).status == answer(Host=f"localhost:{client.port}").status == 201


def test_with_a_token_nothing_is_served_without_it(start):
    client = start(Access.for_address("0.0.0.0", token=TOKEN))  # The rules alone: it listens on loopback.
    for path in ("/", "/static/js/main.js", "/api/documents", "/api/openapi.json"):
        assert client.send("GET", path).status == 401
        assert client.send("GET", path, headers={"Authorization": "Bearer wröng"}).status == 401
        assert client.send("GET", path, headers={"Authorization": f"Bearer {TOKEN}"}).status == 200
    assert client.send("GET", "/", token="wrong").status == 401
    entry = client.send("GET", "/", token=TOKEN)
    assert (entry.status, entry.headers["location"]) == (303, "/") and "HttpOnly" in entry.headers["set-cookie"]
    cookie = {"Cookie": entry.headers["set-cookie"].partition(";")[0]}
    assert client.send("GET", "/api/documents", headers=cookie).status == 200
    assert client.send("GET", "/api/documents", headers=cookie | {"Host": "example.org"}).status == 403


def test_every_answer_has_a_policy_that_allows_only_the_servers_own_scripts(client):
    for path in ("/", "/static/icon.svg", "/api/documents", "/nowhere"):
        headers = client.send("GET", path).headers
        assert "default-src 'none'; script-src 'self';" in headers["content-security-policy"]
        assert headers["x-content-type-options"] == "nosniff"


def test_a_port_in_use_is_named(run_kbc, library_url):
    with server.listen("127.0.0.1", 0) as taken:
        result = run_kbc("serve", "--db", library_url, "--port", str(taken.getsockname()[1]))
    assert result.returncode == 2 and "Address already in use" in result.stderr


def test_the_command_prints_a_link_on_loopback_and_stops_cleanly(library_url):
    command = [sys.executable, "-m", "kbc", "serve", "--db", library_url, "--port", "0"]
    environment = {name: value for name, value in os.environ.items() if name != "KBC_TOKEN"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=environment) as run:
        try:
            link = run.stdout.readline().strip()
            assert link.startswith("http://127.0.0.1:")
            with build_opener(ProxyHandler({})).open(f"{link}api/documents") as response:
                assert b"oscillator.pdf" in response.read()
        finally:
            run.send_signal(signal.SIGTERM)
        assert "Traceback" not in run.communicate()[1] and run.returncode == 0
