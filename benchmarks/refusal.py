"""How soon input past each default limit is refused: `python benchmarks/refusal.py`.

The times are those of whole commands, with the workers' memory capped at 300 MB. The database exists already.
"""

import os
import tempfile
import zipfile
from pathlib import Path

import pypdfium2
from PIL import Image
from timing import KBC, compile_kbc, measure

import kbc

CAP = "--limit=memory=300MB"


def write_inputs(folder: Path) -> dict[str, str]:
    """The limit that each file is past, by its name."""
    limits = kbc.Limits()
    (folder / "huge.md").write_text("# Title\n\n" + "Words. " * 20_000)
    os.truncate(folder / "huge.md", limits.bytes + 1)
    with pypdfium2.PdfDocument.new() as pdf:
        for _ in range(limits.pages + 1):
            pdf.new_page(612, 792).close()
        pdf.save(folder / "long.pdf")
    Image.new("1", (20_000, 20_000)).save(folder / "wide.png")
    levels = 20 * limits.nesting
    (folder / "deep.html").write_text("<html><body>" + "<div>" * levels + "Words.")
    (folder / "deep.xml").write_text("<article><body>" + "<sec>" * levels + "</sec>" * levels + "</body></article>")
    (folder / "deep.tex").write_text("{" * levels + "Words." + "}" * levels)
    archive = zipfile.ZipFile(folder / "bomb.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("paper.txt", "w", force_zip64=True) as member:
        for _ in range(limits.bytes // 10**7 + 1):
            member.write(b"a" * 10**7)
    past = {"huge.md": "bytes", "bomb.zip": "bytes", "long.pdf": "pages", "wide.png": "pixels"}
    return past | dict.fromkeys(("deep.html", "deep.xml", "deep.tex"), "nesting")


def main() -> None:
    compile_kbc()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        kbc.open(folder / "kb").close()
        print(f"{'file':10} {'limit':8} {'kbc convert':>26} {'kbc build':>26}")
        for name, limit in write_inputs(folder).items():
            commands = ["convert"], ["build", "--db", folder / "kb"]
            costs = [measure([KBC, *command, folder / name, CAP], status=2) for command in commands]
            assert all(f'the limit "{limit}"' in cost.messages for cost in costs), costs
            print(f"{name:10} {limit:8}", *(f"{cost.wall:7.2f} s wall {cost.cpu:5.2f} CPU s" for cost in costs))


if __name__ == "__main__":
    main()
