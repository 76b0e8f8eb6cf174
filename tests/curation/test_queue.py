DESCRIPTION = "symbol_description"


def test_the_least_sure_come_first_and_a_decision_takes_one_out(kb, decisions):
    chances = {"time": 0.45, "surface area": 0.7, "film coefficient": 0.2}
    kb.sql("UPDATE store.candidates SET probability = 0.01", write=True)
    for description, probability in chances.items():
        chosen = "SELECT min(candidate) FROM candidates WHERE arguments ->> 'description' = :description"
        update = f"UPDATE store.candidates SET probability = :p WHERE relation = :r AND position = ({chosen})"
        kb.sql(update, write=True, p=probability, r=DESCRIPTION, description=description)
    first, second, third, _ = decisions.queue(limit=4)
    assert [item.values["description"] for item in (first, second, third)] == list(chances)
    decisions.reject(first.document, first.relation, first.values, sentence=first.sentence_id)
    assert decisions.queue(DESCRIPTION, "bead.md", limit=1, skip=[second.id]) == [third]


def test_the_queue_has_each_fact_once_and_comes_to_an_end(decisions):
    items = decisions.queue("symbol_value", limit=1000)
    assert len({item.id for item in items}) == len(items) > 0
    for item in items:
        decisions.accept(item.document, item.relation, item.values)
    assert decisions.queue("symbol_value") == []


def test_doubtful_equations_wait_until_they_are_decided(decisions, rewrite):
    assert decisions.queue("equations") == []
    rewrite({r"\frac{h A}{C}": r"\nosuch{h A}{C}", "e^{-k t}": "e^{-k t}}"})
    worse, better = decisions.queue("equations")
    assert (worse.values["label"], worse.probability < better.probability) == ("2", True)
    decisions.correct(worse.document, "equations", worse.values, {"latex": "k = h A / C"})
    decisions.accept(better.document, "equations", better.values)
    assert decisions.queue("equations") == []
    assert [item.curated for item in decisions.facts("bead.md", "equations")] == [True, True]


def test_a_fact_draws_its_evidence_and_its_text_stays_text(decisions, rewrite):
    rewrite({"whose porosity": r"whose \<b\>porosity"})
    decisions.add("bead.md", DESCRIPTION, {"symbol": r"\phi", "description": "<b>porosity"})
    facts = {item.values["symbol"]: item for item in decisions.facts("bead.md", DESCRIPTION)}
    assert 'title="description">film coefficient</mark>, <math' in facts["h"].html
    assert facts[r"\phi"].html.count("&lt;b&gt;porosity</mark>") == 2
    assert "<b>" not in facts[r"\phi"].html
