import numpy as np
import pytest
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor

from frontend_plugins.learning.association import Templates, fit_association, held_out_scores
from frontend_plugins.learning.fitting import fit_trees
from frontend_plugins.learning.trees import Feature

NUMERIC = [Feature(f"x{i}") for i in range(4)]
MIXED = [*NUMERIC[:3], Feature("the tag", [f"t{i}" for i in range(12)])]


def sample(seed, size=1500):
    random = np.random.default_rng(seed)
    rows = np.column_stack([random.normal(size=(size, 3)), random.integers(1, 11, size)]).astype(np.float32)
    return rows, rows[:, 0] * rows[:, 1] + rows[:, 3] % 3 + random.normal(0, 0.3, size)


@pytest.mark.parametrize("leaves", [2, 8, 31, 64, 200])
@pytest.mark.parametrize("classes", [0, 2, 4])
@pytest.mark.parametrize("boosted", [False, True])
def test_export_predicts_unseen_rows_as_scikit_learn_does(boosted, classes, leaves):
    rows, targets = sample(0)
    kinds = [
        [DecisionTreeRegressor, DecisionTreeClassifier],
        [HistGradientBoostingRegressor, HistGradientBoostingClassifier],
    ]
    options = {"max_iter": 5} if boosted else {}
    estimator = kinds[boosted][classes > 0](max_leaf_nodes=leaves, min_samples_leaf=2, **options)
    trees = fit_trees(
        estimator, rows, np.digitize(targets, range(classes - 1)) if classes else targets, NUMERIC
    )
    unseen = sample(1)[0]
    expected = estimator.predict_proba(unseen) if classes else estimator.predict(unseen)[:, None]
    np.testing.assert_allclose(trees.predict(unseen), expected, atol=1e-5)


@pytest.mark.parametrize("kind", [DecisionTreeClassifier, HistGradientBoostingClassifier])
@pytest.mark.parametrize("labels", [(0, 1), (1, 3), (0, 2, 3), (2,)])
def test_categories_and_absent_classes(kind, labels):
    rows, _ = sample(0, 400)
    targets = np.array(labels)[rows[:, 3].astype(int) % len(labels)]
    trees = fit_trees(kind(), rows, targets, MIXED, classes=4)
    assert (trees.predict(rows).argmax(axis=1) == targets).all()
    assert trees.predict(np.array([[0, 0, 0, 11]])).sum() == pytest.approx(1)
    if len(labels) > 1:
        assert trees.explain(rows[0], targets[0])[0].startswith(f"the tag is t{int(rows[0, 3])}")


def test_a_row_scores_the_same_alone_and_in_a_batch():
    rows, targets = sample(0)
    trees = fit_trees(HistGradientBoostingRegressor(max_iter=40), rows, targets, MIXED)
    assert trees.predict(rows)[:50].tolist() == [trees.predict(row[None])[0].tolist() for row in rows[:50]]
    assert trees.predict(rows[:0]).shape == (0, 1)


def test_association_learns_a_pair_that_neither_column_shows():
    rows = np.random.default_rng(0).integers(0, 6, (2000, 2))
    targets = rows.sum(axis=1) % 2
    keys = Templates(["a", "b"], ["a", "b", "a b"]).keys(rows)
    assert ((fit_association(keys, targets).score(keys) > 0) == targets).all()
    assert ((held_out_scores(keys, targets, np.arange(2000) % 3) > 0) == targets).all()
