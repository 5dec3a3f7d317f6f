"""Batched matrix functions that keep the relative accuracy of tiny probabilities.

Every function takes stacks of matrices, with any leading axes. Small entries are only ever built from sums and
products, never as the difference of numbers near 1.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]

NUMBERS_AT_ONCE = 2**21
"""The size of the largest working array. It bounds the memory of any batch."""
_TAYLOR_REACH = 0.25  # the largest rate × time that the series is used for
_LONGEST_PATH = 4  # transitions from healthy to a stop
_PANEL_REACH = 2.0  # the largest rate × time in the first quadrature panel
_PANEL_DOUBLINGS = 4  # a panel has 2⁴ steps
_NEWTON_COTES_9 = np.array([989, 5888, -928, 10496, -4540, 10496, -928, 5888, 989]) / 28350
SERIES_REACH = 16.0
"""The largest rate × time for `Series`, whose length grows with it."""
_BELOW_ONE = 1 - 2.0**-53


def _square(matrix: Array, count: int) -> Array:
    """Square a stochastic matrix for the `count`th time. Errors in its row sums double each time, so reset them."""
    matrix = matrix @ matrix
    return matrix / matrix.sum(-1, keepdims=True) if count % 8 == 7 else matrix


def fastest_rate(generator: Array) -> float:
    return float(np.abs(np.einsum("...ii->...i", generator)).max(initial=0))


def expm(generator: Array) -> Array:
    """exp(Q t) for `generator` = Q t, by a Taylor series and squaring.

    The series is cut relative to the smallest entry, whose first term is of the order `_LONGEST_PATH`.
    """
    reach = fastest_rate(generator)
    squarings = max(0, math.ceil(math.log2(reach / _TAYLOR_REACH))) if reach else 0
    scaled = generator / 2.0**squarings
    norm, terms, remainder = 2 * reach / 2.0**squarings, _LONGEST_PATH - 1, 1.0
    while remainder > 1e-13:
        terms += 1
        remainder *= norm / terms
    result = scaled / terms
    identity = np.eye(generator.shape[-1])
    for term in range(terms - 1, 0, -1):
        result += identity
        result = scaled @ result
        result /= term
    result += identity
    for count in range(squarings):
        result = _square(result, count)
    return result


class Series:
    """exp(Q t) at many times, for one Q (stage, state, state).

    It is a Poisson-weighted sum of the powers of one stochastic matrix, so a further time costs no matrix product.
    No term is negative.
    """

    def __init__(self, rates: Array, longest: float) -> None:
        self._rate = fastest_rate(rates)
        self._step = np.eye(rates.shape[-1]) + rates / (self._rate or 1.0)
        self._terms, remainder = _LONGEST_PATH, 1.0
        while remainder > 1e-14:
            self._terms += 1
            remainder *= self._rate * longest / (self._terms - _LONGEST_PATH)

    def _weights(self, hours: Array) -> Array:
        reach = self._rate * hours[..., None]
        return np.concatenate([np.exp(-reach), reach / np.arange(1, self._terms)], axis=-1).cumprod(-1)

    def matrices(self, hours: Array, then: Array) -> Array:
        """exp(Q t) × `then`, as (time, stage, state, state)."""
        powers = [then]
        for _ in range(1, self._terms):
            powers.append(self._step @ powers[-1])
        return np.tensordot(self._weights(hours), np.array(powers), 1)

    def after(self, rows: Array, hours: Array) -> Array:
        """`rows` (stage, row, state) × exp(Q t), with a time for each row."""
        end = np.zeros(rows.shape)
        for weights in self._weights(hours).T:
            end += weights[:, None] * rows
            rows = rows @ self._step
        return end

    def follow(self, rows: Array, hours: Array, shares: Array, readout: Array) -> tuple[Array, Array]:
        """For `rows` (case, stage, state) and each case's time: the readout at those shares of it, and the end."""
        rows, weights = rows.swapaxes(0, 1), self._weights(hours)
        end, values = np.zeros_like(rows), np.empty((len(hours), len(rows), self._terms))
        for term in range(self._terms):
            values[..., term] = (rows @ readout).T
            end += weights[:, term, None] * rows
            rows = rows @ self._step
        # At the share u of a time t, the weight of term n is that at t, times uⁿ exp(rate × t × (1 − u)).
        at_shares = (values * weights[:, None]) @ shares ** np.arange(self._terms)[:, None]
        return at_shares * np.exp(self._rate * np.outer(hours, 1 - shares))[:, None], end.swapaxes(0, 1)


def times_own(rows: Array, matrices: Array, own: Indices) -> Array:
    """`rows` (case, stage, state), each times the one of `matrices` (matrix, stage, state, …) that `own` names."""
    if len(matrices) == 1:
        return (rows.swapaxes(0, 1) @ matrices[0]).swapaxes(0, 1)
    return (rows[:, :, None] @ matrices[own])[:, :, 0]


