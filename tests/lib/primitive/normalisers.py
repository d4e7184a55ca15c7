"""Prints normalisers.txt: reference values, each found by another method than the library's."""

from typing import Any, Callable, Sequence

import mpmath as mp
import numpy as np
from scipy.special import ive, logsumexp

Array = Any
rng = np.random.default_rng(1)


def sequential_monte_carlo(n: int, s: Array, sign: int, size: int) -> float:
    """The log of an unbiased estimate of the mean of exp sum(s_i X_ii), on frames or (sign = ±1) on those of one
    determinant. Columns are drawn in turn. `gram` is that of the axes to come, projected off the columns so far."""
    k = len(s)
    gram = np.tile(np.eye(k), (size, 1, 1))
    orientation = np.full(size, float(sign))
    total, foreseen = 0.0, np.zeros(size)
    for j in range(k):
        m, later = n - j - 1, s[j + 1:]
        length = np.sqrt(np.maximum(gram[:, 0, 0], 1e-300))
        kappa = s[j] * length
        if m == 0:
            last = orientation * kappa if sign else np.logaddexp(kappa, -kappa) - np.log(2)
            return float(total + logsumexp(last - foreseen) - np.log(size))

        # The cosine with the axis comes from Wood's envelope, and the rest from an angular Gaussian.
        pull = later**2 / (np.hypot(later, m / 2) + m / 2) * (sign >= 0)
        tilted = kappa + np.sum(pull / (m + pull * m / (m + s[j]))) * s[j] / (m + s[j])
        b = m / (2 * tilted + np.hypot(2 * tilted, m))
        z = rng.beta(m / 2, m / 2, size)
        versine = 2 * b * z / (1 - (1 - b) * z)
        sine = np.sqrt(versine * (2 - versine))
        weight = kappa * (1 - versine) - m * np.log(2 * np.sqrt(b) / (2 * b + (1 - b) * versine)) - foreseen
        if j + 1 < k:
            precision = 1 + np.outer(sine**2, pull) / m
            normal = rng.standard_normal(precision.shape)
            rest = rng.chisquare(m - len(later), size) if m > len(later) else 0
            squared = np.sum(normal**2 / precision, 1) + rest
            weight += m / 2 * np.log((np.sum(normal**2, 1) + rest) / squared) - np.sum(np.log(precision), 1) / 2
            along = gram[:, 1:, 0] / length[:, None]
            root = np.linalg.cholesky(gram[:, 1:, 1:] - along[:, :, None] * along[:, None, :])
            across = np.einsum("pab,pb->pa", root, normal / np.sqrt(precision * squared[:, None]))
            column = (1 - versine)[:, None] * along + sine[:, None] * across
            if sign:
                whole = np.column_stack([(1 - versine) * length, column])
                orientation *= np.sign(np.linalg.solve(gram, whole[:, :, None])[:, 0, 0])
            gram = gram[:, 1:, 1:] - column[:, :, None] * column[:, None, :] + 1e-12 * np.eye(k - j - 1)
            # Resampling looks ahead at a rough value of the columns to come.
            radius = np.sqrt(later**2 * np.abs(np.einsum("paa->pa", gram)) + m * m / 4)
            foreseen = np.sum(radius - m / 2 * np.log(radius + m / 2), 1)
            weight += foreseen
        log_sum = logsumexp(weight)
        total += log_sum - np.log(size)
        chosen = np.searchsorted(np.cumsum(np.exp(weight - log_sum)), (np.arange(size) + rng.random()) / size)
        chosen = np.minimum(chosen, size - 1)
        gram, orientation, foreseen = gram[chosen], orientation[chosen], foreseen[chosen]
    return total


def row(kind: str, n: int, values: Sequence[float], value: float, error: float = 0) -> None:
    print(kind, n, f"{float(value):.15g} {error:.2g}", *(f"{x:.15g}" for x in values), flush=True)


