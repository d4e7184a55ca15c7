"""Prints functions.txt."""

import math

import numpy as np
from mpmath import mp
from numpy import inf, linalg, nan
from scipy import special

from reference import arrays, row, rows, section, start

mp.dps = 400
u, v, w, r, xs, ns, grid, us, rs, A, B, D, S, C, G = arrays("u v w r xs ns grid us rs A B D S C G")
inv = linalg.inv
start("functions.py", "type ; expression ; entries, with a matrix's by columns")

section("scalars")
rows("int", ("7 + 2", 9), ("7 - 2", 5), ("7 * 2", 14), ("-7 / 2", -3), ("-7 % 2", -1), ("-7 %/% 2", -3), ("+ns[1]", 3),
     ("elt_multiply(7, 2)", 14), ("elt_divide(7, 2)", 3), ("!0", 1), ("!0.5", 0), ("abs(-3)", 3),
     ("is_nan(not_a_number())", 1), ("is_nan(1.5)", 0), ("is_inf(negative_infinity())", 1), ("is_inf(1e308)", 0),
     ("int_step(0)", 0), ("int_step(0.1)", 1), ("to_int(-2.7)", -2), ("to_int(2147483647.5)", 2147483647),
     ("choose(33, 16)", math.comb(33, 16)), ("choose(3, 5)", 0), ("min(2, -3)", -3), ("max(2, -3)", 2))
for sign in ("<", "<=", ">", ">=", "==", "!="):
    for a, b in ((2, 2), (1.5, 2.5)):
        row("int", f"{a} {sign} {b}", eval(f"{a} {sign} {b}"))
rows("real", ("7.5 + 2", 9.5), ("7.5 - 2", 5.5), ("7.5 * 2", 15), ("7.0 / 2", 3.5), ("+xs[1]", 0.3), ("-2 ^ 0.5", -2**0.5),
     ("pi()", math.pi), ("e()", math.e), ("sqrt2()", 2**0.5), ("log2()", math.log(2)), ("log10()", math.log(10)),
     ("machine_precision()", 2**-52), ("positive_infinity()", inf), ("abs(-1.5)", 1.5), ("fabs(-2)", 2),
     ("step(0)", 1), ("step(-0.1)", 0), ("fmin(1, 2)", 1), ("fmax(1, 2)", 2), ("fmin(1, not_a_number())", 1),
     ("fmax(not_a_number(), 2)", 2), ("min(1.5, not_a_number())", nan), ("max(not_a_number(), 1.5)", nan),
     ("fdim(3, 1)", 2), ("fdim(1, 3)", 0), ("fmod(-7.5, 2)", -1.5), ("floor(-2.5)", -3), ("ceil(-2.5)", -2),
     ("round(-2.5)", -3), ("trunc(-2.5)", -2), ("square(1.5)", 2.25), ("inv(4)", 0.25), ("inv_sqrt(4)", 0.5),
     ("inv_square(4)", 0.0625), ("hypot(3e200, 4e200)", 5e200), ("fma(2, 3, 4)", 10), ("exp2(0.3)", 2**0.3),
     ("lmultiply(0, 0)", 0), ("lmultiply(2, 3)", 2 * math.log(3)), ("atan2(1, -2)", math.atan2(1, -2)),
     ("log(0)", -inf), ("log(-1)", nan), ("log2(10)", math.log2(10)), ("acosh(1.3)", mp.acosh(1.3)))
for name in "sqrt cbrt exp expm1 log log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh erf erfc".split():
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
rows("real", ("log_sum_exp(1000, 1001)", np.logaddexp(1000, 1001)), ("log_sum_exp(2, 2)", 2 + math.log(2)),
     ("log_sum_exp(negative_infinity(), negative_infinity())", -inf), ("log_sum_exp(negative_infinity(), 2)", 2),
     ("log_diff_exp(1001, 1000)", 1000 + math.log(math.e - 1)), ("log_diff_exp(2, 2)", -inf),
     ("log_diff_exp(negative_infinity(), negative_infinity())", -inf), ("log_mix(0, -1, -2)", -2),
     ("log_mix(0.3, -1000, -1001)", -1000 + math.log(0.3 + 0.7 / math.e)), ("beta(2.5, 3)", mp.beta(2.5, 3)),
     ("lbeta(0.5, 1e15)", mp.log(mp.beta(0.5, 1e15))), ("lchoose(7.5, 2.25)", mp.log(mp.binomial(7.5, 2.25))),
     ("lchoose(2000000000, 3)", math.log(math.comb(2000000000, 3))), ("lchoose(4, 0)", 0), ("lchoose(4, 5)", -inf),
     ("lmgamma(3, 2.25)", special.multigammaln(2.25, 3)))

section("reductions")
rows("int", ("num_elements(us)", 6), ("size(us)", 2), ("size(r)", 3), ("size(B)", 6), ("size(1.5)", 1), ("rows(u)", 3),
     ("rows(r)", 1), ("rows(B)", 3), ("cols(u)", 1), ("cols(r)", 3), ("cols(B)", 2), ("sum(ns)", 6), ("prod(ns)", 6),
     ("min(ns)", 1), ("max(ns)", 3))
