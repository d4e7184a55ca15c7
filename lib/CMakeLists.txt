# The sampling library.
