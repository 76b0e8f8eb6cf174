"""Definitions made with a verb."""

from kbc.relations.symbols.description import DescriptionCandidate as Candidate
from kbc.relations.symbols.nouns import QUANTITIES
from kbc.supervision import ABSTAIN, TRUE, labeling_function

from .cues import describes, is_subject

_AMOUNT = r"( (N|one|some|any|all|respectively|,))*"
_IS = r"(is|are|was|were|being|be)"
_MEANS = (
    r"(denot\w+|represent\w*|stands? for|refers? to|corresponds? to|indicates?|signif\w+|designat\w+|measures?"
    r"|describes?|quantif\w+|means|specif\w+|counts?|symboli[sz]es?|characteri[sz]es?|captures?|defines?|gives)"
)
_NAMED = r"(denoted|represented|written|indicated|designated|labell?ed|called|termed|named|referred to|abbreviated)"


@labeling_function
def where_is(c: Candidate) -> int:
    """where $m$ is the *mass*"""
    return TRUE if c.reads(rf"(where|which|with|here|whereas|while) (, )?S (, )?{_IS}{_AMOUNT} D") else ABSTAIN


@labeling_function
def is_the(c: Candidate) -> int:
    """$m$ is the *mass*"""
    return TRUE if c.reads(rf"S (, )?(which )?{_IS}{_AMOUNT} D") and is_subject(c) and describes(c) else ABSTAIN


@labeling_function
def let_be(c: Candidate) -> int:
    """Let $G$ be a *graph*"""
    return TRUE if c.reads(rf"S (to )?be{_AMOUNT} D") and is_subject(c) else ABSTAIN


@labeling_function
def denotes(c: Candidate) -> int:
    """$m$ denotes the *mass*"""
    verb = rf"(, )?(which |that |will |to |respectively |is used to )?{_MEANS}"
    shows = c.reads(r"(where|,|and) S (shows|reflects|expresses) D") and c.noun.lemma in QUANTITIES
    return TRUE if (shows or c.reads(rf"S {verb}{_AMOUNT} D")) and is_subject(c) else ABSTAIN


@labeling_function
def is_called(c: Candidate) -> int:
    """$m$ is called the *mass*"""
    seen = r"(known|defined|referred to|interpreted|seen|viewed|regarded|considered)"
    verb = rf"(called|termed|named|{seen} as|defined to be)"
    return TRUE if c.reads(rf"S (, )?(which )?({_IS} |can be )?{verb} D") and is_subject(c) else ABSTAIN


@labeling_function
def denoted_by(c: Candidate) -> int:
    """the *mass* is denoted by $m$"""
    lead = r"([,(] )?(which |that )?(we |is |are |will be |be )?"
    verb = rf"({_NAMED}|denote|write|call)( by| as| with)?"
    return TRUE if c.reads(rf"D {lead}{verb} S") and not c.outer and describes(c) else ABSTAIN


@labeling_function
def we_denote(c: Candidate) -> int:
    """We denote by $m$ the *mass*; we denote the *mass* by $m$; we write $m$ for the *mass*"""
    patterns = (
        r"(denote|denoting|represent|designate) (by|with|as) S (, )?D",
        r"by S we (denote|mean) D",
        r"(denote|denoting|define|defining|represent|write|label|refer to) (these )?D (by|as|with|to be) S",
        r"(write|use|denotes?|defines?|defining|denoting|call|refer to|take|interpret) S (for|as) D",
        r"call S D|(notation|symbol|letter) S for D",
    )
    return TRUE if any(map(c.reads, patterns)) else ABSTAIN


@labeling_function
def is_given_by(c: Candidate) -> int:
    """The *energy* is given by $E = mc^2$"""
    manner = r"(given|defined|calculated|computed|expressed|written|obtained|estimated|determined|described|found)"
    passive = rf"(is|are|can be|may be) (\w+ly )?{manner}( as| by| from| using| via| to be)?( follows)?"
    verb = rf"({passive}|is|are|reads|becomes)"
    states = c.symbol.statement.startswith(("=", ":=", r"\equiv")) and not c.symbol.is_expression
    return TRUE if states and c.reads(rf"D (, )?{verb}( :)? S") and not c.outer and describes(c) else ABSTAIN


@labeling_function
def quantity_is(c: Candidate) -> int:
    """The *number of edges* is $m$"""
    named = c.noun.lemma in QUANTITIES and not c.outer and not c.symbol.is_quantity
    return TRUE if c.reads(r"D (is|are|be|to be|being|is equal to) S") and named else ABSTAIN


@labeling_function
def elided_verb(c: Candidate) -> int:
    """where $m$ is the mass and $v$ the *velocity*"""
    return TRUE if c.reads(r"(,|;|and|with|where) S D") and c.phrase.determiner else ABSTAIN


@labeling_function
def subject_and_predicate(c: Candidate) -> int:
    """The parser finds the symbol as the subject of "be" or "denote", and the phrase as what it is."""
    paths = ("nsubj< be >attr", "nsubj< denote >dobj", "nsubj< represent >dobj")
    near = c.symbol_first and len(c.between) <= 6 and not c.reads("not|no")
    return TRUE if c.path in paths and near and describes(c) else ABSTAIN