rows("array int", ("dims(B)", [3, 2]), ("dims(u)", [3, 1]), ("dims(xs)", [3]), ("dims(grid)", [2, 3]),
     ("dims({grid})", [1, 2, 3]), ("dims(us)", [2, 3, 1]), ("dims(rs)", [2, 1, 3]), ("dims({B})", [1, 3, 2]),
     ("cumulative_sum(ns)", [3, 4, 6]))
for name, f in [("sum", np.sum), ("prod", np.prod), ("mean", np.mean), ("variance", lambda x: np.var(x, ddof=1)),
                ("sd", lambda x: np.std(x, ddof=1)), ("min", np.min), ("max", np.max), ("log_sum_exp", special.logsumexp)]:
    rows("real", (f"{name}(B)", f(B)), (f"{name}(xs)", f(xs)))
rows("real", ("mean(grid[1, 1:2])", 1.5), ("variance([2.5])", 0), ("variance(u + 1e9)", np.var(u, ddof=1)),
     ("sum(u[1:0])", 0), ("min(u[1:0])", inf), ("log_sum_exp(u[1:0])", -inf), ("max([1, not_a_number(), 2])", nan),
     ("log_sum_exp(u + 1000)", special.logsumexp(u + 1000)), ("log_sum_exp([1, positive_infinity()])", inf),
     ("dot_product(u, r)", u @ r), ("dot_product(xs, ns)", xs @ ns), ("dot_self(r)", r @ r),
     ("norm1(u)", linalg.norm(u, 1)), ("norm1(xs)", linalg.norm(xs, 1)), ("norm2(r)", linalg.norm(r)),
     ("norm2(xs)", linalg.norm(xs)), ("squared_distance(u, r)", (u - r) @ (u - r)), ("distance(u, v)", linalg.norm(u - v)))
rows("row_vector", ("columns_dot_product(A, S)", (A * S).sum(0)), ("columns_dot_self(B)", (B * B).sum(0)),
     ("columns_dot_self(r)", r * r))
rows("vector", ("rows_dot_product(A, S)", (A * S).sum(1)), ("rows_dot_self(B)", (B * B).sum(1)),
     ("rows_dot_self(r)", [r @ r]), ("cumulative_sum(u)", np.cumsum(u)), ("softmax(u + 1000)", special.softmax(u)),
     ("log_softmax(1000 * u)", special.log_softmax(1000 * u)))

section("containers")
for kind, suffix in (("vector", "vector"), ("row_vector", "row_vector"), ("array real", "array"), ("array int", "int_array")):
    rows(kind, (f"zeros_{suffix}(2)", [0, 0]), (f"ones_{suffix}(2)", [1, 1]), (f"one_hot_{suffix}(3, 2)", [0, 1, 0]))
    if suffix != "int_array":
        row(kind, f"linspaced_{suffix}(4, -1, 1)", np.linspace(-1, 1, 4))
rows("vector", ("rep_vector(1.5, 2)", [1.5, 1.5]), ("uniform_simplex(4)", [0.25] * 4), ("linspaced_vector(1, 2, 3)", [3]),
     ("append_row(u, w)", [*u, *w]), ("append_row(7, w)", [7, *w]), ("append_row(w, 7)", [*w, 7]),
     ("append_row(u[1:0], w)", w), ("to_vector(u)", u), ("to_vector(r)", r), ("to_vector(B)", B.ravel("F")),
     ("to_vector(ns)", ns), ("head(u, 2)", u[:2]), ("tail(u, 2)", u[1:]), ("tail(u, 0)", []), ("segment(u, 2, 1)", u[1:2]),
     ("col(B, 2)", B[:, 1]), ("sub_col(A, 2, 3, 2)", A[1:, 2]), ("diagonal(B)", np.diag(B)), ("reverse(u)", u[::-1]))
rows("row_vector", ("rep_row_vector(1.5, 2)", [1.5, 1.5]), ("append_col(r, w')", [*r, *w]), ("append_col(7, r)", [7, *r]),
     ("append_col(r, 7)", [*r, 7]), ("to_row_vector(B)", B.ravel("F")), ("to_row_vector(xs)", xs), ("row(B, 3)", B[2]),
     ("sub_row(A, 3, 2, 2)", A[2, 1:]))
