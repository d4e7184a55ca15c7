"""Seeded data for each program, drawn from the program's own model. A function has the name of its program."""

from __future__ import annotations

import math
from operator import mul
from random import Random
from typing import Any, Sequence

Data = dict[str, Any]
Matrix = list[list[float]]


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return math.fsum(map(mul, a, b))


def _predictors(random: Random, rows: int, columns: int, correlation: float = 0.3) -> Matrix:
    """Standard normal columns, each pair of which has the correlation."""
    shared = [random.gauss(0, math.sqrt(correlation)) for _ in range(rows)]
    return [[random.gauss(s, math.sqrt(1 - correlation)) for _ in range(columns)] for s in shared]


def _bernoulli_logit(random: Random, log_odds: float) -> int:
    return int(random.random() < 1 / (1 + math.exp(-log_odds)))


def _binomial(random: Random, trials: int, log_odds: float) -> int:
    return sum(_bernoulli_logit(random, log_odds) for _ in range(trials))


def _categorical(random: Random, weights: Sequence[float]) -> int:
    """Counted from 1."""
    return random.choices(range(len(weights)), weights)[0] + 1


def _poisson(random: Random, rate: float) -> int:
    count, elapsed = 0, random.expovariate(1)
    while elapsed < rate:
        count, elapsed = count + 1, elapsed + random.expovariate(1)
    return count


def linear_qr(random: Random) -> Data:
    x, beta = _predictors(random, 500, 8, 0.8), [1.5, -2, 0.5, 0, 0, 1, -0.3, 0.8]
    return {"N": len(x), "K": len(beta), "x": x, "y": [random.gauss(3 + _dot(row, beta), 2) for row in x]}


def robust(random: Random) -> Data:
    x, beta = _predictors(random, 300, 4), [1, -0.5, 0.25, 0]
    y = [2 + _dot(row, beta) + random.gauss(0, 0.8) / math.sqrt(random.gammavariate(2, 0.5)) for row in x]
    return {"N": len(x), "K": len(beta), "x": x, "y": y}


def negative_binomial(random: Random) -> Data:
    x, beta = _predictors(random, 400, 5), [0.5, -0.3, 0.2, 0, 0.1]
    exposure = [random.uniform(0.5, 3) for _ in x]
    means = [time * math.exp(1 + _dot(row, beta)) for time, row in zip(exposure, x)]
    y = [_poisson(random, random.gammavariate(3, mean / 3)) for mean in means]
    return {"N": len(x), "K": len(beta), "x": x, "exposure": exposure, "y": y}


def multi_logit(random: Random) -> Data:
    x = [[1, *row] for row in _predictors(random, 300, 3)]
    beta: Matrix = [[0.5, 1, -0.5, 0], [-0.3, 0, 0.8, 0.5], [0.2, -0.7, 0, 1], [0, 0, 0, 0]]
    y = [_categorical(random, [math.exp(_dot(row, outcome)) for outcome in beta]) for row in x]
    return {"K": len(beta), "N": len(x), "D": len(x[0]), "x": x, "y": y}


def ordinal(random: Random) -> Data:
    x, beta, cuts = _predictors(random, 400, 4), [1, -0.6, 0.3, 0], [-2, -0.5, 0.7, 2.2]
    latent = [_dot(row, beta) + math.log(1 / random.random() - 1) for row in x]
    y = [1 + sum(value > cut for cut in cuts) for value in latent]
    return {"K": len(cuts) + 1, "N": len(x), "D": len(beta), "x": x, "y": y}


def lasso(random: Random) -> Data:
    x, beta = _predictors(random, 120, 40), [2, -1.5, 1, 0.5] + [0] * 36
    return {"N": len(x), "K": len(beta), "x": x, "y": [random.gauss(1 + _dot(row, beta), 1) for row in x]}


