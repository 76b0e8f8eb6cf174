import pytest

from kbc.document import Kind
from kbc.errors import ParseError
from kbc.parsers.latex import LatexParser, read_tabular
from kbc.reading import Match, Sample, Source


def paper(body, preamble=""):
    return f"\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text, encoding="utf-8"):
        path = tmp_path / "paper" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def read(write):
    return lambda body, preamble="": LatexParser().parse(Source(write("main.tex", paper(body, preamble))))


def texts(document):
    return [region.text or getattr(region, "latex", "") for region in document.regions]


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        (r"Schr\"odinger, \'{E}cole, Gau\ss, na\"\i ve", "Schrödinger, École, Gauß, naïve"),
        ("a 5\\% rise % a remark\n  of ``1--2''", "a 5% rise of “1–2”"),
        (r"costs \$5 and \$6", "costs $5 and $6"),
        (r"\verb|$a--b%| \url{http://x.org/a%20b~c}", "$a--b% http://x.org/a%20b~c"),
        (r"\textbf{bold} {\em and} \textcolor{red}{red}\vspace{1em}\vskip 2pt", "bold and red"),
        (r"shown~\citep[p.~2]{a,b}.", "shown [a, b]."),
        (r"\SI{5}{\kilo\metre} of \ce{CO2}", r"$5\,\mathrm{km}$ of $\ce{CO2}$"),
        (r"the rate ET$_c$ and \(x\)", r"the rate $\mathrm{ET}_c$ and $x$"),
        (r"$a$$b$ and $\text{if $c$}$", r"$a$$b$ and $\text{if $c$}$"),
        (r"a \iffalse b \ifx\p\q c\fi \else d \fi e", "a d e"),
        ("a \\begin{comment}\n$ {\n\\end{comment} b", "a b"),
    ],
)
def test_text_is_read_as_it_prints(read, source, printed):
    assert texts(read(source)) == [printed]


@pytest.mark.parametrize(
    ("preamble", "source", "printed"),
    [
        (r"\newcommand{\kc}{K_c}", r"$\kc x \hat\kc$", r"$K_c x \hat{K_c}$"),
        (r"\newcommand\p[2][x]{#1^{#2}}", r"$\p{2} \p[y]{3}$", "$x^{2} y^{3}$"),
        (r"\def\pair(#1,#2){#2#1}", r"$\pair(a,b)$", "$ba$"),
        (r"\DeclareMathOperator*{\am}{argmax}", r"$\am$", r"$\operatorname*{argmax}$"),
        (r"\DeclarePairedDelimiter\size{|}{|}", r"$\size*{x}$", r"$\left|x\right|$"),
        (r"\let\old\vec \renewcommand\vec[1]{\old{\mathbf #1}}", r"$\vec x$", r"$\vec{\mathbf x}$"),
        (r"\newcommand\T{\ensuremath{T_0}\xspace}", r"at \T or $2\T$", "at $T_0$ or $2{T_0}$"),
        (r"\def\T{\ifmmode T\else$T$\fi}", r"at \T", "at $T$"),
        (r"\newenvironment{note}[1]{#1: }{!}", r"\begin{note}{NB}mind\end{note}", "NB: mind!"),
        (r"\newif\iflong \longtrue", r"\iflong long\else short\fi", "long"),
        (r"\NewDocumentCommand\f{O{a}m}{#1#2}", r"\f{b}", "ab"),
        (r"\def\be{\begin{equation}}\def\ee{\end{equation}}", r"\be a=b \ee", "a=b"),
    ],
)
def test_authors_macros_are_expanded(read, preamble, source, printed):
    assert texts(read(source, preamble)) == [printed]


@pytest.mark.parametrize("definition", [r"\def\a{\a}", r"\def\a{x\a\a}", r"\def\a{\b}\def\b{y\a}"])
def test_an_endless_macro_costs_only_itself(read, definition):
    document = read(r"before \a{} after", definition)
    assert texts(document) == ["before after"]
    assert "without end" in document.warnings[0]


def test_front_matter_and_numbered_headings(read):
    document = read(
        r"\maketitle\begin{abstract}Short.\end{abstract}\section{One}\subsection{Two}\section*{Thanks}"
        r"\appendix\section{More}\label{m} See \cref{m}.",
        r"\title{Rain\thanks{Funded.}}\author{A}",
    )
    assert document.title == "Rain"
    assert texts(document) == ["Rain", "Short.", "1 One", "1.1 Two", "Thanks", "A More", "See Appendix A."]
    assert [region.level for region in document.regions[2:4]] == [1, 2]
    assert document.regions[1].kind is Kind.ABSTRACT


def test_equations_are_numbered_and_references_resolved(read):
    document = read(
        r"""\section{S} \eqref{c}, \cref{a,b}, \autoref{t}, \ref{gone}
        \begin{align} a &= 1 \nonumber \\ &= 2 \label{a} \\ b &= 3 \label{b} \end{align} \[ u \]
        \begin{equation} t \tag{T} \label{t} \end{equation}
        \begin{subequations}\begin{gather} c = 1 \label{c} \\ d = 2 \end{gather}\end{subequations}
        \begin{equation} e \end{equation}""",
        r"\numberwithin{equation}{section}",
    )
    assert [equation.label for equation in document.equations] == ["1.1", "1.2", None, "T", "1.3a", "1.3b", "1.4"]
    assert document.regions[1].text == "(1.3a), Eqs. (1.1) and (1.2), Eq. (T), ??"
    assert document.warnings == ["references to undefined labels: gone"]


