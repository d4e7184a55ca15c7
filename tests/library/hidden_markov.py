"""A small hidden Markov model, solved by listing its paths."""

import itertools

import numpy as np

ARGUMENTS = "B' - 1000, [[0.75, 0.25], [0.5, 0.5]], [0.125, 0.875]'"


def paths(B):
    """Each path in lexical order, with its joint density times exp(3000)."""
    transition, first = np.array([[0.75, 0.25], [0.5, 0.5]]), [0.125, 0.875]
    states = np.array(list(itertools.product((0, 1), repeat=3)))
    return states, np.array(
        [first[s[0]] * transition[s[:-1], s[1:]].prod() * np.exp(B[range(3), s].sum()) for s in states]
    )
