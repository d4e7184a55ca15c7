"""Prints functions.txt."""

import math

import numpy as np
from mpmath import mp
from numpy import inf, linalg, nan
from scipy import linalg as matrices
from scipy import sparse, special
from scipy.spatial import distance, transform

from reference import arrays, row, rows, section, start

mp.dps = 400
u, v, w, r, xs, ns, grid, us, rs, A, B, D, L, S, C, G, X, R, p, pole = arrays(
    "u v w r xs ns grid us rs A B D L S C G X R p pole"
)
inv = linalg.inv
start("functions.py", "type ; expression ; entries, with a matrix's by columns")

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

section("reductions")
rows(
    "int",
    ("num_elements(us)", 6),
    ("size(us)", 2),
    ("size(r)", 3),
    ("size(B)", 6),
    ("size(1.5)", 1),
    ("rows(u)", 3),
    ("rows(r)", 1),
    ("rows(B)", 3),
    ("cols(u)", 1),
    ("cols(r)", 3),
    ("cols(B)", 2),
    ("sum(ns)", 6),
    ("prod(ns)", 6),
    ("min(ns)", 1),
    ("max(ns)", 3),
)
rows(
    "array int",
    ("dims(B)", [3, 2]),
    ("dims(u)", [3, 1]),
    ("dims(xs)", [3]),
    ("dims(grid)", [2, 3]),
    ("dims({grid})", [1, 2, 3]),
    ("dims(us)", [2, 3, 1]),
    ("dims(rs)", [2, 1, 3]),
    ("dims({B})", [1, 3, 2]),
    ("cumulative_sum(ns)", [3, 4, 6]),
)
for name, f in [
    ("sum", np.sum),
    ("prod", np.prod),
    ("mean", np.mean),
    ("variance", lambda x: np.var(x, ddof=1)),
    ("sd", lambda x: np.std(x, ddof=1)),
    ("min", np.min),
    ("max", np.max),
    ("log_sum_exp", special.logsumexp),
]:
    rows("real", (f"{name}(B)", f(B)), (f"{name}(xs)", f(xs)))
rows(
    "real",
    ("mean(grid[1, 1:2])", 1.5),
    ("variance([2.5])", 0),
    ("variance(u + 1e9)", np.var(u, ddof=1)),
    ("sum(u[1:0])", 0),
    ("min(u[1:0])", inf),
    ("log_sum_exp(u[1:0])", -inf),
    ("max([1, not_a_number(), 2])", nan),
    ("log_sum_exp(u + 1000)", special.logsumexp(u + 1000)),
    ("log_sum_exp([1, positive_infinity()])", inf),
    ("dot_product(u, r)", u @ r),
    ("dot_product(xs, ns)", xs @ ns),
    ("dot_self(r)", r @ r),
    ("norm1(u)", linalg.norm(u, 1)),
    ("norm1(xs)", linalg.norm(xs, 1)),
    ("norm2(r)", linalg.norm(r)),
    ("norm2(xs)", linalg.norm(xs)),
    ("squared_distance(u, r)", (u - r) @ (u - r)),
    ("distance(u, v)", linalg.norm(u - v)),
)
rows(
    "row_vector",
    ("columns_dot_product(A, S)", (A * S).sum(0)),
    ("columns_dot_self(B)", (B * B).sum(0)),
    ("columns_dot_self(r)", r * r),
)
rows(
    "vector",
    ("rows_dot_product(A, S)", (A * S).sum(1)),
    ("rows_dot_self(B)", (B * B).sum(1)),
    ("rows_dot_self(r)", [r @ r]),
    ("cumulative_sum(u)", np.cumsum(u)),
    ("softmax(u + 1000)", special.softmax(u)),
    ("log_softmax(1000 * u)", special.log_softmax(1000 * u)),
)

section("containers")
for kind, suffix in (
    ("vector", "vector"),
    ("row_vector", "row_vector"),
    ("array real", "array"),
    ("array int", "int_array"),
):
    rows(kind, (f"zeros_{suffix}(2)", [0, 0]), (f"ones_{suffix}(2)", [1, 1]), (f"one_hot_{suffix}(3, 2)", [0, 1, 0]))
    if suffix != "int_array":
        row(kind, f"linspaced_{suffix}(4, -1, 1)", np.linspace(-1, 1, 4))
