import gzip
import hashlib
from pathlib import Path

from kbc.acquisition import queue

PDF = b"%PDF-1.4 " + bytes(range(256)) * 20
TEX = rb"\documentclass{article}\begin{document}Let $k$ be the decay rate.\end{document}"
OPEN = {"URL": "https://creativecommons.org/licenses/by/4.0/", "content-version": "vor"}
FEED = b"""<feed xmlns="http://www.w3.org/2005/Atom" xmlns:arxiv="http://arxiv.org/schemas/atom"><entry>
<id>http://arxiv.org/abs/2101.00001v2</id><published>2021-01-01T00:00:00Z</published><title>On
  decay</title><author><name>A. Author</name></author><arxiv:doi>10.1000/DECAY</arxiv:doi></entry></feed>"""


def work(server, name, **fields):
    link = {"URL": f"{server.url}/{name}.pdf", "content-type": "application/pdf", "content-version": "vor"}
    server.routes[f"/{name}.pdf"] = PDF
    record = {"DOI": f"10.1000/{name}", "title": [name], "license": [OPEN], "link": [link]} | fields
    server.routes[f"/works/10.1000/{name}"] = {"message": record}
    return record


def test_a_doi_gives_metadata_and_the_file_with_its_checksum(server, fetch, rows):
    authors = [{"given": "A.", "family": "Author"}, {"name": "A Consortium"}]
    fields = {"title": ["CO<sub>2</sub> &amp; soil\0"], "abstract": "<jats:p>If a < b.</jats:p>", "author": authors}
    work(server, "a", issued={"date-parts": [[2020, 5]]}, **fields)
    result = fetch("https://doi.org/10.1000/A", "doi:10.1000/a")
    path = Path(result.stdout.strip())
    assert (result.returncode, path.suffix, path.read_bytes()) == (0, ".pdf", PDF)
    assert rows("SELECT title, authors, year, abstract, path, sha256 FROM bibliography") == [
        (
            "CO2 & soil\ufffd",
            ["A. Author", "A Consortium"],
            2020,
            "If a < b.",
            str(path),
            hashlib.sha256(PDF).hexdigest(),
        )
    ]
    assert (fetch("10.1000/a").stderr, len(server.requests)) == ("1 fetched before\n", 2)
    path.write_bytes(PDF + b"my notes")
    assert "has changed" in fetch("10.1000/a").stderr
    assert path.read_bytes().endswith(b"my notes")
    path.unlink()
    assert (fetch("10.1000/a").returncode, path.read_bytes()) == (0, PDF)


def test_an_arxiv_source_is_built_and_joined_to_its_metadata(server, fetch, kb, rows, tmp_path):
    server.routes |= {"/api/query": FEED, "/e-print/2101.00001v2": gzip.compress(TEX)}
    assert fetch("arXiv:2101.00001", "--source").returncode == 0
    assert not kb.build(tmp_path / "papers", jobs=1).failures
    joined = "SELECT title, year, doi, arxiv, description FROM bibliography JOIN glossary USING (document)"
    assert rows(joined) == [("On decay", 2021, "10.1000/decay", "2101.00001v2", "decay rate")]


def test_only_open_links_are_followed(server, fetch, rows):
    work(server, "toll", license=[{"URL": "https://publisher.example/tdm"}])
    work(server, "embargo", license=[OPEN | {"start": {"date-parts": [[2999, 1, 1]]}}])
    work(server, "manuscript", license=[OPEN | {"content-version": "am"}])
    assert fetch("10.1000/toll", "10.1000/embargo", "10.1000/manuscript").returncode == 0
    assert rows("SELECT DISTINCT status, title IS NOT NULL FROM bibliography") == [("closed", True)]
    assert all(path.startswith("/works/") for path in server.paths())

    server.routes |= {"/v2/10.1000/toll": {"oa_locations": [{"url_for_pdf": f"{server.url}/copy"}]}, "/copy": PDF}
    fetch("--retry", "--email", "me@example.org")
    assert rows("SELECT title, url FROM bibliography WHERE status = 'fetched'") == [("toll", f"{server.url}/copy")]


def test_each_failure_is_explained_and_the_rest_go_on(server, fetch, rows, tmp_path):
    server.routes |= {
        "/works/10.1000/odd": b"[]",
        "/api/query": b'<feed xmlns="http://www.w3.org/2005/Atom"/>',
        "/wall.pdf": b"<!DOCTYPE html><title>Sign in</title>",
        "/large.pdf": (200, {"Content-Length": 10**12}, PDF),
        "/endless.pdf": (200, {"Content-Length": None}, PDF * 3),
        "/loop": (302, {"Location": "/loop"}, b""),
        "/scheme": (302, {"Location": (tmp_path / "own.txt").as_uri()}, b""),
        "/down": (503, {}, b""),
        "/good": PDF,
    }
    causes = {
        "10.1000/none": "does not know",
        "10.1000/odd": "not in the form",
        "2101.99999": "does not know",
        f"{server.url}/wall.pdf": "web page",
        f"{server.url}/large.pdf": "--max-mb",
        f"{server.url}/endless.pdf": "--max-mb",
        f"{server.url}/loop": "redirects more than",
        f"{server.url}/scheme": "not an http(s) URL",
        f"{server.url}/down": "503 Service Unavailable, 4 times",
    }
    assert fetch(*causes, f"{server.url}/good", "--max-mb", "0.01").returncode == 1
    errors = dict(rows("SELECT regexp_replace(identifier, '^(doi|arxiv):', ''), error FROM bibliography"))
    assert {name: errors[name] for name, cause in causes.items() if cause not in errors[name]} == {}
    assert [path.name[:4] for path in (tmp_path / "papers").iterdir() if path.name != ".pauses.json"] == ["good"]


