import json
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from PIL import Image, ImageOps

from kbc.document import Kind
from kbc.evaluation.annotations import read_annotations
from tests.library import OSCILLATOR


@pytest.fixture
def tags(spring):
    return f"/documents/{spring}/pages/1/tags"


@pytest.fixture
def linked(client, tags, box_of):
    """The tags of k and of its description."""
    symbol = client.ok("POST", tags, {"kind": "symbol", "box": box_of("$k$")})
    words = client.ok("POST", tags, {"kind": "description", "box": box_of("spring", "constant")})
    link = {"described_by": words["tag"], "symbol": "{k}", "description": "stiffness"}
    return client.ok("PUT", f"/tags/{symbol['tag']}/link", link, version=1), words


def meaning_of_k(library):
    return tuple(library.sql("SELECT description, curated FROM glossary WHERE symbol = 'k'").iloc[0])


def write_pdf(path, blank_pages):
    with pypdfium2.PdfDocument.new() as pdf, pypdfium2.PdfDocument(OSCILLATOR) as paper:
        for _ in range(blank_pages):
            pdf.new_page(300, 400)
        pdf.import_pages(paper)
        pdf.save(path)


def test_a_change_to_a_stale_version_is_refused_and_names_who_was_first(client, library, tags):
    path = f"/api/tags/{client.ok('POST', tags, {'kind': 'figure', 'box': [10, 10, 90, 90]})['tag']}"

    def classify(kind):
        return client.send("PATCH", path, {"kind": kind}, version=1, curator=f"for {kind}")

    with ThreadPoolExecutor(2) as pool:
        won, lost = sorted(pool.map(classify, ("table", "equation")), key=lambda reply: reply.status)
    assert (won.status, lost.status) == (200, 409) and won.json["curator"] in lost.json["detail"]
    assert list(library.sql("SELECT kind FROM store.tag_versions ORDER BY version").kind) == [
        "figure",
        won.json["kind"],
    ]


def test_curators_who_tag_one_page_at_once_lose_nothing(client, tags):
    with ThreadPoolExecutor(20) as pool:
        list(pool.map(lambda x: client.ok("POST", tags, {"kind": "other", "box": [x, 0, 50, 50]}), range(20)))
    assert sorted(tag["box"][0] for tag in client.ok("GET", tags)["tags"]) == list(range(20))


def test_the_detected_regions_are_taken_once(client, library, tags):
    made = client.ok("POST", f"{tags}/detected")
    assert [tag["kind"] for tag in made] == [region.kind for region in library.document("oscillator.pdf").regions]
    assert client.send("POST", f"/api{tags}/detected").status == 409


def test_a_link_is_a_decision_that_goes_with_its_description(client, library, tags, linked):
    symbol, words = linked
    assert symbol["symbol"] == "k" and meaning_of_k(library) == ("stiffness", True)
    backwards = {"described_by": symbol["tag"], "symbol": "k", "description": "k"}
    assert client.send("PUT", f"/api/tags/{words['tag']}/link", backwards, version=1).status == 400
    client.ok("DELETE", f"/tags/{words['tag']}", version=1)
    assert [tag["described_by"] for tag in client.ok("GET", tags)["tags"]] == [None]
    assert not meaning_of_k(library)[1]


def test_a_link_whose_decision_was_undone_can_still_be_removed(client, library, linked):
    library.decisions.undo()
    assert client.ok("DELETE", f"/tags/{linked[0]['tag']}/link", version=2)["described_by"] is None


def test_links_are_exported_apart_from_regions(run_kbc, tmp_path, linked):
    assert run_kbc("export", "coco", "--out", tmp_path).returncode == 0
    symbol, words = json.loads((tmp_path / "links.json").read_text())["annotations"]
    assert (symbol["described_by"], symbol["description"]) == (words["id"], "stiffness")
    assert json.loads((tmp_path / "annotations.json").read_text())["images"] == []


def test_an_export_of_no_tags_says_where_to_draw_them(run_kbc, library, tmp_path):
    result = run_kbc("export", "coco", "--out", tmp_path / "coco")
    assert result.returncode == 2 and "kbc serve" in result.stderr and not (tmp_path / "coco").exists()


def test_tags_outlive_their_file_and_are_read_back_on_the_right_pixels(client, library, run_kbc, tmp_path):
    paper = tmp_path / "changing.pdf"
    write_pdf(paper, blank_pages=1)
    library.build(paper)
    page = f"/documents/{client.id_of('changing')}/pages/2"
    title = next(region for region in library.document(paper).regions if region.page == 2)
    client.ok("POST", f"{page}/tags", {"kind": "title", "box": list(title.box.padded(3))})
    before = client.ok("GET", f"{page}/tags"), client.send("GET", f"/api{page}/image").body

    write_pdf(paper, blank_pages=2)
    library.build(paper)
    assert (client.ok("GET", f"{page}/tags"), client.send("GET", f"/api{page}/image", tagged=True).body) == before
    library.remove(paper)
    paper.unlink()

    assert run_kbc("export", "coco", "--out", tmp_path / "coco").returncode == 0
    [read] = read_annotations(tmp_path / "coco")
    [(kind, box)] = read.boxes
    picture = Image.open(read.file).convert("L")
    assert (kind, read.size, read.number) == (Kind.TITLE, picture.size, 1)
    left, top, right, bottom = ImageOps.invert(picture.crop(box)).getbbox()
    assert all(2 < margin < 25 for margin in (left, top, box.width - right, box.height - bottom))
