"""What LaTeX's text commands print."""

from kbc.math.vocabulary import GREEK


def _commands(listing: str) -> dict[str, str]:
    return {"\\" + name: value for name, _, value in (entry.partition("=") for entry in listing.split())}


ACCENTS = {
    "\\" + command: mark
    for command, mark in zip(
        "`'^~=u.\"rHvdckb",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331",
        strict=True,
    )
}

# These end inside a word, so the space after the command is not printed.
LETTERS = _commands(
    "ss=ß o=ø O=Ø l=ł L=Ł ae=æ AE=Æ oe=œ OE=Œ aa=å AA=Å i=i j=j textmu=μ textdegree=° textquotesingle='"
)

SIGNS = (
    _commands(
        r"""%=% &=& $=$ #=# _=_ {={ }=} S=§ P=¶ dag=† ddag=‡ textdagger=† textdaggerdbl=‡ ldots=… dots=… textellipsis=…
        textendash=– textemdash=— textpm=± pm=± texttimes=× times=× textminus=− textless=< textgreater=> textbar=|
        textbackslash=\ textasciitilde=~ texttildelow=~ textasciicircum=^ textunderscore=_ textbullet=• slash=/
        textperiodcentered=· textperthousand=‰ permil=‰ textcelsius=°C celsius=°C degree=° textohm=Ω copyright=©
        textcopyright=© textregistered=® texttrademark=™ pounds=£ euro=€ texteuro=€ checkmark=✓ cmark=✓ xmark=✗
        textquoteleft=‘ textquoteright=’ textquotedblleft=“ textquotedblright=” guillemotleft=« guillemotright=»
        textrightarrow=→ textuparrow=↑ textdownarrow=↓ textasteriskcentered=* LaTeX=LaTeX TeX=TeX BibTeX=BibTeX
        LaTeXe=LaTeX2e eg=e.g. ie=i.e. etc=etc. figurename=Figure tablename=Table"""
    )
    | {command: letter for letter, command in GREEK.items()}
    | {r"\text" + command[1:]: letter for letter, command in GREEK.items()}
    | {r"\etal": "et al."}
    | dict.fromkeys(("~", "&", "\\ ", "\\\n", "\\\t"), " ")
    | dict.fromkeys(_commands(", ; : > quad qquad enspace thinspace space hfill newline par and newblock"), " ")
)

LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "`": "‘"}

# The arguments to pass over, as `Stream.arguments` reads them. Any that follow are printed.
SKIPPED_ARGUMENTS = {
    "\\" + name: signature
    for signature, names in {
        "o": "printbibliography linebreak pagebreak makecell thead shortstack Shortstack twocolumn footnotemark "
        "addlinespace allowdisplaybreaks hl uline",
        "oo": "makebox framebox",
        "som": "vspace color textcolor colorbox rowcolor cellcolor arrayrulecolor includegraphics includepdf rotatebox "
        "phantom hphantom vphantom index pagestyle thispagestyle pagenumbering bibliographystyle addbibresource nocite "
        "hypersetup captionsetup graphicspath lstset tikzset pgfplotsset sisetup setlist usetikzlibrary geometry todo "
        "author affiliation affil address institute email ead date thanks orcid orcidlink inst authornote ccsdesc "
        "runningtitle runningauthor shorttitle shortauthors titlerunning authorrunning correspondence corref cortext "
        "fnref fntext journal markright linespread setstretch selectlanguage foreignlanguage theoremstyle href "
        "hyperlink hypertarget lstinputlisting documentclass noalign scalebox adjustbox pageref fontfamily newlength "
        "newcounter enlargethispage marginpar pacs preprint bibinfo bibfield Description setcitestyle tikz ding",
        "somm": "rule setlength addtolength resizebox fontsize markboth fcolorbox crefname settowidth",
        "ommm": "definecolor addcontentsline",
        "moo": "raisebox",
        "ooom": "parbox",
        "mom": "newcolumntype",
        "mm": "multicolumn",
        "omoom": "multirow",
    }.items()
    for name in names.split()
} | {r"\hyperref": "o"}

# What an environment takes before its content; any other takes at most an optional argument.
ENVIRONMENT_ARGUMENTS = {
    name: signature
    for signature, names in {
        "ooom": "minipage subfigure subtable",
        "om": "tabular longtable supertabular xtabular NiceTabular tblr multicols multicols* spacing otherlanguage "
        "adjustbox thebibliography deluxetable deluxetable* varwidth",
        "mom": "tabular* tabularx tabulary xltabular",
        "omom": "wrapfigure wraptable",
        "mm": "adjustwidth list",
    }.items()
    for name in names.split()
}