def first_rows_of_powers(matrices: Array, own: Indices, exponents: Indices) -> Array:
    """Row 1 of matrixⁿ for each case, as (case, stage, state). A matrix is squared only as often as a case needs."""
    rows = np.zeros((len(own), *matrices.shape[1:3]))
    rows[..., 0], cases = 1, np.arange(len(own))
    while True:
        if (odd := exponents % 2 == 1).any():
            rows[cases[odd]] = times_own(rows[cases[odd]], matrices, own[odd])
        going = exponents > 1
        if not going.all():
            if not going.any():
                return rows
            cases, exponents = cases[going], exponents[going]
            needed, own = np.unique(own[going], return_inverse=True)
            matrices = matrices[needed]
        exponents, matrices = exponents // 2, matrices @ matrices


def _where(mask: NDArray[np.bool_], chosen: Array, other: Array) -> Array:
    return np.where(mask.reshape(mask.shape + (1,) * (chosen.ndim - mask.ndim)), chosen, other)


def times_power(rows: Array, matrix: Array, exponents: Indices) -> Array:
    """rows × matrixⁿ, with one whole exponent for each item of the first axis."""
    while True:
        rows = _where(exponents % 2 == 1, rows @ matrix, rows)
        exponents = exponents // 2
        if not exponents.any():
            return rows
        matrix = matrix @ matrix


def power_and_sum(matrix: Array, exponents: Indices, column: Array) -> tuple[Array, Array]:
    """matrixⁿ, and the sum of matrixⁱ × column over i = 0 … n − 1."""
    power, total = np.eye(matrix.shape[-1]), np.zeros_like(column)
    while True:
        odd = exponents % 2 == 1
        total = _where(odd, column + matrix @ total, total)
        power = _where(odd, matrix @ power, power)
        exponents = exponents // 2
        if not exponents.any():
            return power, total
        column = column + matrix @ column
        matrix = matrix @ matrix


def successive_rows(rows: Array, matrix: Array, count: int) -> Array:
    """rows × matrixⁱ for i = 0 … count − 1: (…, m, S) becomes (…, count, m, S)."""
    each = rows.shape[-2]
    while rows.shape[-2] < count * each:
        rows = np.concatenate([rows, rows[..., : count * each - rows.shape[-2], :] @ matrix], axis=-2)
        matrix = matrix @ matrix
    return rows.reshape(*rows.shape[:-2], count, each, rows.shape[-1])


def even_columns(generator: Array, readout: Array, doublings: int) -> tuple[Array, Array]:
    """exp(Q t u) × readout at u = 0, 1/2ᵈ … up to but without 1, side by side; and exp(Q t)."""
    matrix = expm(generator / 2.0**doublings)
    columns = np.broadcast_to(readout, (*generator.shape[:-1], readout.shape[-1]))
    for count in range(doublings):
        columns = np.concatenate([columns, matrix @ columns], axis=-1)
        matrix = _square(matrix, count)
    return columns, matrix


def octaves_for(reach: float) -> int:
    """How finely `quadrature_columns` must grade its nodes where the total rate × time is `reach`."""
    return math.ceil(math.log2(reach / _PANEL_REACH)) if reach > _PANEL_REACH else 0


def quadrature_columns(generator: Array, readout: Array, octaves: int) -> tuple[Array, Array]:
    """exp(Q t u) × the vector `readout` at each node u of `quadrature_weights`, from 0 to 1; and exp(Q t).

    The first panel ends at u = 1/2^octaves, and each later one is as long as all before it. That resolves a fast
    repair at the start of a long mission, and the matrices are the ones that squaring needs anyway.
    """
    panel, matrix = even_columns(generator / 2.0**octaves, readout[:, None], _PANEL_DOUBLINGS)
    columns = [panel]
    for count in range(octaves):
        columns.append(matrix @ panel)
        panel = np.concatenate([panel[..., ::2], columns[-1][..., ::2]], axis=-1)
        matrix = _square(matrix, _PANEL_DOUBLINGS + count)
    columns.append(matrix @ readout[:, None])
    return np.concatenate(columns, axis=-1), matrix


def _half_panels(octaves: int) -> Array:
    return np.repeat(2.0 ** -np.array([octaves, *range(octaves, 0, -1)]) / 2, 2)


def quadrature_nodes(octaves: int) -> Array:
    return np.concatenate([[0], np.cumsum(np.repeat(_half_panels(octaves) / 8, 8))])


@cache
def quadrature_weights(octaves: int) -> Array:
    """Weights that sum to 1: the nine-point Newton–Cotes rule, twice in each panel."""
    lengths = _half_panels(octaves)
    weights = np.zeros(8 * len(lengths) + 1)
    np.add.at(weights, 8 * np.arange(len(lengths))[:, None] + np.arange(9), lengths[:, None] * _NEWTON_COTES_9)
    return weights


def time_average(values: Array, octaves: int) -> Array:
    """The mean of a probability given at the quadrature nodes, along the last axis."""
    return np.clip(values @ quadrature_weights(octaves), 0, 1)


def log_complement(probability: Array) -> Array:
    """log(1 − p). Sums of these, turned back by `from_log_complement`, give 1 − Π(1 − p) with no cancellation."""
    return np.log1p(-np.clip(probability, 0, _BELOW_ONE))


def from_log_complement(total: Array) -> Array:
    return 0.0 - np.expm1(total)
