import pytest

from kbc.errors import ParseError

DOCTYPE = '<!DOCTYPE article PUBLIC "-//NLM//DTD JATS v1.2//EN" "JATS-journalpublishing1.dtd">'
FRONT = """<front><article-meta><article-id pub-id-type="doi">10.1234/a.1</article-id>
<title-group><article-title>Soil heat</article-title></title-group>
<abstract><p>It flows.</p></abstract></article-meta></front>"""


@pytest.fixture
def article(parse):
    return lambda body, rest="", doctype=DOCTYPE: parse(
        "a.xml", f"{doctype}<article><body>{body}</body>{rest}</article>"
    )


def test_the_parts_of_an_article(parse, outline):
    document = parse(
        "a.nxml",
        rf"""<article>{FRONT}<body><sec><label>1</label><title>Model</title>
        <p>As known<sup><xref ref-type="bibr" rid="r1">1</xref></sup><fn><p>Roughly.</p></fn>,
        <disp-formula id="e1"><label>(1)</label><alternatives><graphic xlink:href="e.png"/>
        <tex-math>\documentclass{{minimal}}\begin{{document}}$$q = -k g$$\end{{document}}</tex-math>
        <mml:math><mml:mi>q</mml:mi></mml:math></alternatives></disp-formula> holds.</p>
        <sec><title>Terms</title><p>In Eq. (<xref rid="e1"/>):</p>
        <def-list><title>Symbols</title><def-item><term><italic>k</italic></term><def><p>conductivity</p></def></def-item></def-list>
        </sec></sec></body><back><app-group><app><title>Proof</title><p>None.</p></app></app-group>
        <ref-list><ref id="r1"><element-citation><name><surname>Fourier</surname><given-names>J</given-names></name>
        <year>1822</year></element-citation></ref></ref-list></back>
        <sub-article><front-stub><title-group><article-title>Review</article-title></title-group></front-stub>
        <body><p>Fine.</p></body></sub-article></article>""",
    )
    assert (document.title, document.doi) == ("Soil heat", "10.1234/a.1")
    assert outline(document) == [
        "title Soil heat",
        "section_header1 Abstract",
        "abstract It flows.",
        "section_header1 1 Model",
        "body_text As known [1],",
        "equation(1) q = -k g",
        "body_text+ holds.",
        "body_text Roughly.",
        "section_header2 Terms",
        "body_text In Eq. (1):",
        "section_header3 Symbols",
        "body_text $k$: conductivity",
        "section_header1 Proof",
        "body_text None.",
        "section_header1 References",
        "reference_text Fourier J, 1822.",
        "section_header1 Review",
        "body_text Fine.",
    ]


def test_an_oasis_table_with_its_notes(article, outline):
    document = article(
        """<table-wrap><label>Table 1</label><caption><p>Rates</p></caption><oasis:table><oasis:tgroup>
        <oasis:colspec colname="a"/><oasis:colspec colname="b"/>
        <oasis:thead><oasis:row><oasis:entry namest="a" nameend="b">Rate</oasis:entry></oasis:row></oasis:thead>
        <oasis:tbody><oasis:row><oasis:entry colname="b">3<xref ref-type="table-fn">a</xref></oasis:entry></oasis:row>
        </oasis:tbody></oasis:tgroup></oasis:table>
        <table-wrap-foot><fn><label>a</label><p>Fitted.</p></fn></table-wrap-foot></table-wrap>"""
    )
    assert outline(document) == ["table_caption(1) Table 1. Rates", "table(1)", "table_note(1) a Fitted."]
    cells = [(c.text, c.col, c.colspan, c.header) for c in document.tables[0].cells]
    assert cells == [("Rate", 0, 2, True), ("3 [a]", 1, 1, False)]


@pytest.mark.parametrize("doctype", [DOCTYPE, ""])
def test_named_characters_need_no_dtd(article, doctype):
    document = article("<p>5&nbsp;&mgr;m &plusmn; 1 &lt; <![CDATA[&deg;]]></p>", doctype=doctype)
    assert document.regions[0].text == "5 μm ± 1 < &deg;"


def test_other_files_are_never_read(article, tmp_path):
    (tmp_path / "other.txt").write_text("private")
    doctype = f'<!DOCTYPE article [<!ENTITY own "ours"><!ENTITY far SYSTEM "{tmp_path}/other.txt">]>'
    document = article("<p>&own; &far;</p>", doctype=doctype)
    assert document.regions[0].text == "ours \ufffd"
    assert "&far;" in document.warnings[0]


@pytest.mark.parametrize(("text", "cause"), [("<p>Cut sho", "truncated"), ("<p></b></body></article>", "malformed")])
def test_broken_xml_names_its_cause(parse, text, cause):
    with pytest.raises(ParseError, match=cause):
        parse("a.xml", f"<article>{FRONT}<body>{text}")


def test_deep_nesting_loses_nothing(article):
    assert article("<list><list-item>" * 2000 + "<p>deep</p>" + "</list-item></list>" * 2000).regions[0].text == "deep"
