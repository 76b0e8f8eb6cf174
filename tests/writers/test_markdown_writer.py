import pytest
from markdown_it import MarkdownIt

from kbc.document import Document, Kind, Region, Text
from kbc.writers import to_markdown


def test_a_paper_reads_with_whole_paragraphs_and_no_running_heads(paper):
    assert to_markdown(paper).split("\n\n") == [
        "# Water use",
        "### 2.1 Model",
        "$$\nE = K_c E_0 \\tag{3}\n$$",
        "where $K_c$ and $T$ are constants.",
        "Table 1. Rates",
        "| a\\|b |  |\n| --- | --- |\n|  | $\\vert{}x\\vert{}$ |",
        "![figure](img/a%20b.png)\n",
    ]


@pytest.mark.parametrize(
    "text",
    [
        *("# no heading", "1. no list", "- no list", "+", "---", "> no quote", "[1]: no link", "![a](b) [c](d)"),
        *("<script>x</script> <!-- a -->", "*a* _b_ `c` ~~d~~ a_b", "$5 and $6", "&amp; \\n", "<1@example.org>"),
    ],
)
def test_the_papers_text_stays_text(text):
    written = to_markdown(Document("a", [Region(Kind.BODY_TEXT, Text(text))]))
    opening, inline, _ = MarkdownIt().enable(["strikethrough", "table"]).parse(written)
    assert (opening.type, [(part.type, part.content) for part in inline.children]) == (
        "paragraph_open",
        [("text", text)],
    )
