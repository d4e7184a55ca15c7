"""Prints scalars.txt."""

import math

import numpy as np
from mpmath import mp
from numpy import inf, linalg, nan
from scipy import special

from reference import arrays, row, rows, section, start

mp.dps = 400
u, v, w, r, xs, ns, grid, us, rs, A, B, D, L, S, C, G, X, R, p, pole = arrays(
    "u v w r xs ns grid us rs A B D L S C G X R p pole"
)
inv = linalg.inv
start("scalars.py", "type ; expression ; entries, with a matrix's by columns")

section("scalars")
rows(
    "int",
    ("7 + 2", 9),
    ("7 - 2", 5),
    ("7 * 2", 14),
    ("-7 / 2", -3),
    ("-7 % 2", -1),
    ("-7 %/% 2", -3),
    ("+ns[1]", 3),
    ("elt_multiply(7, 2)", 14),
    ("elt_divide(7, 2)", 3),
    ("!0", 1),
    ("!0.5", 0),
    ("abs(-3)", 3),
    ("is_nan(not_a_number())", 1),
    ("is_nan(1.5)", 0),
    ("is_inf(negative_infinity())", 1),
    ("is_inf(1e308)", 0),
    ("int_step(0)", 0),
    ("int_step(0.1)", 1),
    ("to_int(-2.7)", -2),
    ("to_int(2147483647.5)", 2147483647),
    ("choose(33, 16)", math.comb(33, 16)),
    ("choose(3, 5)", 0),
    ("min(2, -3)", -3),
    ("max(2, -3)", 2),
)
for sign in ("<", "<=", ">", ">=", "==", "!="):
    for a, b in ((2, 2), (1.5, 2.5)):
        row("int", f"{a} {sign} {b}", eval(f"{a} {sign} {b}"))
rows(
    "real",
    ("7.5 + 2", 9.5),
    ("7.5 - 2", 5.5),
    ("7.5 * 2", 15),
    ("7.0 / 2", 3.5),
    ("+xs[1]", 0.3),
    ("-2 ^ 0.5", -(2**0.5)),
    ("pi()", math.pi),
    ("e()", math.e),
    ("sqrt2()", 2**0.5),
    ("log2()", math.log(2)),
    ("log10()", math.log(10)),
    ("machine_precision()", 2**-52),
    ("positive_infinity()", inf),
    ("abs(-1.5)", 1.5),
    ("step(0)", 1),
    ("step(-0.1)", 0),
    ("fmin(1, 2)", 1),
    ("fmax(1, 2)", 2),
    ("fmin(1, not_a_number())", 1),
    ("fmax(not_a_number(), 2)", 2),
    ("min(1.5, not_a_number())", nan),
    ("max(not_a_number(), 1.5)", nan),
    ("fdim(3, 1)", 2),
    ("fdim(1, 3)", 0),
    ("fmod(-7.5, 2)", -1.5),
    ("floor(-2.5)", -3),
    ("ceil(-2.5)", -2),
    ("round(-2.5)", -3),
    ("trunc(-2.5)", -2),
    ("square(1.5)", 2.25),
    ("inv(4)", 0.25),
    ("inv_sqrt(4)", 0.5),
    ("inv_square(4)", 0.0625),
    ("hypot(3e200, 4e200)", 5e200),
    ("fma(2, 3, 4)", 10),
    ("exp2(0.3)", 2**0.3),
    ("lmultiply(0, 0)", 0),
    ("lmultiply(2, 3)", 2 * math.log(3)),
    ("atan2(1, -2)", math.atan2(1, -2)),
    ("log(0)", -inf),
    ("log(-1)", nan),
    ("log2(10)", math.log2(10)),
    ("acosh(1.3)", mp.acosh(1.3)),
)
for (
    name
) in "sqrt cbrt exp expm1 log log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh erf erfc".split():
    row("real", f"{name}(0.3)", getattr(mp, name)(0.3))
for name, f, points in [
    ("log1m", lambda x: mp.log(1 - x), (1e-20, 0.3)),
    ("logit", lambda x: mp.log(x / (1 - x)), (1e-300, 0.3)),
    ("inv_logit", lambda x: 1 / (1 + mp.exp(-x)), (-700, 0.3, 800)),
    ("log_inv_logit", lambda x: -mp.log(1 + mp.exp(-x)), (-800, 50)),
    ("log1m_inv_logit", lambda x: -mp.log(1 + mp.exp(x)), (-50, 800)),
    ("inv_cloglog", lambda x: 1 - mp.exp(-mp.exp(x)), (-50, 0.3)),
    ("log1p_exp", lambda x: mp.log(1 + mp.exp(x)), (-700, 0.3, 800)),
    ("log1m_exp", lambda x: mp.log(1 - mp.exp(x)), (-1e-20, -50)),
    ("Phi", mp.ncdf, (-30, 0.3)),
    ("Phi_approx", lambda x: 1 / (1 + mp.exp(-0.07056 * x**3 - 1.5976 * x)), (0.7,)),
    ("inv_Phi", lambda x: special.ndtri(float(x)), (1e-300, 0.3, 1)),
    ("tgamma", mp.gamma, (-0.5, 4.5)),
    ("lgamma", lambda x: mp.log(abs(mp.gamma(x))), (-0.5, 1e10)),
    ("digamma", mp.digamma, (-0.5, 4.5)),
    ("trigamma", lambda x: mp.polygamma(1, x), (-0.5, 4.5)),
]:
    for x in points:
        row("real", f"{name}({x})", f(mp.mpf(x)))
