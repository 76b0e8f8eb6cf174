"""The commands of siunitx as plain LaTeX math."""

import re

from kbc.math.tex import Stream, Tokens, join


def _table(entries: str) -> dict[str, str]:
    return {"\\" + name: value for name, _, value in (entry.partition("=") for entry in entries.split())}


_PREFIXES = _table(r"""atto=a femto=f pico=p nano=n micro=\mu milli=m centi=c deci=d deca=da hecto=h kilo=k mega=M
    giga=G tera=T peta=P exa=E""")
_UNITS = _table(r"""ampere=A candela=cd kelvin=K kilogram=kg gram=g metre=m meter=m mole=mol second=s becquerel=Bq
    degreeCelsius={}^{\circ}C celsius={}^{\circ}C coulomb=C farad=F gray=Gy hertz=Hz henry=H joule=J katal=kat lumen=lm
    lux=lx newton=N ohm=\Omega pascal=Pa radian=rad siemens=S sievert=Sv steradian=sr tesla=T volt=V watt=W weber=Wb
    astronomicalunit=au bel=B dalton=Da day=d decibel=dB degree={}^{\circ} electronvolt=eV hectare=ha hour=h litre=L
    liter=L arcminute={}' arcsecond={}'' minute=min neper=Np tonne=t angstrom=\mathring{A} bar=bar barn=b percent=\%
    year=yr parsec=pc molar=M um=\mu{}m us=\mu{}s ug=\mu{}g uL=\mu{}L ul=\mu{}l uA=\mu{}A uV=\mu{}V uW=\mu{}W""")
_POWERS_BEFORE = {r"\square": "2", r"\cubic": "3"}
_POWERS_AFTER = {r"\squared": "2", r"\cubed": "3"}
_KEPT = {r"\mu", r"\circ", r"\Omega", r"\cdot", r"\mathrm", r"\text", r"\odot", r"\AA", r"\%"}
_EXPONENT = re.compile(r"(?<![a-zA-Z\\])([\d.]*)[eEdD]([+-]?\d+)")

# The arguments of each command: n a number, l a list of numbers, a an angle, u a unit.
COMMANDS = _table("""SI=nu qty=nu si=u unit=u num=n ang=a SIrange=nnu qtyrange=nnu numrange=nn SIlist=lu qtylist=lu
    numlist=l tablenum=n""")


def expand(command: str, stream: Stream) -> str:
    r"""Read a command's arguments: `\SI{3e8}{\metre\per\second}` gives `3\times 10^{8}\,\mathrm{m\,s^{-1}}`."""
    stream.optional()
    numbers, unit = [], ""
    for kind in COMMANDS[command]:
        argument = stream.argument()
        if kind == "u":
            unit = _unit(argument)
            continue
        parts = [_number(part) for part in join(argument).split(";")]
        if kind == "a":
            numbers.append("".join(n + mark for n, mark in zip(parts, (r"^{\circ}", "'", "''"), strict=False) if n))
        else:
            numbers.append(", ".join(parts))
    return r"\,".join(filter(None, (r"\text{ to }".join(numbers), unit)))


def _number(source: str) -> str:
    source = source.strip().replace("+-", r"\pm ")
    return _EXPONENT.sub(lambda m: (m[1] and m[1] + r"\times ") + f"10^{{{int(m[2])}}}", source)


def _unit(tokens: Tokens) -> str:
    stream = Stream(tokens)
    written: Tokens = []
    inverse, power, named = False, "1", False
    for token in stream:
        if token == r"\per":
            inverse = True
        elif token in _POWERS_BEFORE:
            power = _POWERS_BEFORE[token]
        elif token in (".", "~"):
            written.append(r"\,")
            named = False
        elif token[0] == "\\" and token[1:].isalpha() and token not in _KEPT:
            # Abbreviations such as \km and \MeV are spelled as they are named.
            written += [r"\," * named, _PREFIXES.get(token) or _UNITS.get(token, token[1:])]
            if named := token not in _PREFIXES:
                exponent = "-" * inverse + (_power_after(stream) or power)
                written.append(f"^{{{exponent}}}" * (exponent != "1"))
                inverse, power = False, "1"
        elif not token.isspace():
            written += ["/" * inverse, token]
            inverse = named = False
    return rf"\mathrm{{{join(written)}}}" if written else ""


def _power_after(stream: Stream) -> str | None:
    if stream.take(r"\tothe"):
        return stream.name()
    return next((power for command, power in _POWERS_AFTER.items() if stream.take(command)), None)
