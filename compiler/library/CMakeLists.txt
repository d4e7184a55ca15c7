# The standard library, written in the language itself. Its text is the signature table and the reference.
add_library(gssm_library STATIC)
gssm_embed(gssm_library library_text
           operators.gssm
           elementary.gssm
           special.gssm
           sizes.gssm
           reductions.gssm
           building.gssm
           slicing.gssm
           sorting.gssm
           products.gssm
           linear_algebra.gssm
           decompositions.gssm
           sparse.gssm
           kernels.gssm
           geometry.gssm
           constraining.gssm
           real_line.gssm
           positive.gssm
           lifetimes.gssm
           interval.gssm
           discrete.gssm
           counts.gssm
           categories.gssm
           regression.gssm
           multivariate.gssm
           covariance.gssm
           state_space.gssm
           manifolds.gssm
           manifold_draws.gssm
           checks.gssm
           higher_order.gssm
           transforms.gssm)
