"""Prints matrices.txt."""

import numpy as np
from mpmath import mp
from numpy import linalg
from scipy import linalg as matrices
from scipy import special
from scipy.spatial import distance, transform

from reference import arrays, row, rows, section, start

mp.dps = 400
u, v, w, r, xs, ns, grid, us, rs, A, B, D, L, S, C, G, X, R, p, pole = arrays(
    "u v w r xs ns grid us rs A B D L S C G X R p pole"
)
inv = linalg.inv
start("matrices.py", "type ; expression ; entries, with a matrix's by columns")

section("products")
rows(
    "real",
    ("r * u", r @ u),
    ("trace(A)", np.trace(A)),
    ("trace_dot(B, A[1:2])", np.trace(B @ A[:2])),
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
    ("3 / u", 3 / u),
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
    ("2 / A", 2 / A),
    ("B' / A", B.T @ inv(A)),
    ("mdivide_left_spd(S, B)", inv(S) @ B),
    ("mdivide_right_spd(B', S)", B.T @ inv(S)),
    ("mdivide_left_tri_low(A, B)", lower @ B),
    ("mdivide_right_tri_low(B', A)", B.T @ lower),
    ("inverse(A[1:0, 1:0])", np.zeros((0, 0))),
    ("diag_post_multiply(eigenvectors_sym(S), eigenvectors_sym(S)[1])", vectors * vectors[0]),
)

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
    ("qr(B).1[:, 1:3] * qr(B).2", B),
    ("qr_thin(B).1[:, 1:2] * qr_thin(B).2", B),
    ("diag_post_multiply(svd(B).1, svd(B).2) * svd(B).3'", B),
    ("diag_post_multiply(eigendecompose_sym(S).1, eigendecompose_sym(S).2) * eigendecompose_sym(S).1'", S),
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