def test_a_sentence_goes_on_past_displays_footnotes_and_floats(read):
    document = read(
        "We have\\footnote{Aside.}\n$$a=b,$$\n\nwhere \\begin{figure}\\caption{Plot}\\end{figure} $a$ is it.\n\nNext."
    )
    assert texts(document) == ["We have", "a=b,", "where $a$ is it.", "", "Figure 1: Plot", "Aside.", "Next."]
    assert [region.text for region in document.regions if region.continues] == ["where $a$ is it."]


def test_items_and_theorems_are_regions(read):
    document = read(
        r"\begin{description}\item[$k$] rate \item[(a)] first\end{description}\nomenclature{$T$}{heat}"
        r"\begin{lem}[Big]\label{l} True.\end{lem} By \cref{l}.",
        r"\newtheorem{lem}{Lemma}",
    )
    assert texts(document) == ["$k$: rate", "(a) first", "$T$: heat", "Lemma 1 (Big). True.", "By Lemma 1."]


def test_captions_are_tied_to_figures_and_tables(read, write):
    write("a.png", "picture")
    document = read(
        r"""\begin{table}\caption{Rates}\begin{tabular}{l}x\end{tabular} A note.\end{table}
        \begin{figure}\begin{subfigure}{1cm}\includegraphics{a}\caption{Left}\label{p}\end{subfigure}
        \includegraphics{b}\caption{Both}\end{figure} See \ref{p}.
        \begin{longtable}{l}\caption{Long}\\ h\\ \endfirsthead \caption{Again}\\ h\\ \endhead y\\ \end{longtable}"""
    )
    assert [(t.label, t.caption.text, [c.text for c in t.cells]) for t in document.tables] == [
        ("1", "Table 1: Rates", ["x"]),
        ("2", "Table 2: Long", ["h", "y"]),
    ]
    assert [(f.label, f.caption.text, f.image) for f in document.figures] == [("1", "Figure 1: Both", "a.png")]
    assert [region.text for region in document.regions if region.kind is Kind.TABLE_NOTE] == ["A note."]
    assert "See 1a." in texts(document)


def test_a_tabular_keeps_its_spans_head_and_formulas():
    table = read_tabular(
        r"""\begin{tabular}{@{}lcc@{}}\toprule \multirow{2}{*}{Site} & \multicolumn{2}{c}{Rain} \\ \cmidrule(lr){2-3}
        & $P$ & \makecell{a\\b} \\ \midrule & 1 & 2 \\[2pt] \multirow{-2}{*}{R\&D} & 3 & 4 \\
        \bottomrule\end{tabular}"""
    )
    assert [(c.text, c.row, c.col, c.rowspan, c.colspan, c.header) for c in table.cells][:5] == [
        ("Site", 0, 0, 2, 1, True),
        ("Rain", 0, 1, 1, 2, True),
        ("$P$", 1, 1, 1, 1, True),
        ("a b", 1, 2, 1, 1, True),
        ("R&D", 2, 0, 2, 1, False),
    ]
    assert table.shape == (4, 3)


def test_included_files_are_parts_of_their_main_file(write):
    parts = [
        write("parts/one.tex", r"\word \input{two}"),
        write("parts/two.tex", "two"),
        write("sub.tex", "\\documentclass[main]{subfiles}\\begin{document}three\\end{document}"),
        write("unused-settings.tex", r"\def\x{y}"),
    ]
    style = write("mine.sty", r"\ProvidesPackage{mine}\newcommand\word{one}")
    main = write("main.tex", paper(r"\import{parts/}{one} \subfile{sub}", r"\usepackage{amsmath,mine}"))
    other = write("letter.tex", "Dear editor")
    source, letter = LatexParser().group([*parts, main, other])
    assert (source.path, set(source.parts), letter) == (main, {*parts, style}, Source(other))
    assert texts(LatexParser().parse(source)) == ["one two three"]


def test_files_outside_the_folder_missing_or_circular_are_warnings(read, write, tmp_path):
    secret = tmp_path / "secret.tex"
    secret.write_text("secret")
    write("loop.tex", r"once \input loop ").with_name("link.tex").symlink_to(secret)
    document = read(rf"\input{{../secret}}\input{{{secret}}}\input{{link}}\input{{gone}}\input{{loop}}")
    assert texts(document) == ["once"]
    causes = [warning.partition(": ")[2] for warning in document.warnings]
    assert causes == ["it is outside the paper's folder"] * 3 + ["there is no such file", "it includes itself"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends_change_nothing(write, encoding):
    path = write("main.tex", paper("Café % c\n\nété").replace("\n", "\r\n"), encoding)
    assert texts(LatexParser().parse(Source(path))) == ["Café", "été"]


def test_a_file_cut_short_says_so(write):
    source = paper("Some text")
    assert "cut short" in LatexParser().parse(Source(write("a.tex", source.partition(r"\end")[0]))).warnings[0]
    with pytest.raises(ParseError, match="no text"):
        LatexParser().parse(Source(write("b.tex", source.partition(r"\begin")[0])))


@pytest.mark.parametrize(
    ("suffix", "text", "match"),
    [
        (".txt", "% mine\n" + paper("a"), Match.CERTAIN),
        (".tex", "Only prose.", Match.LIKELY),
        (".xml", "<tex-math>\n" + paper("a"), Match.NONE),
        (".md", "# How to\n```\n" + paper("a"), Match.NONE),
    ],
)
def test_latex_is_told_by_content(suffix, text, match):
    assert LatexParser().match(Sample(suffix, text.encode(), text)) is match