rows(
    "real",
    ("log_sum_exp(1000, 1001)", np.logaddexp(1000, 1001)),
    ("log_sum_exp(2, 2)", 2 + math.log(2)),
    ("log_sum_exp(negative_infinity(), negative_infinity())", -inf),
    ("log_sum_exp(negative_infinity(), 2)", 2),
    ("log_diff_exp(1001, 1000)", 1000 + math.log(math.e - 1)),
    ("log_diff_exp(2, 2)", -inf),
    ("log_diff_exp(negative_infinity(), negative_infinity())", -inf),
    ("log_mix(0, -1, -2)", -2),
    ("log_mix(0.3, -1000, -1001)", -1000 + math.log(0.3 + 0.7 / math.e)),
    ("beta(2.5, 3)", mp.beta(2.5, 3)),
    ("lbeta(0.5, 1e15)", mp.log(mp.beta(0.5, 1e15))),
    ("lchoose(7.5, 2.25)", mp.log(mp.binomial(7.5, 2.25))),
    ("lchoose(2000000000, 3)", math.log(math.comb(2000000000, 3))),
    ("lchoose(4, 0)", 0),
    ("lchoose(4, 5)", -inf),
    ("lmgamma(3, 2.25)", special.multigammaln(2.25, 3)),
)

section("special")
mp.dps = 60
rows("int", ("logical_and(2, 0.5)", 1), ("logical_and(2, 0)", 0), ("logical_or(0, 0.5)", 1), ("logical_or(0, 0)", 0))
rows(
    "real",
    ("ldexp(1.5, -3)", 0.1875),
    ("distance(1, 3.5)", 2.5),
    ("squared_distance(1, 3.5)", 6.25),
    ("log_inv_logit_diff(801, 800)", -800 + math.log(1 - 1 / math.e)),
    ("log_inv_logit_diff(1, -2)", math.log(special.expit(1) - special.expit(-2))),
    ("binary_log_loss(0, 0.3)", -math.log(0.7)),
    ("binary_log_loss(1, 0.3)", -math.log(0.3)),
    ("log_mix(p, xs)", special.logsumexp(xs, b=p)),
    ("log_mix(p, rs)", special.logsumexp(rs, 1, p).sum()),
    ("inv_erfc(1e-200)", special.erfcinv(1e-200)),
    ("std_normal_qf(0.3)", special.ndtri(0.3)),
    *((f"std_normal_log_qf({x})", special.ndtri_exp(x)) for x in (-1e-30, -3, -701, -5000, -1e300)),
    ("owens_t(0.7, -2.5)", special.owens_t(0.7, -2.5)),
    ("owens_t(9, 0.5)", special.owens_t(9, 0.5)),
    ("gamma_p(2.5, 0.7)", special.gammainc(2.5, 0.7)),
    ("gamma_q(2.5, 300)", special.gammaincc(2.5, 300)),
    ("inc_beta(2.5, 0.5, 0.7)", special.betainc(2.5, 0.5, 0.7)),
    ("inv_inc_beta(2.5, 0.5, 0.7)", special.betaincinv(2.5, 0.5, 0.7)),
    ("rising_factorial(-2.5, 4)", mp.rf(-2.5, 4)),
    ("rising_factorial(-300, 2000000000)", 0),
    ("rising_factorial(-0.5, 500)", -inf),
    ("falling_factorial(7.5, 3)", mp.ff(7.5, 3)),
    ("falling_factorial(3, 0)", 1),
    *(
        (f"log_{name}_factorial({x}, {n})", mp.log(f(x, n)))
        for name, f in (("rising", mp.rf), ("falling", mp.ff))
        for x, n in ((2.5, 3.25), (8.5, 4.5), (1e15, 2.5))
    ),
    ("bessel_first_kind(-3, 2.5)", mp.besselj(-3, 2.5)),
    ("bessel_second_kind(3, 2.5)", mp.bessely(3, 2.5)),
    ("modified_bessel_first_kind(-3, -2.5)", mp.besseli(3, -2.5)),
    ("modified_bessel_first_kind(0, 0)", 1),
    ("modified_bessel_first_kind(1, 600)", mp.besseli(1, 600)),
    ("modified_bessel_second_kind(-3, 2.5)", mp.besselk(3, 2.5)),
    *(
        (f"log_modified_bessel_first_kind({order}, {x})", mp.log(mp.besseli(order, x)))
        for order, x in ((0.5, 2.5), (0, 5000), (900, 0.1), (2, 0))
    ),
    ("hypergeometric_1F0(2.5, 0.3)", mp.hyper([2.5], [], 0.3)),
    ("hypergeometric_3F2({-3, 2, 0.5}, [1.5, 4], 7)", mp.hyp3f2(-3, 2, 0.5, 1.5, 4, 7)),
    *((f"hypergeometric_2F1(0.5, 2.5, 1.25, {z})", mp.hyp2f1(0.5, 2.5, 1.25, z)) for z in (-30, 0, 0.99)),
    ("hypergeometric_pFq(u, v, 0.9)", mp.hyper(u.tolist(), v.tolist(), 0.9)),
    ("hypergeometric_pFq([1], [-20.5], 2)", mp.hyp1f1(1, -20.5, 2)),
    ("lambert_w0(-0.3)", mp.lambertw(-0.3)),
    ("lambert_w0(1e300)", mp.lambertw(1e300)),
    ("lambert_w0(-1)", nan),
    ("lambert_wm1(-0.3)", mp.lambertw(-0.3, -1).real),
)
