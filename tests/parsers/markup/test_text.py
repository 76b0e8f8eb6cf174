PAPER = """Soil heat

1 Model
The long-term flux of heat through the soil obeys a rela-
tion that was found in the nineteenth century, in the long-
term mean:

$$ q = -k g
   - c \\tag{1} $$

where $k$ is the conductivity. A probe costs $5 or $6.

- one item that is
  wrapped
- another

Notation
--------
$k$   conductivity
$q$   heat flux
"""


def test_paragraphs_headings_lists_and_math(parse, outline):
    assert outline(parse("paper.txt", PAPER)) == [
        "title Soil heat",
        "section_header1 1 Model",
        "body_text The long-term flux of heat through the soil obeys a relation that was found in the nineteenth "
        "century, in the long-term mean:",
        "equation(1) q = -k g - c",
        "body_text+ where $k$ is the conductivity. A probe costs $5 or $6.",
        "body_text one item that is wrapped",
        "body_text another",
        "section_header1 Notation",
        "body_text $k$: conductivity",
        "body_text $q$: heat flux",
    ]
