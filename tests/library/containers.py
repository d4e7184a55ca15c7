"""Prints containers.txt."""

import numpy as np
from mpmath import mp
from numpy import inf, linalg, nan
from scipy import sparse, special

from reference import arrays, row, rows, section, start

mp.dps = 400
u, v, w, r, xs, ns, grid, us, rs, A, B, D, L, S, C, G, X, R, p, pole = arrays(
    "u v w r xs ns grid us rs A B D L S C G X R p pole"
)
inv = linalg.inv
start("containers.py", "type ; expression ; entries, with a matrix's by columns")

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
    ("dims({{rs}})", [1, 1, 2, 1, 3]),
    ("dims(1.5)", []),
    ("to_array_1d(grid[:, 2:])", grid[:, 1:].ravel()),
    *((f"to_array_1d({'{' * n}grid, reverse(grid){'}' * n})",
       [*grid.ravel(), *grid[::-1].ravel()]) for n in range(2, 8)),
)
row("matrix", "ldexp(A[1:2], grid)", np.ldexp(A[:2], grid))
row("array vector", "bessel_first_kind(grid, us)", special.jv(grid, us))
rows("array vector", ("softmax(us)", special.softmax(us, 1)), ("log_softmax(us)", special.log_softmax(us, 1)))
row("int", "rank(u, 1)", 1)
row("real", "quantile(xs, 0.9)", np.quantile(xs, 0.9))
dense = [[0, 1.5, 0, -2], [0, 0, 0, 0], [3, 0, 0, 4]]
csr = sparse.csr_matrix(dense)
parts = f"3, 4, {csr.data.tolist()}', {{2, 4, 1, 4}}, {{1, 3, 3, 5}}"
rows("vector", (f"csr_extract_w({dense})", csr.data), (f"csr_matrix_times_vector({parts}, G[:, 2])", csr @ G[:, 1]))
rows("array int", (f"csr_extract_v({dense})", csr.indices + 1), (f"csr_extract_u({dense})", csr.indptr + 1))
row("vector", f"csr_extract({dense}).1", csr.data)
rows("array int", (f"csr_extract({dense}).2", csr.indices + 1), (f"csr_extract({dense}).3", csr.indptr + 1))
row("matrix", f"csr_to_dense_matrix({parts})", dense)