def simulate(kind: str, n: int, values: Sequence[float]) -> None:
    batches = 10
    sign = 0 if kind == "stiefel" else int(np.sign(values[-1]))
    size = min(20_000, 500_000 // len(values)**2)
    logs = np.array([sequential_monte_carlo(n, np.abs(values), sign, size) for _ in range(batches)])
    mean = logsumexp(logs) - np.log(batches)
    row(kind, n, values, mean, np.std(np.exp(logs - mean), ddof=1) / np.sqrt(batches))


def integral(f: Callable[[Any], Any], end: float) -> Any:
    """From 0, with panels that shrink towards both ends."""
    cuts = [mp.mpf(end) / 4**i / 2 for i in range(12)]
    return mp.quad(f, sorted({0, end, *cuts, *(end - cut for cut in cuts)}), method="gauss-legendre")


def rotations_of_space(a: float, b: float, c: float) -> Any:
    """By Euler's angles."""
    return integral(lambda u: mp.besseli(0, (a - b) * u / 2) * mp.besseli(0, (a + b) * (1 - u / 2))
                    * mp.exp(c * (1 - u)) / 2, 2)


def two_columns(n: int, a: float, b: float) -> Any:
    """Muirhead's series, term by term."""
    c, x, y = mp.mpf(n) / 2, mp.mpf(a)**2 / 4, mp.mpf(b)**2 / 4
    return mp.fsum((x * y)**j / (mp.rf(c - 0.5, j) * mp.rf(c, 2 * j) * mp.factorial(j)) * mp.hyp0f1(c + 2 * j, x + y)
                   for j in range(150))


def riemannian_normal(d: int, sigma: float) -> Any:
    """The Pfaffian as it stands, with digits to spare."""
    with mp.workdps(50 + d * d * 5):
        s, size = mp.mpf(sigma), d + d % 2
        erfs = {m: mp.erf(s * m / 2) for m in range(-d, d)}
        skew = mp.matrix([[erfs[j - i] if max(i, j) < d else mp.sign(j - i) for j in range(size)]
                          for i in range(size)])
        volume = mp.pi**(mp.mpf(d * (d + 1)) / 4) / mp.fprod(mp.gamma(mp.mpf(j + 1) / 2) for j in range(d))
        return mp.log(volume * (2 * mp.pi * s * s)**(d / 2) * mp.sqrt(mp.det(skew))) + s * s * d * (d * d - 1) / 24


def exact_rows() -> None:
    for n, a in (1, 0.7), (2, 50.0), (3780, 900.0):
        row("stiefel", n, [a], mp.log(mp.hyp0f1(n / 2, a * a / 4)))
    for n in 2, 3, 7, 30, 3780:
        for a, b in (0.3, 0.1), (5, 3), (20, 19.9), (20.1, 20), (45, 0.5), (200, 150):
            row("stiefel", n, [a, b], mp.log(two_columns(n, a, b)))
    for a, b in (3, 1), (3, -1), (1e6, -1e6):
        row("rotation", 2, [a, b], mp.log(mp.besseli(0, a + b)))
    for a, b, c in (0.3, 0.2, 0.1), (4, 2, 1), (30, 30, 30), (1e6, 2, 1), (1e5, 1e4, 1e3):
        proper, improper = rotations_of_space(a, b, c), rotations_of_space(a, b, -c)
        row("rotation", 3, [a, b, c], mp.log(proper))
        row("rotation", 3, [a, b, -c], mp.log(improper))
        row("stiefel", 3, [a, b, c], mp.log((proper + improper) / 2))
    row("stiefel", 3, [1e5, 1e4], mp.log(rotations_of_space(1e5, 1e4, 0)))
    for n, k in (1, 1), (2, 1), (3, 1), (10, 4), (200, 1), (200, 150):
        for a in -1e6, -80, 0.01, 3, 100, 1e6:
            area = 2 * mp.pi**(n / 2) / mp.gamma(n / 2)
            row("bingham", n, [a] * k, mp.log(area * mp.hyp1f1(k / 2, n / 2, a)))
    for a, b in (4, 1), (300, -20):
        row("bingham", 3, [a, b], mp.log(4 * mp.pi * integral(
            lambda u: mp.exp((a + b) * (1 - u * u) / 2) * mp.besseli(0, (a - b) * (1 - u * u) / 2), 1)))
    for d in 1, 2, 3, 10, 25:
        for sigma in 1e-8, 0.01, 0.3, 1, 1.99, 2, 20:
            row("spd", d, [sigma], riemannian_normal(d, sigma))


def simulated_rows() -> None:
    for n, k in (4, 3), (4, 4), (6, 3), (5, 5), (10, 5), (10, 10), (20, 5), (30, 20), (100, 10), (3780, 50):
        for scale in (0.1, 0.3, 0.6, 1, 3, 100) if k < 20 else (0.1, 0.6, 3, 100):
            simulate("stiefel", n, [scale * n] * k)
            simulate("stiefel", n, np.round(scale * n * np.geomspace(3, 1 / 3, k), 3))
    for n in 4, 6, 10:
        for scale in 0.3, 0.5, 0.7, 1, 3:
            for values in np.full(n, scale * n), np.round(scale * n * np.geomspace(3, 1 / 2, n), 3):
                simulate("rotation", n, values)
                if scale <= 0.7 or values[0] > values[1]:  # Ties among large values defeat the proposal.
                    simulate("rotation", n, [*values[:-1], -values[-1]])


def later_rows() -> None:
    """Sizes and values that had no part in choosing the approximation."""
    for n, k in (5, 3), (7, 7), (8, 6), (16, 4), (25, 5):
        for _ in range(2):
            simulate("stiefel", n, np.round(np.sort(n * np.exp(rng.uniform(-2, 2, k)))[::-1], 3))


def frame_bingham_rows() -> None:
    """The values are the eigenvalues of A, and then b."""
    def nodes(count: int, end: float) -> tuple[Array, Array]:
        x, weights = np.polynomial.legendre.leggauss(count)
        return (x + 1) * end / 2, weights / 2

    # In three dimensions: over the first column, with the second's circle in closed form.
    (u, du), (angle, dangle) = nodes(300, 1), nodes(300, np.pi / 2)
    squares = np.stack(np.broadcast_arrays(np.outer(1 - u * u, np.cos(angle)**2), np.outer(1 - u * u, np.sin(angle)**2),
                                           (u * u)[:, None]), -1)
    for a, b in (([0.3, 0.1, -0.2], [1, 2]), ([5, 2, 0], [1, 1]), ([5, 2, 0], [3, -1]), ([40, 39, 0], [2, 1]),
                 ([0, 3, 300], [1, 0.1]), ([90, 0, -70], [4, 3.5])):
        first = squares @ a
        mean, product = (sum(a) - first) / 2, squares @ [a[1] * a[2], a[0] * a[2], a[0] * a[1]]
        swing = abs(b[1]) * np.sqrt(np.maximum(mean**2 - product, 0))
        logs = b[0] * first + b[1] * mean + swing + np.log(ive(0, swing))
        row("frame_bingham", 3, a + b, logsumexp(logs, b=np.outer(du, dangle)))

    # A plane against a projector of rank r: over the two principal angles, whose law is Jacobi's.
    (t, dt), (share, dshare) = nodes(400, np.pi / 2), nodes(400, 1)
    larger, smaller = t[:, None], np.outer(t, share)
    for n, r in (4, 2), (9, 3), (40, 2), (60, 25):
        law = (sum((r - 2) * np.log(np.cos(x)) + (n - r - 2) * np.log(np.sin(x)) for x in (larger, smaller))
               + np.log(np.sin(larger)**2 - np.sin(smaller)**2) + np.log(larger * np.outer(dt, dshare)))
        for weight in -3 * n, 0.5, n, 30 * n:
            tilted = law + weight * (np.cos(larger)**2 + np.cos(smaller)**2)
            row("frame_bingham", n, [weight] * r + [0] * (n - r) + [1, 1], logsumexp(tilted) - logsumexp(law))

    # At huge concentration the law is normal in the angle of each pair of axes, around 2^k modes.
    for n, k in (4, 4), (6, 2), (7, 3):
        values, weights = 1e8 * np.arange(n, 0, -1.0)**2 / n**2, np.arange(k, 0, -1.0) / 8
        padded = np.append(weights, np.zeros(n - k))
        limit = values @ padded + sum(
            mp.loggamma((n - i) / 2) - (n - i) / 2 * np.log(np.pi)
            + sum(np.log(np.pi / (values[i] - values[j]) / (padded[i] - padded[j])) for j in range(i + 1, n)) / 2
            for i in range(k))
        row("frame_bingham", n, [*values, *weights], limit)

    # Else plain Monte Carlo.
    for n, b in (5, [1, 1]), (5, [1.5, 1, 0.4, -0.5, -1]), (8, [1, 1, 1, 1]), (10, [1, 0.6, -0.7]), (16, [1, 1]):
        a = np.round(rng.uniform(-2.5, 2.5, n), 3)
        means = [np.mean(np.exp(a @ np.linalg.qr(rng.standard_normal((20_000, n, len(b))))[0]**2 @ b))
                 for _ in range(10)]
        row("frame_bingham", n, [*a, *b], np.log(np.mean(means)), np.std(means, ddof=1) / np.mean(means) / np.sqrt(10))


if __name__ == "__main__":
    print("# Made by `python3 normalisers.py`. Edit the script, not this file.")
    print("# kind, rows, log normaliser, its standard error (0 if exact), the diagonal of the argument")
    exact_rows()
    simulated_rows()
    rng = np.random.default_rng(2)
    later_rows()
    frame_bingham_rows()
