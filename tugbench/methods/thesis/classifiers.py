"""The thesis's four classifiers of single frames, each kept as plain arrays."""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from tugbench.methods.thesis.arrays import Arrays

CLASSIFIERS = ("lda", "qda", "knn", "svm")
RIDGE = 1e-3  # added to the variances of z-scores: many features are copies of one another
_QDA_RIDGE = 0.05
_SVM_SHARPNESS = 3.0  # the margin then means a probability of 95 %


class Classifier(NamedTuple):
    kind: str
    neighbours: int
    max_frames: int
    seed: int

    def fit(self, frames: np.ndarray, labels: np.ndarray, classes: int) -> Arrays:
        if self.kind == "lda":
            return _fit_linear(Moments.of(frames, labels, classes))
        if self.kind == "qda":
            return _fit_quadratic(frames, labels, classes)
        kept = np.random.default_rng(self.seed).permutation(len(frames))[: self.max_frames]
        if self.kind == "knn":
            return {"points": frames[kept], "votes": np.eye(classes, dtype=bool)[labels[kept]]}
        return _fit_support_vectors(frames[kept], labels[kept], classes)

    def probabilities(self, model: Arrays, frames: np.ndarray) -> np.ndarray:
        """Over (frame, label)."""
        if self.kind == "knn":
            count = min(self.neighbours, len(model["points"]))
            nearest = np.argpartition(_distances(frames, model["points"]), count - 1, axis=1)
            return model["votes"][nearest[:, :count]].mean(axis=1)
        if self.kind == "qda":
            whitened = (frames - model["means"][:, None]) @ model["whitening"]
            return softmax(model["bias"] - 0.5 * (whitened**2).sum(axis=2).T, axis=1)
        if self.kind == "svm":
            frames = np.exp(-_distances(frames, model["points"]) / frames.shape[1])
        return softmax(frames @ model["weights"] + model["bias"], axis=1)


class Moments(NamedTuple):
    """All that LDA needs of some frames. Those of two sets add up to those of both."""

    counts: np.ndarray
    sums: np.ndarray
    products: np.ndarray

    @classmethod
    def of(cls, frames: np.ndarray, labels: np.ndarray, classes: int) -> "Moments":
        members, frames = np.eye(classes)[labels], frames.astype(float)
        return cls(members.sum(axis=0), members.T @ frames, frames.T @ frames)

    def gaussians(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each class's log prior and mean, and the covariance that they share."""
        means = self.sums / np.maximum(self.counts, 1)[:, None]
        covariance = (self.products - self.sums.T @ means) / self.counts.sum()
        return _log_priors(self.counts), means, covariance + RIDGE * np.eye(len(covariance))


def _log_priors(counts: np.ndarray) -> np.ndarray:
    return np.log(np.maximum(counts / counts.sum(), 1e-30))


def _fit_linear(moments: Moments) -> Arrays:
    priors, means, covariance = moments.gaussians()
    weights = np.linalg.solve(covariance, means.T)
    return {"weights": weights, "bias": priors - 0.5 * (means.T * weights).sum(axis=0)}


def _fit_quadratic(frames: np.ndarray, labels: np.ndarray, classes: int) -> Arrays:
    width = frames.shape[1]
    means, whitening = np.zeros((classes, width)), np.zeros((classes, width, width))
    bias = _log_priors(np.bincount(labels, minlength=classes))
    for label in np.unique(labels):
        own = frames[labels == label].astype(float)
        means[label] = own.mean(axis=0)
        variances, axes = np.linalg.eigh((own - means[label]).T @ (own - means[label]) / len(own))
        whitening[label] = axes / np.sqrt(variances + _QDA_RIDGE)
        bias[label] -= 0.5 * np.log(variances + _QDA_RIDGE).sum()
    return {
        "means": means,
        "whitening": whitening,
        "bias": np.where(whitening.any((1, 2)), bias, -np.inf),
    }


def _fit_support_vectors(frames: np.ndarray, labels: np.ndarray, classes: int) -> Arrays:
    """An RBF machine for each class against the rest; for two classes, one is enough."""
    from sklearn.svm import SVC

    weights, bias = np.zeros((len(frames), classes)), np.zeros(classes)
    for label in range(classes) if classes > 2 else [1]:
        is_own = labels == label
        if is_own.all() or not is_own.any():
            bias[label] = 10 if is_own.any() else -10
            continue
        machine = SVC(gamma=1 / frames.shape[1]).fit(frames, is_own)
        weights[machine.support_, label], bias[label] = machine.dual_coef_[0], machine.intercept_[0]
    used = weights.any(axis=1)
    return {
        "points": frames[used],
        "weights": _SVM_SHARPNESS * weights[used],
        "bias": _SVM_SHARPNESS * bias,
    }


def _distances(frames: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Squared, over (frame, point)."""
    return (frames**2).sum(axis=1)[:, None] - 2 * frames @ points.T + (points**2).sum(axis=1)
