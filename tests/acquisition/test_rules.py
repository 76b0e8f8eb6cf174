"""Pure functions: no test here opens a socket or resolves a name."""

from datetime import UTC, datetime

import pytest

from kbc import KbcError
from kbc.acquisition.addresses import is_permitted, networks
from kbc.acquisition.identifiers import identify, read_list
from kbc.acquisition.pacing import retry_after


def test_only_public_or_allowed_addresses_are_permitted():
    private = """0.0.0.0 127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8 224.0.0.1 240.0.0.1
        :: ::1 fe80::1%eth0 fc00::1 fec0::1 ff0e::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 2002:a00:1:: 2001::1"""
    assert [address for address in private.split() if is_permitted(address)] == []
    assert all(map(is_permitted, ["11.0.0.1", "172.32.0.1", "2600::1", "::ffff:11.0.0.1"]))
    allowed = networks(["10.1.0.0/16"])
    assert [is_permitted(ip, allowed) for ip in ("10.1.2.3", "::ffff:10.1.2.3", "10.2.0.1")] == [True, True, False]


def test_identifiers_have_one_spelling():
    spellings = {
        "doi:10.1000/a(b)<1": ["10.1000/A(b)<1", "DOI: 10.1000/a(b)<1", "http://dx.doi.org/10.1000%2Fa(b)%3C1"],
        "arxiv:2101.00001": [
            " 2101.00001\u200b",
            "https://arxiv.org/abs/2101.00001",
            "doi.org/10.48550/arXiv.2101.00001",
        ],
        "arxiv:math/0309136v1": ["arXiv:math.GT/0309136v1"],
        "https://example.org/A.pdf?b=1": ["HTTPS://example.org/A.pdf?b=1#page=2"],
    }
    for identifier, others in spellings.items():
        assert {identify(text) for text in [identifier, *others]} == {identifier}
    for text in ("", "paper.pdf", "ftp://example.org/a", "10.1000/a\0", "https://me:word@example.org/a", "http://[a"):
        with pytest.raises(KbcError):
            identify(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_list_is_read_as_a_spreadsheet_saves_it(tmp_path, encoding):
    (path := tmp_path / "list.csv").write_bytes('DOI;\r\n"10.1000/a";\r\n;\r\n# later\r\n2101.00001'.encode(encoding))
    assert read_list(path) == ["doi:10.1000/a", "arxiv:2101.00001"]
    path.write_bytes('My papers\nTitle,Url,DOI\n"A, b",x,10.1000/a\nC,arxiv.org/abs/2101.00001,'.encode(encoding))
    assert read_list(path) == ["doi:10.1000/a", "arxiv:2101.00001"]
    path.write_text("10.1000/a\nA title")
    with pytest.raises(KbcError, match='line 2: "A title"'):
        read_list(path)


def test_retry_after_is_seconds_or_a_date():
    now = datetime(2030, 1, 1, tzinfo=UTC)
    headers = ["120", "Tue, 01 Jan 2030 00:01:00 GMT", "Mon, 01 Jan 2001 00:00:00 GMT", "soon", "-1", None]
    assert [retry_after(header, now) for header in headers] == [120, 60, 0, None, None, None]
