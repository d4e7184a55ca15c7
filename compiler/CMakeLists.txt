# The compiler.
