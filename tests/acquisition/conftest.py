"""Servers on loopback that stand in for Crossref, arXiv, Unpaywall and publishers."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qs, unquote, urlsplit

import pytest

from kbc.acquisition import pacing


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        query = {name: values[0] for name, values in parse_qs(address.query).items()}
        request = SimpleNamespace(path=unquote(address.path), query=query, headers=self.headers)
        self.server.requests.append(request)
        answer = self.server.routes.get(request.path, (404, {}, b""))
        answer = answer(request) if callable(answer) else answer
        if isinstance(answer, list):
            answer = answer.pop(0)
        status, headers, body = answer if isinstance(answer, tuple) else (200, {}, answer)
        body = json.dumps(body).encode() if isinstance(body, dict) else body
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def serve():
    """Gives a function that starts a server. A route is a body, (status, headers, body), a list or a function."""
    servers = []

    def start(host):
        server = ThreadingHTTPServer((host, 0), Handler)
        server.routes, server.requests, server.url = {}, [], f"http://{host}:{server.server_port}"
        server.paths = lambda: [request.path for request in server.requests]
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(autouse=True)
def server(serve, monkeypatch):
    """Every service's address is this server's, so that no test can reach a real one."""
    server = serve("127.0.0.1")
    for service in ("CROSSREF", "ARXIV", "UNPAYWALL"):
        monkeypatch.setenv(f"KBC_{service}_URL", server.url)
    monkeypatch.delenv("KBC_EMAIL", raising=False)
    return server


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """The pacer's time, which passes only while it sleeps."""
    clock = SimpleNamespace(now=2e9)
    clock.time = clock.monotonic = lambda: clock.now
    clock.sleep = lambda seconds: setattr(clock, "now", clock.now + seconds)
    monkeypatch.setattr(pacing, "time", clock)
    return clock


@pytest.fixture
def fetch(run_kbc, database_url, tmp_path):
    def run(*arguments, allow=("--allow", "127.0.0.1")):
        return run_kbc("fetch", *arguments, *allow, "--db", database_url, "--out", tmp_path / "papers")

    return run