def poststratification(random: Random) -> Data:
    count, sizes = 1200, {"age": 4, "income": 5, "state": 50}
    effects = {name: [random.gauss(0, 0.5) for _ in range(size)] for name, size in sizes.items()}
    shares = {name: [random.lognormvariate(0, 0.7) for _ in range(size)] for name, size in sizes.items()}
    levels = {name: [_categorical(random, shares[name]) for _ in range(count)] for name in sizes}
    y = [_bernoulli_logit(random, 0.2 + sum(effects[name][levels[name][n] - 1] for name in sizes))
         for n in range(count)]
    people = [[[round(1000 * share * random.uniform(0.5, 2)) for share in shares["state"]]
               for _ in range(sizes["income"])] for _ in range(sizes["age"])]
    return {"N": count, "S": sizes["state"], **levels, "y": y, "P": people}


def varying_slopes(random: Random) -> Data:
    groups, gamma, tau = 30, [[1, 0.5], [-0.5, 0.3], [0.8, 0]], [1, 0.5, 0.4]
    u = [[1, random.gauss(0, 1)] for _ in range(groups)]
    beta = [[_dot(row, g) + scale * z for g, scale, z in zip(gamma, tau, deviations)]
            for row, deviations in zip(u, _predictors(random, groups, len(tau), 0.4))]
    x = [[1, *row] for row in _predictors(random, 450, len(tau) - 1)]
    group = [_categorical(random, [1] * groups) for _ in x]
    y = [random.gauss(_dot(row, beta[j - 1]), 1) for row, j in zip(x, group)]
    return {"N": len(x), "K": len(tau), "J": groups, "L": len(u[0]), "group": group, "x": x, "u": u, "y": y}


def arma(random: Random) -> Data:
    y, error = [1.0], 0.0
    for _ in range(299):
        previous, error = error, random.gauss(0, 0.7)
        y.append(0.4 + 0.6 * y[-1] + 0.3 * previous + error)
    return {"T": len(y), "y": y}


def garch(random: Random) -> Data:
    returns, variance = [], 1.0
    for _ in range(500):
        returns.append(random.gauss(0.1, math.sqrt(variance)))
        variance = 0.15 + 0.25 * (returns[-1] - 0.1) ** 2 + 0.6 * variance
    return {"T": len(returns), "r": returns, "sigma1": 1}


def volatility(random: Random) -> Data:
    h = [-1.0]
    for _ in range(299):
        h.append(random.gauss(-1 + 0.8 * (h[-1] + 1), 0.6))
    return {"T": len(h), "y": [random.gauss(0, math.exp(each / 2)) for each in h]}


def hidden_markov(random: Random) -> Data:
    theta, states = [[0.85, 0.1, 0.05], [0.1, 0.8, 0.1], [0.05, 0.15, 0.8]], [1]
    for _ in range(199):
        states.append(_categorical(random, theta[states[-1] - 1]))
    return {"K": len(theta), "T": len(states), "y": [random.gauss(3 * (state - 2), 1) for state in states]}


def mixture(random: Random) -> Data:
    components = random.choices([(-3.5, 0.8), (0, 1), (4, 1.2)], [0.3, 0.45, 0.25], k=400)
    return {"K": 3, "N": len(components), "y": [random.gauss(mu, sigma) for mu, sigma in components]}


def zero_inflated(random: Random) -> Data:
    x, beta = _predictors(random, 400, 3), [0.5, -0.4, 0.2]
    y = [0 if random.random() < 0.3 else _poisson(random, math.exp(0.8 + _dot(row, beta))) for row in x]
    return {"N": len(x), "K": len(beta), "x": x, "y": y}


def _smooth(x: float) -> float:
    return math.sin(1.3 * x) + 0.4 * math.cos(0.5 * x)


def gp_regression(random: Random) -> Data:
    x = sorted(random.uniform(-5, 5) for _ in range(60))
    return {"N": len(x), "x": x, "y": [random.gauss(_smooth(each), 0.3) for each in x]}


def gp_counts(random: Random) -> Data:
    x = [-5 + 10 * n / 24 for n in range(25)]
    return {"N": len(x), "x": x, "y": [_poisson(random, math.exp(1 + _smooth(each))) for each in x]}


