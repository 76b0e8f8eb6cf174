from xml.etree.ElementTree import fromstring

import pytest
from PIL import Image

from kbc.document import Formula
from kbc.math import analyse_formulas
from kbc.notebook import html
from kbc.web.pictures import draw_neighbour
from kbc.web.pointing import with_symbols
from kbc.web.refusals import NotFound


@pytest.mark.parametrize(
    ("latex", "marked"),
    [
        (r"K_c = \frac{c}{K}", [("K_{c}", "Kc"), ("c", "c"), ("K", "K")]),
        (r"\mathrm{ET}_0^2 + \sqrt{x}", [("ET_{0}", "ET02"), ("x", "x")]),
        (r"\Delta T \cdot \bar{u}'", [(r"\Delta T", "Δ"), (r"\Delta T", "T"), (r"\bar{u}'", "uˉ′")]),
        (r"\mathbf{v} = v e^{-k t}", [(r"\mathbf{v}", "𝐯"), ("v", "v"), ("k", "k"), ("t", "t")]),
        (r"r^{n} = n", [("r", "rn"), ("n", "n"), ("n", "n")]),
        (r"\frac{dS}{dt} = \sin S", [("S", "S"), ("t", "t"), ("S", "S")]),
    ],
)
def test_each_symbol_of_a_formula_can_be_pointed_at(latex, marked):
    formula = Formula(latex)
    analyse_formulas([formula])
    root = fromstring(with_symbols(html.formula(formula), [formula]))
    assert [(e.get("data-symbol"), "".join(e.itertext())) for e in root.iter() if e.get("data-symbol")] == marked


def test_a_paper_can_show_only_pictures_and_only_from_its_own_folder(tmp_path):
    folder = tmp_path / "paper"
    folder.mkdir()
    for path in (folder / "own.png", tmp_path / "other.png"):
        Image.new("RGB", (4, 4)).save(path)
    (folder / "link.png").symlink_to(tmp_path / "other.png")
    (folder / "notes.png").write_text("no picture")
    assert draw_neighbour(str(folder / "paper.md"), "own.png").startswith(b"\x89PNG")
    for name in ("../other.png", str(tmp_path / "other.png"), "link.png", "notes.png", "absent.png"):
        with pytest.raises(NotFound):
            draw_neighbour(str(folder / "paper.md"), name)
