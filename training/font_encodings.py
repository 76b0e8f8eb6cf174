"""Rebuild the glyph names and bounds by which copies of TeX's math fonts and of Symbol are recognised.

    python training/font_encodings.py parsers/pdf/marks/encodings.json

Needs TeX Live, for the AMS's Computer Modern fonts and the metrics of Symbol. Only measurements are kept.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

FONTS = {
    "OMS": ["cmsy10", "cmsy7", "cmsy8", "cmsy6", "cmsy5", "cmbsy10"],
    "OML": ["cmmi10", "cmmi12", "cmmi9", "cmmi8", "cmmi6", "cmmi7", "cmmi5", "cmmib10"],
    "OMX": ["cmex10"],
    "OT1": ["cmr10", "cmr12", "cmr9", "cmr8", "cmr6", "cmr7", "cmr5", "cmbx10", "cmti10"],
    "MSAM": ["msam10"],
    "MSBM": ["msbm10"],
    "Symbol": ["psyr"],
}
# The copies of TeX's symbol font that 3B2 sets many journals in also hold these glyphs of the roman font.
ROMAN_IN_OMS = {188: "=", 254: "+", 240: "(", 222: ")", 189: "[", 138: "]"}
METRICS = re.compile(r"^C (\d+) ;.*? N (\S+) ; B (\S+) (\S+) (\S+) (\S+)", re.MULTILINE)


def measure(fonts: list[str]) -> dict[int, list]:
    """For each code, the glyph's name and then its bounds in each font, in thousandths of an em."""
    glyphs: dict[int, list] = {}
    for font in fonts:
        path = subprocess.run(["kpsewhich", f"{font}.afm"], capture_output=True, text=True, check=True).stdout.strip()
        for code, name, *bounds in METRICS.findall(Path(path).read_text(encoding="latin-1")):
            if font == "psyr" or int(code) < 128:
                glyphs.setdefault(int(code), [name]).append([round(float(side)) for side in bounds])
    return glyphs


def main(target: Path) -> None:
    tables = {name: measure(fonts) for name, fonts in FONTS.items()}
    tables["OMS"] |= {code: tables["OT1"][ord(sign)] for code, sign in ROMAN_IN_OMS.items()}
    lines = [f'"{name}":{json.dumps(glyphs, separators=(",", ":"))}' for name, glyphs in tables.items()]
    target.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
