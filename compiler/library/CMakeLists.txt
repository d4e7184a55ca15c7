# The standard library, written in the language itself. Its text is the signature table and the reference.
add_library(gssm_library STATIC)
gssm_embed(gssm_library library_text
           operators.gssm
           elementary.gssm
           sizes.gssm
           reductions.gssm
           building.gssm
           slicing.gssm
           products.gssm
           linear_algebra.gssm
           continuous.gssm
           discrete.gssm
           multivariate.gssm
           manifolds.gssm
           checks.gssm
           higher_order.gssm
           transforms.gssm)