rows(
    "vector",
    ("rep_vector(1.5, 2)", [1.5, 1.5]),
    ("uniform_simplex(4)", [0.25] * 4),
    ("linspaced_vector(1, 2, 3)", [3]),
    ("append_row(u, w)", [*u, *w]),
    ("append_row(7, w)", [7, *w]),
    ("append_row(w, 7)", [*w, 7]),
    ("append_row(u[1:0], w)", w),
    ("to_vector(u)", u),
    ("to_vector(r)", r),
    ("to_vector(B)", B.ravel("F")),
    ("to_vector(ns)", ns),
    ("head(u, 2)", u[:2]),
    ("tail(u, 2)", u[1:]),
    ("tail(u, 0)", []),
    ("segment(u, 2, 1)", u[1:2]),
    ("col(B, 2)", B[:, 1]),
    ("sub_col(A, 2, 3, 2)", A[1:, 2]),
    ("diagonal(B)", np.diag(B)),
    ("reverse(u)", u[::-1]),
)
rows(
    "row_vector",
    ("rep_row_vector(1.5, 2)", [1.5, 1.5]),
    ("append_col(r, w')", [*r, *w]),
    ("append_col(7, r)", [7, *r]),
    ("append_col(r, 7)", [*r, 7]),
    ("to_row_vector(B)", B.ravel("F")),
    ("to_row_vector(xs)", xs),
    ("row(B, 3)", B[2]),
    ("sub_row(A, 3, 2, 2)", A[2, 1:]),
)
rows(
    "matrix",
    ("rep_matrix(1.5, 1, 2)", [[1.5, 1.5]]),
    ("rep_matrix(u, 2)", np.c_[u, u]),
    ("rep_matrix(r, 2)", [r, r]),
    ("identity_matrix(2)", np.eye(2)),
    ("diag_matrix(w)", np.diag(w)),
    ("add_diag(B, w)", B + np.eye(3, 2) * w),
    ("add_diag(D, 2)", D + 2 * np.eye(2)),
    ("symmetrize_from_lower_tri(A)", np.tril(A) + np.tril(A, -1).T),
    ("append_row(B, D)", [*B, *D]),
    ("append_row(A, r)", [*A, r]),
    ("append_row(r, A)", [r, *A]),
    ("append_row(r, u')", [r, u]),
    ("append_col(A, B)", np.c_[A, B]),
    ("append_col(B, u)", np.c_[B, u]),
    ("append_col(u, B)", np.c_[u, B]),
    ("append_col(u, v)", np.c_[u, v]),
    ("to_matrix(B)", B),
    ("to_matrix(r)", [r]),
    ("to_matrix(rs)", rs),
    ("to_matrix(grid)", grid),
    ("to_matrix(B, 2, 3)", B.reshape(2, 3, order="F")),
    ("to_matrix(xs, 1, 3)", [xs]),
    ("to_matrix(B, 2, 3, 0)", B.ravel("F").reshape(2, 3)),
    ("to_matrix({1, 2, 3, 4}, 2, 2, 1)", [[1, 3], [2, 4]]),
    ("block(A, 2, 1, 2, 3)", A[1:]),
)
rows(
    "array int",
    ("rep_array(7, 2)", [7, 7]),
    ("rep_array(7, 1, 2)", [[7, 7]]),
    ("rep_array(7, 1, 2, 3)", np.full((1, 2, 3), 7)),
    ("append_array(ns, grid[2])", [*ns, *grid[1]]),
    ("append_array(ns[1:0], ns)", ns),
    ("to_array_1d(ns)", ns),
    ("to_array_1d(grid)", grid.ravel()),
    ("head(ns, 2)", ns[:2]),
    ("reverse(grid)", grid[::-1]),
)
rows(
    "array real",
    ("append_array(ns, xs)", [*ns, *xs]),
    ("to_array_1d(r)", r),
    ("to_array_1d(B)", B.ravel("F")),
    ("to_array_2d(B)", B),
    ("segment(xs, 2, 2)", xs[1:]),
    ("exp(grid)", np.exp(grid)),
)
rows("array vector", ("rep_array(w, 2)", [w, w]), ("append_array(us, {u})", [*us, u]), ("tail(us, 1)", us[1:]))

