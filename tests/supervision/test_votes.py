import sys

import numpy as np
import pytest

from kbc import ABSTAIN, FALSE, TRUE, KbcError, labeling_function
from kbc.supervision import Votes
from kbc.supervision.voting import named_functions, vote

MATRIX = np.array([[1, 1, -1], [1, 0, -1], [-1, 0, 0], [-1, -1, -1], [1, -1, -1]], dtype=np.int8)


def votes_with(gold):
    return Votes(list("vwxyz"), ["a", "b", "<c>"], MATRIX, np.array(gold, dtype=np.int8), ("false", "true"))


def test_the_summary_is_snorkels():
    from snorkel.labeling import LFAnalysis

    gold = [1, 0, 0, 1, 0]
    ours, theirs = votes_with(gold).summary(), LFAnalysis(MATRIX.astype(int)).lf_summary(np.array(gold))
    names = ["Coverage", "Overlaps", "Conflicts", "Correct", "Incorrect", "Emp. Acc."]
    columns = ["coverage", "overlap", "conflict", "right", "wrong", "accuracy"]
    assert ours[columns].to_numpy() == pytest.approx(theirs[names].to_numpy())
    assert list(ours["labels"]) == ["true", "false, true", "false"]


def test_accuracy_counts_only_the_candidates_with_gold():
    assert list(votes_with([1, 0, -1, -1, -1]).summary()["accuracy"].fillna(-1)) == [0.5, 1, -1]
    assert "accuracy" not in votes_with([-1] * 5).summary()


def test_the_candidates_behind_the_figures_can_be_listed():
    votes = votes_with([1, 0, 0, 1, -1])
    assert (list(votes.wrong("a")), list(votes.uncovered()), list(votes.conflicts())) == (["w"], ["y"], ["w"])
    assert list(votes.cast_by("a")[1:]) == ["w", "z"]
    assert repr(votes.cast_by("b")) == "3 candidates\n  'v'\n  'w'\n  'x'"
    assert "&lt;c&gt;" in votes._repr_html_()
    with pytest.raises(KbcError, match="These voted: a, b"):
        votes.wrong("d")
    with pytest.raises(KbcError, match="use_gold"):
        votes_with([-1] * 5).wrong("a")


def test_plain_functions_and_snorkels_vote_alike():
    from snorkel.labeling import LabelingFunction

    def plain(number):
        return True if number > 1 else None

    def snorkels(most):
        return LabelingFunction("own", lambda n, most: FALSE if n > most else ABSTAIN, resources={"most": most})

    functions = named_functions([plain, snorkels(0)])
    assert [function.name for function in functions] == ["own", "plain"]
    assert vote(functions, [0, 1, 2]).tolist() == [[ABSTAIN, ABSTAIN], [FALSE, ABSTAIN], [FALSE, TRUE]]
    prints = [labeling_function(snorkels(most)).fingerprint for most in (0, 0, 1)]
    assert prints[0] == prints[1] != prints[2]


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda: 1 / 0, r"failed on 'second' with ZeroDivisionError.*test_votes\.py, line \d+"),
        (sys.exit, "failed on 'second' with SystemExit"),
        (lambda: "yes", "returned 'yes' for 'second'"),
        (lambda: 2, "returned 2 for 'second'"),
    ],
)
def test_a_failing_function_is_named_with_its_candidate(act, message):
    @labeling_function
    def fragile(candidate):
        return act() if candidate == "second" else TRUE

    with pytest.raises(KbcError, match=f'"fragile" {message}'):
        vote([fragile], ["first", "second"])
