import logging
import random

import numpy as np
import pytest

from kbc.supervision.label_model import LabelModel, fit_label_model

NAMES = list("abcde")


def noisy_votes(accuracies, classes=2, size=2000, coverage=0.7):
    generator = np.random.default_rng(0)
    truth = generator.integers(classes, size=(size, 1))
    shape = size, len(accuracies)
    wrong = (truth + generator.integers(1, classes, size=shape)) % classes
    votes = np.where(generator.random(shape) < accuracies, truth, wrong)
    return np.where(generator.random(shape) < coverage, votes, -1).astype(np.int8), truth[:, 0].astype(np.int8)


def accuracy(model, votes, truth, names=NAMES):
    return (model.probabilities(votes, names).argmax(axis=1) == truth).mean()


@pytest.mark.parametrize("classes", [2, 3])
def test_it_learns_which_functions_to_trust(classes):
    votes, truth = noisy_votes([0.97, 0.9, 0.6, 0.6, 0.6], classes)
    model = fit_label_model(votes, NAMES, classes)
    assert model.method == "Snorkel's label model"
    assert accuracy(model, votes, truth) > accuracy(LabelModel(classes), votes, truth) + 0.02


@pytest.mark.parametrize(
    ("functions", "size", "reason"), [(1, 500, "functions"), (2, 500, "functions"), (4, 20, "100")]
)
def test_too_few_functions_or_candidates_fall_back_on_the_majority(functions, size, reason):
    votes, truth = noisy_votes([1] * functions, size=size, coverage=1)
    model = fit_label_model(votes, NAMES[:functions])
    assert model.method.startswith("majority vote")
    assert reason in model.method
    assert accuracy(model, votes, truth, NAMES[:functions]) == 1


def test_the_majority_stays_where_the_gold_favours_it():
    votes, _ = noisy_votes([0.97, 0.9, 0.6, 0.6, 0.6])
    gold = LabelModel().probabilities(votes, NAMES).argmax(axis=1).astype(np.int8)
    assert "more gold labels" in fit_label_model(votes, NAMES, gold=gold).method


def test_hundreds_of_functions_give_finite_probabilities():
    votes, truth = noisy_votes([0.8] * 200, size=150)
    names = list(map(str, range(200)))
    model = fit_label_model(votes, names)
    assert np.isfinite(model.probabilities(votes, names)).all()
    assert accuracy(model, votes, truth, names) == 1


def test_a_function_that_the_fit_never_saw_counts():
    model = fit_label_model(noisy_votes([0.9] * 5)[0], NAMES)
    assert model.probabilities(np.array([[1]], dtype=np.int8), ["new"])[0, 1] == pytest.approx(0.9)


def test_a_fit_repeats_and_leaves_the_users_generators_and_logging_alone():
    import torch

    def state():
        return random.getstate(), np.random.get_state()[1].tolist(), torch.get_rng_state().tolist(), logging.root.level

    votes, before = noisy_votes([0.9] * 5, size=300)[0], state()
    first, second = (fit_label_model(votes, NAMES).probabilities(votes, NAMES) for _ in range(2))
    assert (first == second).all()
    assert state() == before