section("products")
rows(
    "real",
    ("r * u", r @ u),
    ("trace(A)", np.trace(A)),
    ("quad_form(A, u)", u @ A @ u),
    ("quad_form_sym(S, u)", u @ S @ u),
    ("trace_quad_form(A, u)", u @ A @ u),
    ("trace_quad_form(A, B)", np.trace(B.T @ A @ B)),
    ("trace_gen_quad_form(D, A, B)", np.trace(D @ B.T @ A @ B)),
)
rows(
    "vector",
    ("u + v", u + v),
    ("1 - u", 1 - u),
    ("-u", -u),
    ("2 * u / 3", 2 * u / 3),
    ("u .* v", u * v),
    ("u ./ v", u / v),
    ("1 ./ v", 1 / v),
    ("v .^ u", v**u),
    ("r'", r),
    ("B * w", B @ w),
    ("B[:, 1:0] * w[1:0]", [0, 0, 0]),
)
rows("row_vector", ("u'", u), ("r * B", r @ B))
rows(
    "matrix",
    ("B'", B.T),
    ("w * r", np.outer(w, r)),
    ("A * B", A @ B),
    ("A .* S - 1", A * S - 1),
    ("crossprod(B)", B.T @ B),
    ("tcrossprod(B)", B @ B.T),
    ("multiply_lower_tri_self_transpose(B)", np.tril(B) @ np.tril(B).T),
    ("diag_pre_multiply(r, B)", np.diag(r) @ B),
    ("diag_post_multiply(B, w)", B @ np.diag(w)),
    ("quad_form(A, B)", B.T @ A @ B),
    ("quad_form_sym(S, B)", B.T @ S @ B),
    ("quad_form_diag(A, u)", np.diag(u) @ A @ np.diag(u)),
)

section("linear_algebra")
for name, M in (("D", D), ("A", A), ("C", C), ("G", G)):
    rows("real", (f"determinant({name})", linalg.det(M)), (f"log_determinant({name})", linalg.slogdet(M)[1]))
    row("matrix", f"inverse({name})", inv(M))
