import io
import random

import numpy as np
import pytest

from kbc import KbcError
from kbc.document import Document, Kind, Region, Text
from kbc.store.documents import save_document

TOPICS = [
    "illness disease fever patient clinic nurse",
    "granite basalt magma quartz crust mantle",
    "orbit comet planet telescope galaxy nebula",
    "wheat barley harvest tractor furrow silo",
]


def test_related_words_are_learned_stored_and_used_to_expand_a_query(kb, database_url, run_kbc):
    with pytest.raises(KbcError, match="kbc train embeddings"):
        kb.related("fever")
    with pytest.raises(KbcError, match="too little text"):
        kb.train_embeddings()
    draw = random.Random(0)
    with kb.database.transaction() as connection:
        regions = [Region(Kind.BODY_TEXT, Text(" ".join(draw.choices(t.split(), k=40)))) for t in TOPICS * 100]
        save_document(connection, Document("/topics.txt", regions))
        save_document(connection, Document("/ward.txt", [Region(Kind.BODY_TEXT, Text("Illness disease patient."))]))

    assert run_kbc("train", "embeddings", "--db", database_url).stdout.startswith("Embeddings of 24 words")
    first = kb.related("Fever", 5)
    assert set(first.word) == set(TOPICS[0].split()) - {"fever"}
    assert kb.related("telescopes", 1).word[0] in TOPICS[2].split()
    assert "ward.txt" not in set(kb.search("fever").file)
    expanded = kb.search("fever", expand=True, limit=100)
    assert "ward.txt" in set(expanded.file)
    assert expanded.attrs["widened"] == {"fever": list(first.word[:3])}

    kb.train_embeddings()
    assert kb.related("fever", 5).equals(first)
    [data] = kb.sql("SELECT data FROM store.embeddings").data
    assert np.load(io.BytesIO(data), allow_pickle=False)["vectors"].shape == (24, 64)
