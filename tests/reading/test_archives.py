import gzip
import io
import os
import random
import tarfile
import zipfile

import pytest

from kbc.limits import Limits, enforced
from kbc.reading import discover, read

NOTE = b"# Decay\n\nLet $k$ be the decay rate.\n"
MAIN = rb"\documentclass{article}\begin{document}\input{parts/model}\includegraphics[width=1cm]{plot}\end{document}"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def tarred(files, compression="gz"):
    """A str stands for a link's target."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=f"w:{compression}") as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            if isinstance(data, str):
                member.type, member.linkname, data = tarfile.SYMTYPE, data, b""
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


@pytest.fixture
def found(tmp_path):
    """Gives a function that saves an archive and returns, for each input of its folder, the parser or the error."""
    (folder := tmp_path / "in").mkdir()

    def save(name, data, **limits):
        (folder / name).write_bytes(data)
        with enforced(Limits(**limits)):
            return {str(item.source.path.relative_to(folder)): item.error or item.parser for item in discover([folder])}

    return save


@pytest.mark.parametrize("name", ["a.zip", "a.tar", "a.tar.gz", "a.tar.bz2", "a.tar.xz", "2101.00001"])
def test_a_latex_source_is_one_document_without_its_figures(found, tmp_path, name):
    files = {"main.tex": MAIN, "parts/model.tex": b"The model.", "plot.pdf": b"%PDF-1.4", "__MACOSX/x.md": NOTE}
    data = zipped(files) if name == "a.zip" else tarred(files, name[6:] if name[0] == "a" else "gz")
    assert found(name, data) == {f"{name}.unpacked/main.tex": "latex"}
    assert "The model." in read(*discover([tmp_path / "in" / name])).regions[0].text


def test_a_single_gzipped_file_and_archives_inside_archives(found):
    inner = {"2101.00001.gz": gzip.compress(MAIN), "b.md.gz": gzip.compress(NOTE), "data.csv.gz": b"", "bad.zip": b"PK"}
    results = found("bulk.tar", tarred(inner, ""))
    assert "damaged" in results.pop("bulk.tar.unpacked/bad.zip")
    assert results == {
        "bulk.tar.unpacked/2101.00001.gz.unpacked/2101.00001": "latex",
        "bulk.tar.unpacked/b.md.gz.unpacked/b.md": "markdown",
    }


def test_it_is_unpacked_again_only_when_it_changes(found, tmp_path):
    found("a.zip", zipped({"old.md": NOTE}))
    unpacked = tmp_path / "in/a.zip.unpacked/old.md"
    os.utime(unpacked, (1, 1))
    discover([tmp_path / "in"])
    assert unpacked.stat().st_mtime == 1
    assert list(found("a.zip", zipped({"newer.md": NOTE}))) == ["a.zip.unpacked/newer.md"]


def test_a_folder_of_the_users_own_is_never_replaced(found, tmp_path):
    (own := tmp_path / "in/a.zip.unpacked").mkdir()
    (own / "mine.md").write_bytes(NOTE)
    assert "is not kbc's" in found("a.zip", zipped({"a.md": NOTE}))["a.zip"]
    assert (own / "mine.md").exists()


def test_nothing_is_written_outside_the_folder(found, tmp_path):
    for pack, name in ((zipped, "../../out.md"), (zipped, "a\\..\\..\\out.md"), (tarred, "a/../../out.md")):
        assert "outside its folder" in found("a.zip", pack({"first.md": NOTE, name: NOTE}))["a.zip"]
        assert sorted(tmp_path.rglob("*")) == [tmp_path / "in", tmp_path / "in/a.zip"]
    found("a.zip", tarred({"link": str(tmp_path), "link/through.md": NOTE, str(tmp_path / "absolute.md"): NOTE}))
    assert list(tmp_path.iterdir()) == [tmp_path / "in"]
    assert not any(path.is_symlink() for path in tmp_path.rglob("*"))


def test_limits_are_named_and_shared_with_inner_archives(found, tmp_path):
    large = b"a" * 20_000
    for data in (zipped({"a.md": large}), tarred({"a.md": large}), gzip.compress(large) + gzip.compress(b"a")):
        assert 'limit "bytes"' in found("a.gz", data, bytes=10_000)["a.gz"]
        assert not any(path.is_dir() for path in (tmp_path / "in").iterdir())
    for pack in (zipped, tarred):
        assert 'limit "members"' in found("a.gz", pack({f"{n}.md": NOTE for n in range(5)}), members=4)["a.gz"]
    results = found("a.gz", zipped({f"{n}.md.gz": gzip.compress(large) for n in range(2)}), bytes=30_000)
    assert ['limit "bytes"' in result for result in results.values()] == [False, True]
    nested = zipped({"a.zip": zipped({"a.zip": zipped({"a.zip": zipped({"a.md": NOTE})})})})
    assert "inside 3 others" in "".join(found("a.gz", nested).values())
    assert "header is too long" in found("a.gz", tarred({"a" * 3_000_000: NOTE}))["a.gz"]


def test_a_damaged_archive_is_a_failure_and_never_a_crash(found):
    draw = random.Random(0)
    files = {"a.md": NOTE, "b/c.md": NOTE * 9}
    for whole in (zipped(files), tarred(files), tarred(files, "xz"), tarred(files, "bz2"), gzip.compress(NOTE)):
        assert "a.gz" in found("a.gz", whole[:-20])
        for _ in range(30):
            data = bytearray(whole)
            data[draw.randrange(len(data))] = draw.randrange(256)
            assert found("a.gz", bytes(data))
