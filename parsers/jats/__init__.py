"""JATS, the XML in which publishers and PubMed Central keep articles."""

import re

from kbc.document import Document
from kbc.errors import ParseError
from kbc.reading import Match, Parser, Sample, Source, read_text

from ..markup.regions import read_tree
from .article import article_tree, doi_of
from .loading import parse_xml

_PROLOGUE = r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?!\s+html)[^\[>]*(?:\[.*?\])?\s*>)*+"
_ROOT = re.compile(_PROLOGUE + r"<(?:\w+:)?(?:article|pmc-articleset|OAI-PMH)[\s>]", re.DOTALL)
_JATS_TAG = re.compile(r"<(?:\w+:)?(?:front|article-meta|sec|body)[\s>]|//NLM//DTD")


class JatsParser(Parser):
    name = "jats"
    suffixes = (".xml", ".nxml", ".jats")

    def match(self, sample: Sample) -> Match:
        if not _ROOT.match(sample.text):
            return Match.NONE
        return Match.CERTAIN if _JATS_TAG.search(sample.text) else Match.POSSIBLE

    def parse(self, source: Source) -> Document:
        root, warnings = parse_xml(read_text(source.path))
        articles = list(root.outermost(lambda node: node.tag == "article"))
        if not articles:
            raise ParseError("the XML holds no JATS article")
        if len(articles) > 1:
            warnings.append(f"only the first of {len(articles)} articles was read: save each in a file of its own")
        if not articles[0].child("body"):
            warnings.append("the article has no body, only its front and back matter")
        doi = doi_of(articles[0])
        document = read_tree(article_tree(articles[0]), doi=doi)
        document.warnings[:0] = warnings
        return document