lower = inv(np.tril(A))
row("real", "log_determinant_spd(G)", linalg.slogdet(G)[1])
rows(
    "vector",
    ("A \\ u", inv(A) @ u),
    ("mdivide_left_spd(S, u)", inv(S) @ u),
    ("mdivide_left_tri_low(A, u)", lower @ u),
    ("eigenvalues_sym(G)", linalg.eigvalsh(G)),
)
rows(
    "row_vector",
    ("r / A", r @ inv(A)),
    ("mdivide_right_spd(r, S)", r @ inv(S)),
    ("mdivide_right_tri_low(r, A)", r @ lower),
)
vectors = linalg.eigh(S)[1]
rows(
    "matrix",
    ("inverse_spd(G)", inv(G)),
    ("cholesky_decompose(G)", linalg.cholesky(G)),
    ("A \\ B", inv(A) @ B),
    ("C \\ B", inv(C) @ B),
    ("B' / A", B.T @ inv(A)),
    ("mdivide_left_spd(S, B)", inv(S) @ B),
    ("mdivide_right_spd(B', S)", B.T @ inv(S)),
    ("mdivide_left_tri_low(A, B)", lower @ B),
    ("mdivide_right_tri_low(B', A)", B.T @ lower),
    ("inverse(A[1:0, 1:0])", np.zeros((0, 0))),
    ("diag_post_multiply(eigenvectors_sym(S), eigenvectors_sym(S)[1])", vectors * vectors[0]),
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

section("sorting")
rows("vector", ("sort_asc(u)", np.sort(u)), ("sort_asc(u[1:0])", []))
rows("row_vector", ("sort_desc(u')", np.sort(u)[::-1]), ("softmax(r)", special.softmax(r)))
rows("array real", ("sort_asc(xs)", np.sort(xs)), ("quantile(r, {0, 0.3, 1})", np.quantile(r, [0, 0.3, 1])))
rows(
    "array int",
    ("sort_desc(ns)", [3, 2, 1]),
    ("sort_indices_asc({2, 1, 2, 0})", [4, 2, 1, 3]),
    ("sort_indices_desc([2, 1, 2, 3])", [4, 1, 3, 2]),
    ("linspaced_int_array(4, 1, 8)", [1, 3, 5, 7]),
    ("linspaced_int_array(5, 2, 3)", [2, 2, 2, 3, 3]),
    ("linspaced_int_array(1, 2, 3)", [3]),
    ("to_int(xs)", [0, 2, -1]),
    ("to_array_1d({grid, grid})", [*grid.ravel()] * 2),
    ("dims({us})", [1, 2, 3, 1]),
    ("dims({rs})", [1, 2, 1, 3]),
    ("dims({{B}})", [1, 1, 3, 2]),
    ("dims({{grid}})", [1, 1, 2, 3]),
    ("dims(1.5)", []),
)
rows("array vector", ("softmax(us)", special.softmax(us, 1)), ("log_softmax(us)", special.log_softmax(us, 1)))
row("int", "rank(u, 1)", 1)
row("real", "quantile(xs, 0.9)", np.quantile(xs, 0.9))
dense = [[0, 1.5, 0, -2], [0, 0, 0, 0], [3, 0, 0, 4]]
csr = sparse.csr_matrix(dense)
parts = f"3, 4, {csr.data.tolist()}', {{2, 4, 1, 4}}, {{1, 3, 3, 5}}"
rows("vector", (f"csr_extract_w({dense})", csr.data), (f"csr_matrix_times_vector({parts}, G[:, 2])", csr @ G[:, 1]))
rows("array int", (f"csr_extract_v({dense})", csr.indices + 1), (f"csr_extract_u({dense})", csr.indptr + 1))
row("matrix", f"csr_to_dense_matrix({parts})", dense)

section("decompositions")
for text, M in (("B", B), ("B'", B.T)):
    Q, T = linalg.qr(M)
    signs = np.sign(np.diag(T))
    rows(
        "matrix",
        (f"qr_thin_Q({text})", Q * signs),
        (f"qr_thin_R({text})", signs[:, None] * T),
        (f"generalized_inverse({text})", linalg.pinv(M)),
        (f"svd_U({text}) * diag_matrix(singular_values({text})) * svd_V({text})'", M),
    )
    row("vector", f"singular_values({text})", linalg.svd(M)[1])
rows(
    "matrix",
    ("qr_Q(B) * qr_R(B)", B),
    ("crossprod(qr_Q(B))", np.eye(3)),
    ("generalized_inverse(u * w')", linalg.pinv(np.outer(u, w))),
    ("chol2inv(L)", inv(L @ L.T)),
    ("matrix_exp(A)", matrices.expm(A)),
    ("matrix_exp(-10 * G)", matrices.expm(-10 * G)),
    ("matrix_exp(A[1:0, 1:0])", np.zeros((0, 0))),
    ("matrix_exp_multiply(A, B)", matrices.expm(A) @ B),
    ("scale_matrix_exp_multiply(0.1, A, B)", matrices.expm(0.1 * A) @ B),
    ("matrix_power(A, 0)", np.eye(3)),
    ("matrix_power(A, 11)", linalg.matrix_power(A, 11)),
    ("matrix_log_spd(S)", matrices.logm(S)),
    ("matrix_sqrt_spd(G)", matrices.sqrtm(G)),
    ("projector(X)", X @ X.T),
    ("projector(pole)", np.outer(pole, pole)),
)
other = linalg.qr(B)[0]


def turn(t):
    return f"[[cos({t}), -sin({t})], [sin({t}), cos({t})]]"


rows(
    "real",
    ("sphere_distance(pole, X[:, 1])", np.arccos(pole @ X[:, 0])),
    ("sphere_distance([1, 0]', [1, 1e-12]')", 1e-12),
    ("rotation_distance(R, R')", transform.Rotation.from_matrix(R @ R).magnitude()),
    (f"pi() - 1 - rotation_distance({turn(0)}, {turn('pi() - 1e-9')})", 1e-9 - 1),
    ("grassmann_distance(X, qr_thin_Q(B))", linalg.norm(matrices.subspace_angles(X, other))),
    ("spd_distance(S, C)", linalg.norm(np.log(matrices.eigvalsh(S, C)))),
)
rows(
    "vector",
    (
        "principal_angles(qr_thin_Q(G[:, 1:2]), qr_thin_Q(G[:, 3:4]))",
        matrices.subspace_angles(G[:, :2], G[:, 2:])[::-1],
    ),
    ("principal_angles(to_matrix(pole), qr_thin_Q(B))", matrices.subspace_angles(pole[:, None], other)),
)

section("kernels")


def matern(nu):
    return lambda d: np.where(
        d == 0,
        1,
        2 ** (1 - nu) / special.gamma(nu) * ((2 * nu) ** 0.5 * d) ** nu * special.kv(nu, (2 * nu) ** 0.5 * d + 1e-100),
    )


INPUTS = [
    ("xs", xs[:, None], xs[:, None]),
    ("xs, {1.5, 2}", xs[:, None], np.array([[1.5], [2]])),
    ("rs", rs, rs),
    ("us, {u}", us, u[None]),
]
for text, first, second in INPUTS:
    d = distance.cdist(first, second)
    rows(
        "matrix",
        (f"gp_dot_prod_cov({text}, 1.5)", 2.25 + first @ second.T),
        (f"gp_periodic_cov({text}, 1.5, 2, 3)", 2.25 * np.exp(-np.sin(np.pi * d / 3) ** 2 / 2)),
    )
    for name, kernel in (
        ("exp_quad", lambda d: np.exp(-d * d / 2)),
        ("exponential", matern(0.5)),
        ("matern32", matern(1.5)),
        ("matern52", matern(2.5)),
    ):
        row("matrix", f"gp_{name}_cov({text}, 1.5, 2)", 2.25 * kernel(d / 2))
        if first.shape[1] > 1:
            row("matrix", f"gp_{name}_cov({text}, 1.5, ns)", 2.25 * kernel(distance.cdist(first / ns, second / ns)))
