"""A Fonduer program, from parsing to matrices. `compare.py` runs it as it is, and again with kbc's imports.

Arguments: a folder with html/, pdf/, gold.csv and part_dictionary.txt, and a database's URL.
"""

import csv
import re
import sys
from pathlib import Path

from fonduer import Meta
from fonduer.candidates import CandidateExtractor, MentionExtractor, MentionNgrams
from fonduer.candidates.matchers import DictionaryMatch, Intersect, LambdaFunctionMatcher, RegexMatchSpan, Union
from fonduer.candidates.models import candidate_subclass, mention_subclass
from fonduer.candidates.models.implicit_span_mention import TemporaryImplicitSpanMention
from fonduer.features import Featurizer
from fonduer.parser import Parser
from fonduer.parser.models import Document
from fonduer.parser.preprocessors import HTMLDocPreprocessor
from fonduer.parser.visual_parser import PdfVisualParser
from fonduer.supervision import Labeler
from fonduer.supervision.models import GoldLabel
from fonduer.utils.data_model_utils import (
    get_aligned_ngrams,
    get_ancestor_tag_names,
    get_horz_ngrams,
    get_left_ngrams,
    get_row_ngrams,
    is_horz_aligned,
    is_vert_aligned,
    overlap,
    same_page,
    same_table,
)

ABSTAIN, FALSE, TRUE = -1, 0, 1
data = Path(sys.argv[1])
session = Meta.init(sys.argv[2]).Session()

parser = Parser(session, structural=True, lingual=True, visual_parser=PdfVisualParser(f"{data}/pdf/"))
parser.apply(HTMLDocPreprocessor(f"{data}/html/"), progress_bar=False)
documents = session.query(Document).order_by(Document.name).all()
splits = [documents[:6], documents[6:9], documents[9:]]


class PartNgrams(MentionNgrams):
    """Also gives BC546 and BC547 for "BC546/547"."""

    def apply(self, doc):
        for span in MentionNgrams.apply(self, doc):
            yield span
            listed = re.fullmatch(r"([A-Z\d]{4,}) ?/ ?(\w+)", span.get_span())
            if listed and len(listed[2]) <= len(listed[1]):
                for position, part in enumerate([listed[1], listed[1][: -len(listed[2])] + listed[2]]):
                    yield implicit(span, part, position)


def implicit(span, text, position):
    names = ("pos_tags", "ner_tags", "dep_parents", "dep_labels", "page", "top", "left", "bottom", "right")
    first = {name: span.get_attrib_tokens(name)[:1] for name in names}
    place = span.sentence, span.char_start, span.char_end
    return TemporaryImplicitSpanMention(*place, "parts", position, text, [text], [text], **first)


def like_the_file(span):
    return span.get_span()[:3] == span.sentence.document.name[:3]


Part, Temp, Volt = mention_subclass("Part"), mention_subclass("Temp"), mention_subclass("Volt")
part_matcher = Union(
    RegexMatchSpan(rgx=r"(?:[ABC][A-Z][WXYZ]?\d{3,5}|2N\d{3,4})[A-Z]{0,5}\d?(?:-[A-Z\d]{1,6})?"),
    DictionaryMatch(d=(data / "part_dictionary.txt").read_text(encoding="utf-8").split()),
    Intersect(RegexMatchSpan(rgx=r"[A-Z]+\d[A-Z\d-]{2,12}"), LambdaFunctionMatcher(func=like_the_file)),
)
mention_extractor = MentionExtractor(
    session,
    [Part, Temp, Volt],
    [PartNgrams(n_max=3), MentionNgrams(n_max=2, split_tokens=["-", "/"]), MentionNgrams(n_max=1)],
    [
        part_matcher,
        RegexMatchSpan(rgx=r"1[5-9]\d|20[05]", longest_match_only=False),
        RegexMatchSpan(rgx=r"\d{1,2}[05]"),
    ],
)
mention_extractor.apply(documents, progress_bar=False)


def in_line(mentions):
    return not same_table(mentions) or is_horz_aligned(mentions) or is_vert_aligned(mentions)


def beside_a_voltage(mentions):
    return in_line(mentions) and overlap(["v", "vdc", "voltage"], get_horz_ngrams(mentions[1]))


PartTemp, PartVolt = candidate_subclass("PartTemp", [Part, Temp]), candidate_subclass("PartVolt", [Part, Volt])
candidate_extractor = CandidateExtractor(session, [PartTemp, PartVolt], throttlers=[in_line, beside_a_voltage])
for split, members in enumerate(splits):
    candidate_extractor.apply(members, split=split, progress_bar=False)
candidates = [candidate_extractor.get_candidates(split=split, sort=True) for split in range(3)]

featurizer = Featurizer(session, [PartTemp, PartVolt])
for split in range(3):
    featurizer.apply(split=split, train=split == 0, progress_bar=False)
features = [featurizer.get_feature_matrices(lists) for lists in candidates]

with (data / "gold.csv").open(encoding="utf-8") as file:
    GOLD = {tuple(cell.upper() for cell in row) for row in csv.reader(file)}


def gold(c):
    attribute = "STG_TEMP_MAX" if isinstance(c, PartTemp) else "CE_V_MAX"
    part, value = (mention.context.get_span().upper() for mention in c.get_mentions())
    return TRUE if (c.document.name.upper(), part, attribute, value) in GOLD else FALSE


def storage_row(c):
    return TRUE if overlap(["storage", "tstg", "stg"], get_row_ngrams(c.temp)) else ABSTAIN


def storage_beside(c):
    return TRUE if "storage" in get_horz_ngrams(c.temp) else ABSTAIN


def ends_a_range(c):
    return TRUE if "to" in get_left_ngrams(c.temp, window=2) else ABSTAIN


def current_aligned(c):
    return FALSE if overlap(["collector", "current", "ma", "gain"], get_aligned_ngrams(c[1])) else ABSTAIN


def outside_tables(c):
    return FALSE if not c[1].context.sentence.is_tabular() else ABSTAIN


def other_page(c):
    return ABSTAIN if same_page(c) else FALSE


def part_in_heading(c):
    return TRUE if overlap(["h1", "h2"], get_ancestor_tag_names(c.part)) and same_page(c) else ABSTAIN


def ceo_row(c):
    return TRUE if overlap(["vceo", "ceo"], get_row_ngrams(c.volt)) else ABSTAIN


def base_row(c):
    return FALSE if overlap(["base", "cutoff", "saturation"], get_row_ngrams(c.volt, attrib="lemmas")) else ABSTAIN


shared = [outside_tables, other_page, part_in_heading]
functions = [[storage_row, storage_beside, ends_a_range, current_aligned, *shared], [ceo_row, base_row, *shared]]
labeler = Labeler(session, [PartTemp, PartVolt])
labeler.apply(docs=documents, lfs=[[gold], [gold]], table=GoldLabel, train=True, progress_bar=False)
labeler.apply(split=0, lfs=functions, train=True, progress_bar=False)
labels = labeler.get_label_matrices(candidates[0])
gold_labels = labeler.get_gold_labels(candidates[0], annotator="gold")