def test_a_query_is_paged_until_it_has_enough_or_ends(server, fetch, rows):
    works = [work(server, name, license=[]) for name in "abcde"]

    def pages():
        return [{"message": {"items": works[at : at + 2], "next-cursor": "a+b/="}} for at in (0, 2, 4, 6)]

    server.routes["/works"] = pages()
    fetch("--query", "soil & water", "--filter", "type:journal-article", "--max", "3")
    assert rows("SELECT title FROM bibliography ORDER BY 1") == [("a",), ("b",), ("c",)]
    asked = [(request.query["query"], request.query["filter"], request.query["cursor"]) for request in server.requests]
    assert asked == [("soil & water", "type:journal-article", cursor) for cursor in ("*", "a+b/=")]
    server.routes["/works"] = pages()
    assert fetch("--query", "soil").stderr.endswith("5 with no open link\n")


def test_each_host_has_its_own_rate(server, serve, fetch, clock):
    other, times = serve("127.0.0.2"), []
    for host in (server, other):
        host.routes |= dict.fromkeys(["/1", "/2"], lambda request: times.append(clock.now - 2e9) or PDF)
    urls = [f"{server.url}/1", f"{other.url}/1", f"{other.url}/2", f"{server.url}/2"]
    fetch(*urls, "--rate", "0.1", "--rate", "127.0.0.2=0.5", "--allow", "127.0.0.2")
    assert times == [0, 0, 2, 10]


def test_retry_after_is_waited_for_or_outlasts_the_run(server, fetch, clock):
    server.routes["/soon"] = [(429, {"Retry-After": 30}, b""), PDF]
    assert (fetch(f"{server.url}/soon").returncode, clock.now - 2e9) == (0, 30)

    server.routes |= {"/late": [(503, {"Retry-After": 3600}, b""), PDF], "/urgent": PDF}
    assert "1 left for a later run" in fetch(f"{server.url}/late").stderr
    assert "2 left for a later run" in fetch(f"{server.url}/urgent", "--priority", "5").stderr
    clock.sleep(3600)
    assert fetch().stderr == "2 fetched\n"
    assert server.paths()[2:] == ["/late", "/urgent", "/late"]


def test_a_broken_transfer_goes_on_in_the_next_run_unless_the_file_changed(server, fetch):
    cut = (200, {"ETag": '"v1"', "Content-Length": len(PDF)}, PDF[:1000])
    rest = (206, {"Content-Range": f"bytes 1000-{len(PDF) - 1}/{len(PDF)}"}, PDF[1000:])
    server.routes |= {"/a": [cut, (403, {}, b""), rest], "/b": [cut, PDF + b"v2"]}
    assert fetch(f"{server.url}/a").returncode == 2
    assert Path(fetch("--retry").stdout.strip()).read_bytes() == PDF
    assert (server.requests[-1].headers["Range"], server.requests[-1].headers["If-Range"]) == ("bytes=1000-", '"v1"')
    assert Path(fetch(f"{server.url}/b").stdout.strip()).read_bytes() == PDF + b"v2"


def test_an_interrupted_run_is_resumed(server, fetch, clock, monkeypatch):
    server.routes |= {"/1": PDF, "/2": PDF}

    def interrupt(seconds):
        if seconds:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(clock, "sleep", interrupt)
        assert fetch(f"{server.url}/1", f"{server.url}/2").returncode == 130
    assert (fetch().stderr, server.paths()) == ("1 fetched\n", ["/1", "/2"])


def test_a_second_run_only_joins_the_queue(server, fetch, database, rows):
    with queue.alone(database):
        assert "Another `kbc fetch`" in fetch(f"{server.url}/1").stderr
    assert (rows("SELECT status FROM bibliography"), server.requests) == ([("waiting",)], [])


def test_private_addresses_are_refused_in_urls_links_and_redirects(server, serve, fetch):
    inner = serve("127.0.0.2")
    inner.routes["/paper"] = PDF
    for url in (server.url, f"http://localhost:{server.server_port}", server.url.replace("http", "https")):
        assert "private address" in fetch(f"{url}/paper", allow=()).stderr
    assert server.requests == []

    server.routes["/away"] = (302, {"Location": f"{inner.url}/paper"}, b"")
    work(server, "a", link=[{"URL": f"{inner.url}/paper", "content-type": "application/pdf"}])
    assert fetch(f"{server.url}/away", "10.1000/a").stderr.count("Allow it with --allow 127.0.0.2") == 2
    assert inner.requests == []
    assert fetch(f"{server.url}/away", "--allow", "127.0.0.0/8").returncode == 0
