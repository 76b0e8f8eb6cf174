import json

import pytest

from kbc import KbcError
from kbc.document import Document, Kind, Region, Text
from kbc.search import search
from kbc.store.documents import save_document, save_failure
from tests.library import EPIDEMICS


@pytest.fixture
def find(library):
    return lambda query, **options: search(library.database, query, **options).hits


def places(hits):
    return [(hit.file, hit.heading if hit.kind == "section" else f"{hit.kind} {hit.label}") for hit in hits]


def marked(hit):
    return [hit.snippet[start:end] for start, end in hit.highlights]


def store(kb, source, *paragraphs):
    with kb.database.transaction() as connection:
        regions = [Region(Kind.BODY_TEXT, Text(text), page) for page, text in enumerate(paragraphs, 1)]
        return save_document(connection, Document(source, regions))


def test_a_hit_has_its_file_page_and_a_snippet_with_the_words_marked(find):
    [hit] = find("resistors coil")
    assert (hit.kind, hit.file, hit.page) == ("section", "oscillator.pdf", 1)
    assert marked(hit)[:2] == ["coil", "resistor"]


def test_a_heading_outranks_a_passing_mention(find):
    assert places(find("threshold")) == [("measles.md", "Threshold"), ("cholera.md", "Wells")]


def test_the_query_language(find):
    def headings(query):
        return {hit.heading for hit in find(query, kinds=["section"])}

    assert headings("outbreak") == {"Threshold", "Observations", "Wells"}
    assert headings("outbreak -flood") == {"Threshold", "Observations"}
    assert headings("flood or quarantine") == {"Wells", "Observations"}
    assert headings('"outbreak grows"') == headings("“outbreak grows”") == {"Threshold"}
    assert headings('"grows outbreak"') == set()
    for query in ("muller", "MÜLLER", "soil-water", '"soil water"', "mg/kg", "ﬂood or nurse -well"):
        assert "Observations" in headings(query), query
    assert marked(find("muller")[0]) == ["Müller"]


def test_tables_and_figures_are_found_by_caption_content_and_mention(find):
    for query in ("cases", "juniper", "quarantine"):
        [hit] = find(query, kinds=["table"])
        assert (hit.label, [word.lower() for word in marked(hit)]) == ("1", [query])
    assert find("juniper")[0].snippet == "Juniper | 7"
    for query in ("epidemic curve", "weekend"):
        assert places(find(query, kinds=["figure"])) == [("measles.md", "figure 1")]


def test_equations_are_found_by_symbol_in_any_spelling_with_the_defining_one_first(find):
    for query in ("R_0", "$R_{0}$", r"$\mathrm{R}_0$"):
        assert [hit.label for hit in find(query)] == ["2", "3"], query
    assert {hit.label for hit in find("β")} == {hit.label for hit in find(r"\beta \gamma")} == {"1", "2"}
    assert [hit.label for hit in find("$S$ recovery")] == ["1"]
    assert find(r"\beta $m$") == []


def test_equations_are_found_by_what_their_symbols_mean(find):
    hits = find("recovery rates", kinds=["equation"])
    assert set(places(hits)) == {
        ("measles.md", "equation 1"),
        ("measles.md", "equation 2"),
        ("cholera.md", "equation 1"),
    }
    [hit] = find("death recovery", kinds=["equation"])
    assert r"$\mu$: death rate" in hit.snippet
    assert r"\nu I" in hit.latex
    assert {hit.file for hit in find("recovery -death", kinds=["equation"])} == {"measles.md"}


def test_equations_follow_decisions_at_once(library, find):
    fact = {"symbol": r"\mu", "description": "death rate"}
    library.decisions.correct("cholera.md", "symbol_description", fact, {"description": "mortality"})
    assert find("death", kinds=["equation"]) == []
    assert places(find("mortality")) == [("cholera.md", "equation 1")]
    library.decisions.undo()
    assert places(find("death", kinds=["equation"])) == [("cholera.md", "equation 1")]

    library.decisions.correct("measles.md", "equations", {"label": "3"}, {"latex": r"p = \frac{1}{\xi}"})
    assert [hit.label for hit in find(r"\xi")] == ["3"]
    assert [hit.label for hit in find("R_0")] == ["2"]


