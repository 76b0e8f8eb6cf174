"""Made-up tables of parameters, in the layouts that papers use. Prose corpora have almost none."""

import random
from collections.abc import Iterator

from kbc.document import Cell, Document, Formula, Kind, Region, Table, Text, TextBuilder
from kbc.language import split
from kbc.math import analyse

_NAMES = """decay rate; Diffusion coefficient; Mass of the particle; Carrying capacity; Infected hosts; Time step;
Thermal conductivity of the soil; Number of layers; Probability that a seed germinates; Young's modulus; Porosity;
Half-saturation constant; Membrane time constant; Mean wind speed at the surface; Learning rate; Leaf area index;
Susceptible adults; Wall thickness; Boltzmann constant; Fraction of cases that are reported; Inlet pressure;
Synaptic weight; Discount factor; Set of arcs; Radius of the pipe; Predator efficiency; Ambient temperature; Lag;
Maximum uptake of nitrogen; Stiffness matrix; Recruitment into the juvenile class; Specific heat; Noise amplitude"""
_UNITS = """m; s; kg; K; Pa; %; mm/d; day$^{-1}$; m s$^{-1}$; kg m$^{-3}$; Per day; dimensionless; -; °C; mV; ms; 1/h;
W/m$^{2}$; J/(kg K); cells/ml; Persons; mol L$^{-1}$; Hz; years; g C m$^{-2}$; nS"""
_SOURCES = "[12]; Fitted; Assumed; Smith et al. (2004); This study; Estimated from the data; Eq. (3); 7"
_LETTERS = [*"abcdkmnprvDKNRST", *(f"\\{name}" for name in ("alpha", "beta", "gamma", "lambda", "mu", "rho", "tau"))]
_HEADERS = {
    "symbol": ("Symbol", "Parameter", "Variable", "Notation", ""),
    "name": ("Description", "Definition", "Meaning", "Name", "Quantity", "Interpretation", "Parameter", ""),
    "name_unit": ("Description", "Definition (units)", "Parameter", "Meaning"),
    "value": ("Value", "Default", "Estimate", "Baseline (range)", "Case A", "Values", "Mean", "Value (mm)"),
    "value_unit": ("Value", "Default value", "Typical value"),
    "unit": ("Unit", "Units", "Dimension", ""),
    "source": ("Source", "Reference", "Ref.", "Comment"),
}
_LAYOUTS = """symbol name; symbol name unit; symbol name value unit source; name symbol value unit; symbol value source;
symbol name_unit value value; name symbol value_unit; symbol unit name; symbol value unit name;
symbol name symbol name"""
_CAPTIONS = (
    "Model parameters.; Nomenclature.; Values used in the simulations.; Correlation between the variables.; Data."
)


def parameter_tables(count: int, seed: int) -> Iterator[Document]:
    generator = random.Random(seed)
    for _ in range(count):
        columns = _pick(generator, _LAYOUTS).split()
        rows = [[generator.choice(_HEADERS[column]) for column in columns]]
        rows += [[_entry(generator, column) for column in columns] for _ in range(generator.randint(2, 6))]
        if generator.random() < 0.1:
            rows = [[_entry(generator, kind) for _ in columns] for kind in ("symbol", "value", "value")]
        cells = [Cell(r, c, _text(entry), header=not r) for r, row in enumerate(rows) for c, entry in enumerate(row)]
        caption = Region(Kind.TABLE_CAPTION, _text(_pick(generator, _CAPTIONS)))
        document = Document("", [caption, Table(cells=cells, caption=caption)])
        analyse(document)
        split(document)
        yield document


def _pick(generator: random.Random, choices: str) -> str:
    return generator.choice(choices.split(";")).strip()


def _entry(generator: random.Random, column: str) -> str:
    number = f"{generator.uniform(0, 10 ** generator.randint(0, 3)):.{generator.randint(0, 3)}f}"
    value = generator.choice(
        [number] * 4 + [f"{number} ± 0.1", f"${number} \\times 10^{{-3}}$", f"{number} (0–5000)", f"−{number}", "1"]
    )
    name, unit = _pick(generator, _NAMES), _pick(generator, _UNITS)
    return {
        "symbol": f"${generator.choice(_LETTERS)}{generator.choice(('', '_0', '_i', '_{max}', '_{a}'))}$",
        "name": name,
        "name_unit": f"{name} ({unit})",
        "value": value,
        "value_unit": f"{value} {unit}",
        "unit": unit,
        "source": _pick(generator, _SOURCES),
    }[column]


def _text(written: str) -> Text:
    builder = TextBuilder()
    for place, piece in enumerate(written.split("$")):
        if place % 2:
            builder.add_math(Formula(piece))
        else:
            builder.add(piece)
    return builder.build()