def survival(random: Random) -> Data:
    x, beta, shape, end = _predictors(random, 400, 4), [0.7, -0.5, 0.2, 0], 1.5, 5
    times = [random.weibullvariate(math.exp((2 - _dot(row, beta)) / shape), shape) for row in x]
    seen, censored = [n for n, t in enumerate(times) if t <= end], [n for n, t in enumerate(times) if t > end]
    return {"K": len(beta), "N": len(seen), "t": [times[n] for n in seen], "x": [x[n] for n in seen],
            "N_cens": len(censored), "t_cens": end, "x_cens": [x[n] for n in censored]}


def item_response(random: Random) -> Data:
    ability = [random.gauss(0, 1) for _ in range(100)]
    questions = [(random.gauss(-0.3, 1), random.lognormvariate(0, 0.4)) for _ in range(15)]
    answers = [(j + 1, k + 1, _bernoulli_logit(random, gamma * (alpha - beta)))
               for j, alpha in enumerate(ability) for k, (beta, gamma) in enumerate(questions)]
    jj, kk, y = zip(*answers)
    return {"J": len(ability), "K": len(questions), "N": len(y), "jj": jj, "kk": kk, "y": y}


def capture_recapture(random: Random) -> Data:
    occasions = 7
    phi, p = ([random.uniform(low, low + 0.25) for _ in range(occasions)] for low in (0.6, 0.45))
    histories = []
    for animal in range(300):
        first, alive = animal % (occasions - 1), True
        history = [0] * first + [1]
        for t in range(first + 1, occasions):
            alive = alive and random.random() < phi[t - 1]
            history.append(int(alive and random.random() < p[t]))
        histories.append(history)
    return {"T": occasions, "I": len(histories), "y": histories}


def pharmacokinetics(random: Random) -> Data:
    times, dose, step = [0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 24], 100.0, 0.001
    gut, blood, curve = dose, 0.0, []
    for _ in range(round(times[-1] / step) + 1):
        curve.append(blood / 10)
        gut, blood = gut - step * 1.2 * gut, blood + step * (1.2 * gut - 8 * curve[-1] / (4 + curve[-1]))
    measured = [random.lognormvariate(math.log(curve[round(t / step)]), 0.12) for t in times]
    return {"N": len(times), "times": times, "dose": dose, "measured": measured}


def measurement_error(random: Random) -> Data:
    x, tau = [random.gauss(2, 1.5) for _ in range(150)], 0.5
    return {"N": len(x), "tau": tau, "x_meas": [random.gauss(each, tau) for each in x],
            "y": [random.gauss(1 + 0.8 * each, 1) for each in x]}


def meta_analysis(random: Random) -> Data:
    sizes = [round(random.uniform(60, 600)) for _ in range(22)]
    baselines = [random.gauss(-1.5, 0.3) for _ in sizes]
    treated = [_binomial(random, n, base + random.gauss(-0.3, 0.25)) for n, base in zip(sizes, baselines)]
    controls = [_binomial(random, n, base) for n, base in zip(sizes, baselines)]
    return {"J": len(sizes), "n_t": sizes, "r_t": treated, "n_c": sizes, "r_c": controls}


def truncated(random: Random) -> Data:
    low, high = -1, 2.5
    pairs = [(x, random.gauss(0.5 + 0.7 * x, 1)) for (x,) in _predictors(random, 350, 1)]
    x, y = zip(*(pair for pair in pairs if low < pair[1] < high))
    return {"N": len(y), "L": low, "U": high, "x": x, "y": y}


def change_point(random: Random) -> Data:
    counts = [_poisson(random, 3 if year < 40 else 1) for year in range(110)]
    return {"r_e": 0.5, "r_l": 0.5, "T": len(counts), "D": counts}


def naive_bayes(random: Random) -> Data:
    words, labelled = 15, 40
    phi = [[random.gammavariate(1, 1) for _ in range(words)] for _ in range(3)]
    topics = [_categorical(random, [0.5, 0.3, 0.2]) for _ in range(120)]
    texts = [random.choices(range(words), phi[topic - 1], k=12) for topic in topics]
    counts = [[text.count(word) for word in range(words)] for text in texts]
    return {"K": len(phi), "V": words, "M": labelled, "topic": topics[:labelled], "labelled": counts[:labelled],
            "M_new": len(counts) - labelled, "unlabelled": counts[labelled:]}