def test_misspelled_words_and_parts_of_words_are_found_by_trigrams(library, find):
    hits, widened = search(library.database, "quarantene", kinds=["section"])
    assert (marked(hits[0]), widened) == (["quarantine"], {"quarantene": ["quarantin"]})
    store(library, "/leaves.txt", "Transpiration cools a leaf.")
    assert [hit.file for hit in find("transpiration")] == ["leaves.txt"]
    assert [hit.file for hit in find("transpiration", fuzzy=True)][:2] == ["leaves.txt", "cholera.md"]


def test_an_owner_who_may_not_create_pg_trgm_has_all_but_fuzzy_search(create_database):
    import psycopg2

    import kbc

    url = create_database("")
    admin = psycopg2.connect(url)
    with admin, admin.cursor() as cursor:
        cursor.execute("""
            CREATE FUNCTION refuse() RETURNS event_trigger LANGUAGE plpgsql AS $$
                BEGIN RAISE insufficient_privilege; END $$;
            CREATE EVENT TRIGGER refusal ON ddl_command_start WHEN TAG IN ('CREATE EXTENSION') EXECUTE FUNCTION refuse()
        """)
    admin.close()
    with kbc.open(url) as kb:
        store(kb, "/leaves.txt", "Transpiration cools a leaf.")
        assert (len(kb.search("transpiration")), len(kb.search("transpiraton"))) == (1, 0)
        with pytest.raises(KbcError, match="CREATE EXTENSION pg_trgm"):
            kb.search("leaf", fuzzy=True)


def test_the_index_follows_a_changed_failed_or_removed_document(library, find):
    store(library, str(EPIDEMICS[1]), "Only typhoid now.")
    assert (len(find("typhoid")), find("flood"), find(r"\nu")) == (1, [], [])
    with library.database.transaction() as connection:
        save_failure(connection, str(EPIDEMICS[1]), "damaged")
    library.remove("measles.md")
    assert find("typhoid") == find("outbreak") == []


def test_the_end_of_a_very_long_section_is_found_on_its_own_page(kb):
    filler = [" ".join(f"w{page}x{word}" for word in range(1000)) for page in range(25)]
    store(kb, "/thesis.pdf", *filler, filler[0] + " the final remark $a + b$ " + filler[1])
    [hit] = search(kb.database, '"final remark"').hits
    assert (hit.page, marked(hit)) == (26, ["final", "remark"])
    assert len(hit.snippet) < 300


def test_a_collection_limits_search_and_every_view(library, find, run_kbc):
    assert {hit.file for hit in find("equation or outbreak or mass", collection="physics")} == {"oscillator.pdf"}
    assert find(r"\beta", collection="physics") == []
    views = library.sql(
        "SELECT table_name FROM information_schema.columns WHERE (table_schema, column_name) = ('public', 'document')"
    )
    [physics] = library.sql("SELECT document FROM collections WHERE collection = 'physics'").document
    for view in views.table_name:
        assert set(library.sql(f"SELECT document FROM {view}", collection="physics").document) <= {physics}, view
    assert run_kbc("sql", "SELECT count(*) FROM documents", "--collection", "epidemics").stdout.split()[-1] == "2"
    assert len(library.sql("SELECT * FROM documents")) == 3

    assert run_kbc("db", "remove-collection", "physics").returncode == 0
    with pytest.raises(KbcError, match=r'No collection "physics". This knowledge base has: epidemics\.'):
        find("mass", collection="physics")


def test_any_text_is_searched_or_refused_with_its_cause(library, find):
    for query in (
        "'; DROP TABLE x --",
        "a\0b flood",
        "100% :flood",
        r"$\frac{$",
        '"flood',
        "flood & | !(",
        "\udc80 x1",
    ):
        assert isinstance(find(query), list)
    refused = {" ": "empty", "the of": "nothing to look for", "-flood": "only excludes", "ab " * 200: "limit is 500"}
    for query, cause in refused.items():
        with pytest.raises(KbcError, match=cause):
            find(query)
    with pytest.raises(KbcError, match="The kinds are"):
        library.search("flood", kind="chart")


def test_the_command_prints_hits_for_people_and_for_programs(library, run_kbc):
    shown = run_kbc("search", "spring", "constant", "--kind", "table").stdout
    assert shown.startswith("oscillator.pdf, page 1, table 1\n    $k$ | Spring constant")
    [line] = run_kbc("search", "outbreak", "-n", "1", "--format", "jsonl").stdout.splitlines()
    assert json.loads(line)["snippet"] == library.search("outbreak").snippet[0]
    assert run_kbc("search", "zzzz").stderr == "Nothing matches.\n"
