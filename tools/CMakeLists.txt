# The gssc program.
