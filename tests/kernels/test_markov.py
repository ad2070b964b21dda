from itertools import product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tugbench.kernels.markov import forward_backward, viterbi


@given(st.integers(0, 1000), st.integers(1, 5), st.integers(1, 3))
def test_both_recursions_agree_with_trying_every_path(seed, frames, states):
    random = np.random.default_rng(seed)
    likelihoods, first = random.random((frames, states)), random.dirichlet(np.ones(states))
    moves = random.dirichlet(np.ones(states), states)
    paths = np.array(list(product(range(states), repeat=frames)))
    chances = first[paths[:, 0]] * likelihoods[np.arange(frames), paths].prod(axis=1)
    chances *= moves[paths[:, :-1], paths[:, 1:]].prod(axis=1)
    chances /= chances.sum()
    visits = np.eye(states)[paths]

    posteriors, counts = forward_backward(likelihoods, first, moves)
    np.testing.assert_allclose(posteriors, np.einsum("p,pts->ts", chances, visits))
    expected = np.einsum("p,pta,ptb->ab", chances, visits[:, :-1], visits[:, 1:])
    np.testing.assert_allclose(counts, expected)
    best = viterbi(np.log(likelihoods), np.log(first), np.log(moves), np.zeros(states))
    assert np.array_equal(best, paths[chances.argmax()])