rows("matrix", ("rep_matrix(1.5, 1, 2)", [[1.5, 1.5]]), ("rep_matrix(u, 2)", np.c_[u, u]), ("rep_matrix(r, 2)", [r, r]),
     ("identity_matrix(2)", np.eye(2)), ("diag_matrix(w)", np.diag(w)), ("add_diag(B, w)", B + np.eye(3, 2) * w),
     ("add_diag(D, 2)", D + 2 * np.eye(2)), ("symmetrize_from_lower_tri(A)", np.tril(A) + np.tril(A, -1).T),
     ("append_row(B, D)", [*B, *D]), ("append_row(A, r)", [*A, r]), ("append_row(r, A)", [r, *A]),
     ("append_row(r, u')", [r, u]), ("append_col(A, B)", np.c_[A, B]), ("append_col(B, u)", np.c_[B, u]),
     ("append_col(u, B)", np.c_[u, B]), ("append_col(u, v)", np.c_[u, v]), ("to_matrix(B)", B), ("to_matrix(r)", [r]),
     ("to_matrix(rs)", rs), ("to_matrix(grid)", grid), ("to_matrix(B, 2, 3)", B.reshape(2, 3, order="F")),
     ("to_matrix(xs, 1, 3)", [xs]), ("to_matrix(B, 2, 3, 0)", B.ravel("F").reshape(2, 3)),
     ("to_matrix({1, 2, 3, 4}, 2, 2, 1)", [[1, 3], [2, 4]]), ("block(A, 2, 1, 2, 3)", A[1:]))
rows("array int", ("rep_array(7, 2)", [7, 7]), ("rep_array(7, 1, 2)", [[7, 7]]), ("rep_array(7, 1, 2, 3)", np.full((1, 2, 3), 7)),
     ("append_array(ns, grid[2])", [*ns, *grid[1]]), ("append_array(ns[1:0], ns)", ns), ("to_array_1d(ns)", ns),
     ("to_array_1d(grid)", grid.ravel()), ("head(ns, 2)", ns[:2]), ("reverse(grid)", grid[::-1]))
rows("array real", ("append_array(ns, xs)", [*ns, *xs]), ("to_array_1d(r)", r), ("to_array_1d(B)", B.ravel("F")),
     ("to_array_2d(B)", B), ("segment(xs, 2, 2)", xs[1:]), ("exp(grid)", np.exp(grid)))
rows("array vector", ("rep_array(w, 2)", [w, w]), ("append_array(us, {u})", [*us, u]), ("tail(us, 1)", us[1:]))

section("products")
rows("real", ("r * u", r @ u), ("trace(A)", np.trace(A)), ("quad_form(A, u)", u @ A @ u), ("quad_form_sym(S, u)", u @ S @ u),
     ("trace_quad_form(A, u)", u @ A @ u), ("trace_quad_form(A, B)", np.trace(B.T @ A @ B)),
     ("trace_gen_quad_form(D, A, B)", np.trace(D @ B.T @ A @ B)))
rows("vector", ("u + v", u + v), ("1 - u", 1 - u), ("-u", -u), ("2 * u / 3", 2 * u / 3), ("u .* v", u * v), ("u ./ v", u / v),
     ("1 ./ v", 1 / v), ("v .^ u", v**u), ("r'", r), ("B * w", B @ w), ("B[:, 1:0] * w[1:0]", [0, 0, 0]))
rows("row_vector", ("u'", u), ("r * B", r @ B))
rows("matrix", ("B'", B.T), ("w * r", np.outer(w, r)), ("A * B", A @ B), ("A .* S - 1", A * S - 1), ("crossprod(B)", B.T @ B),
     ("tcrossprod(B)", B @ B.T), ("multiply_lower_tri_self_transpose(B)", np.tril(B) @ np.tril(B).T),
     ("diag_pre_multiply(r, B)", np.diag(r) @ B), ("diag_post_multiply(B, w)", B @ np.diag(w)),
     ("quad_form(A, B)", B.T @ A @ B), ("quad_form_sym(S, B)", B.T @ S @ B),
     ("quad_form_diag(A, u)", np.diag(u) @ A @ np.diag(u)))

section("linear_algebra")
for name, M in (("D", D), ("A", A), ("C", C), ("G", G)):
    rows("real", (f"determinant({name})", linalg.det(M)), (f"log_determinant({name})", linalg.slogdet(M)[1]))
    row("matrix", f"inverse({name})", inv(M))
lower = inv(np.tril(A))
row("real", "log_determinant_spd(G)", linalg.slogdet(G)[1])
rows("vector", ("A \\ u", inv(A) @ u), ("mdivide_left_spd(S, u)", inv(S) @ u), ("mdivide_left_tri_low(A, u)", lower @ u),
     ("eigenvalues_sym(G)", linalg.eigvalsh(G)))
rows("row_vector", ("r / A", r @ inv(A)), ("mdivide_right_spd(r, S)", r @ inv(S)), ("mdivide_right_tri_low(r, A)", r @ lower))
vectors = linalg.eigh(S)[1]
rows("matrix", ("inverse_spd(G)", inv(G)), ("cholesky_decompose(G)", linalg.cholesky(G)), ("A \\ B", inv(A) @ B),
     ("C \\ B", inv(C) @ B), ("B' / A", B.T @ inv(A)), ("mdivide_left_spd(S, B)", inv(S) @ B),
     ("mdivide_right_spd(B', S)", B.T @ inv(S)), ("mdivide_left_tri_low(A, B)", lower @ B),
     ("mdivide_right_tri_low(B', A)", B.T @ lower), ("inverse(A[1:0, 1:0])", np.zeros((0, 0))),
     ("diag_post_multiply(eigenvectors_sym(S), eigenvectors_sym(S)[1])", vectors * vectors[0]))
