"""From what a person asks for to the row that records it, with the evidence that will find its place again."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from kbc.curation.decision import spelled
from kbc.curation.forms import Form
from kbc.document import Document, Equation, Formula
from kbc.errors import KbcError
from kbc.math import analyse
from kbc.store import documents
from kbc.store.corrections import EQUATIONS, landmarks
from kbc.store.evidence import Evidence, Place
from kbc.store.judging import shown_facts, stored_candidates
from kbc.supervision.matching import key

_DELIMITED = re.compile(r"\$\$(.*)\$\$|\$([^$]*)\$|\\\[(.*)\\\]")
_MOST_NAMED = 5


@dataclass(frozen=True, slots=True)
class Request:
    source: str
    form: Form
    action: str
    values: Mapping[str, object]
    to: Mapping[str, object] = field(default_factory=dict)
    sentence: int | None = None
    evidence: str | None = None
    """Set for a decision that was made elsewhere or earlier, whose fact need not be stored now."""


def draft(request: Request, evidence: Evidence | None) -> dict[str, Any]:
    """The columns of `orm.Decision` that say what was decided. `evidence` is None if the document is not stored."""
    if request.action == "correct" and not request.to:
        raise KbcError("A correction needs at least one new value.")
    row = (_on_equation if request.form.relation == EQUATIONS else _on_fact)(request, evidence)
    return row | {"source": request.source, "relation": request.form.relation, "action": request.action}


def _on_fact(request: Request, evidence: Evidence | None) -> dict[str, Any]:
    form = request.form
    given, to = form.tidy(request.values), form.tidy(request.to)
    place = _named_sentence(request, evidence)
    fields, position = _found(request, evidence, given, place) if evidence else ({}, None)
    own = {name: str(fields[name]) for name in form.names if fields.get(name) is not None}
    is_stated = request.action == "add" or request.evidence is not None
    if not (own or is_stated):
        raise KbcError(
            f'{PurePath(request.source).name} has no "{form.relation}" with {spelled(given)}.{_hint(request)}'
        )
    values = _filled(own | given if is_stated else given | own | {n: given[n] for n in form.extras if n in given})
    final = _filled(values | to)
    if request.action == "correct" and final == values:
        raise KbcError("The correction changes nothing. Accept the fact instead.")
    if request.action != "reject" or not values.keys() >= set(form.arguments):
        form.check_whole(final)
    if evidence and place is None:
        place = _saying(evidence, form, final) if position is None else evidence.sentences[position]
    kept = {name: value for name, value in fields.items() if name not in form.names}
    return {
        "names": list(form.arguments),
        "arguments": values,
        "correction": final if request.action == "correct" else None,
        "derived": kept if kept and final == own else form.derived(final),
        "evidence": request.evidence or (place and place.text),
        "page": place and place.page,
    }


def _hint(request: Request) -> str:
    return " To state it yourself, add it." if request.action == "accept" else ""


def _filled(values: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in values.items() if value}


def _named_sentence(request: Request, evidence: Evidence | None) -> Place | None:
    if evidence is None or request.sentence is None:
        return evidence.find(request.evidence) if evidence else None
    # A rebuild renumbers sentences, and a decision that was under way must not be lost to it.
    place = next((place for place in evidence.sentences if place.id == request.sentence), None)
    if place is None and request.action == "add":
        raise KbcError(f"{PurePath(request.source).name} has no sentence {request.sentence}.")
    return place


def _found(
    request: Request, evidence: Evidence, given: dict[str, str], place: Place | None
) -> tuple[dict[str, Any], int | None]:
    """The fields and sentence of the fact, or else the candidate, that has the given values."""
    form = request.form
    wanted = {name: key(name, given[name]) for name in form.arguments if name in given}
    if not wanted:
        raise KbcError(f"Name the fact by its {' and '.join(form.arguments)}.")
    is_whole = len(wanted) == len(form.arguments)
    if not is_whole and request.action == "add":
        return {}, None

    def matching(options: list[tuple[dict[str, Any], int | None]]) -> list[tuple[dict[str, Any], int | None]]:
        return [o for o in options if all(key(name, str(o[0].get(name))) == k for name, k in wanted.items())]

    found = matching(shown_facts(evidence, form.relation))
    if not is_whole:
        distinct = {tuple(key(n, str(f[n])) for n in form.arguments): f for f, _ in reversed(found)}
        if len(distinct) > 1:
            listed = "; ".join(
                spelled({n: f[n] for n in form.arguments}) for f in list(distinct.values())[:_MOST_NAMED]
            )
            raise KbcError(f"Several facts have {spelled(given)}. Name one of: {listed}.")
    elif not found or place:
        found += matching([(s.fields or s.values, s.sentence) for s in stored_candidates(evidence, form.relation)])
    return min(found, key=lambda option: option[1] != (place and place.position), default=({}, None))


def _saying(evidence: Evidence, form: Form, values: Mapping[str, str]) -> Place | None:
    """The sentence that holds the last argument, and most of the others."""
    texts = [_bare(values[name]) for name in form.arguments]
    holding = [place for place in evidence.sentences if texts[-1] in _bare(place.text)]
    return max(
        holding, key=lambda p: (f"${texts[0]}" in _bare(p.text), sum(t in _bare(p.text) for t in texts)), default=None
    )


def _bare(words: str) -> str:
    return words.casefold().replace("{", "").replace("}", "")


def _on_equation(request: Request, evidence: Evidence | None) -> dict[str, Any]:
    if request.action not in ("accept", "correct"):
        raise KbcError(f"You cannot {request.action} an equation. Accept it, or correct its LaTeX.")
    given, to = request.form.tidy(request.values), request.form.tidy(request.to)
    if to and "latex" not in to:
        raise KbcError("Of an equation, only the latex can be corrected.")
    equation = _equation(request, evidence, given) if evidence else None
    values = {"label": equation.label or "", "latex": equation.latex} if equation else given
    latex = _undelimited(to["latex"]) if to else equation.shown if equation else given.get("latex", "")
    if evidence and equation:
        document = documents.load_document(evidence.connection, evidence.document_id)
        derived = _analysed(latex, document, equation.region) | landmarks(evidence.equations, equation)
    else:
        derived = _analysed(latex, Document("", [Equation()]), 0)
    arguments = _filled({name: values.get(name, "") for name in ("label", "latex")})
    return {
        "names": ["label", "latex"],
        "arguments": arguments,
        "correction": arguments | {"latex": latex} if latex != values.get("latex") else None,
        "derived": derived,
        "evidence": values.get("latex") or None,
        "page": equation and equation.page,
    }


def _equation(request: Request, evidence: Evidence, given: dict[str, str]) -> Any:
    if not any(given.values()):
        raise KbcError("Name the equation by its label, its region or its latex.")
    found = [
        each
        for each in evidence.equations
        if given.get("label", each.label or "").strip("()") == (each.label or "").strip("()")
        and given.get("region", str(each.region)) == str(each.region)
        and ("latex" not in given or given["latex"].split() in (each.latex.split(), each.shown.split()))
    ]
    if len(found) == 1 or request.evidence is not None:
        return next(iter(found), None)
    name = PurePath(request.source).name
    if found:
        regions = ", ".join(str(each.region) for each in found)
        raise KbcError(f"{name} has several equations with {spelled(given)}. Name one by its region: {regions}.")
    raise KbcError(f"{name} has no equation with {spelled(given)}. The view `equations` lists them.")


def _undelimited(latex: str) -> str:
    match = _DELIMITED.fullmatch(latex)
    return "".join(filter(None, match.groups())).strip() if match else latex


def _analysed(latex: str, document: Document, region: int) -> dict[str, object]:
    """Read among the paper's other formulas, which tell whether `ET` is one name or two."""
    if not latex:
        raise KbcError("The equation has no LaTeX. Correct it, with the LaTeX that the page shows.")
    equation = document.regions[region]
    assert isinstance(equation, Equation)
    formula = equation.formula = Formula(latex)
    analyse(document)
    if formula.error or formula.confidence < 1:  # A repair would store what the person did not write.
        from kbc.math.katex import render

        raise KbcError(f"The LaTeX does not parse: {formula.error or render([latex])[0].error}.")
    symbols = [[symbol.latex, symbol.bound] for symbol in formula.symbols]
    return {"latex": formula.latex, "mathml": formula.mathml, "defines": formula.defines, "symbols": symbols}
