"""What the scripts that make the tables share: the operands, and the way to write a row."""

import numpy as np

# Each is a variable of the same name in the tested models.
OPERANDS = {
    "u": ("vector[3]", [0.5, -1.25, 2.0]),
    "v": ("vector[3]", [1.5, 0.25, 3.0]),
    "w": ("vector[2]", [-0.75, 0.4]),
    "r": ("row_vector[3]", [2.0, 0.5, -1.0]),
    "p": ("vector[3]", [0.2, 0.5, 0.3]),
    "xs": ("array[3] real", [0.3, 2.5, -1.5]),
    "ns": ("array[3] int", [3, 1, 2]),
    "grid": ("array[2, 3] int", [[1, 2, 3], [4, 5, 6]]),
    "us": ("array[2] vector[3]", [[1.0, 0.0, -2.0], [0.25, 1.5, 0.75]]),
    "rs": ("array[2] row_vector[3]", [[0.5, 1.0, 2.0], [-1.0, 0.75, 0.1]]),
    "A": ("matrix[3, 3]", [[2.0, -1.0, 0.5], [0.25, -3.0, 1.0], [1.5, 0.75, 4.0]]),
    "B": ("matrix[3, 2]", [[1.0, -2.0], [0.5, 3.0], [-1.5, 0.25]]),
    "D": ("matrix[2, 2]", [[1.0, 2.0], [-0.5, 3.0]]),
    "L": ("matrix[3, 3]", [[1.5, 0.0, 0.0], [-0.5, 2.0, 0.0], [0.25, 1.0, 0.75]]),
    "S": ("matrix[3, 3]", [[2.0, 0.5, -0.25], [0.5, 1.5, 0.75], [-0.25, 0.75, 3.0]]),
    "C": ("spd[3]", [[1.0, -0.25, 0.1], [-0.25, 2.0, 0.5], [0.1, 0.5, 0.75]]),
    "G": ("matrix[4, 4]", [[4.0, 1.0, 0.5, 0.0], [1.0, 3.0, -1.0, 0.25], [0.5, -1.0, 2.0, 0.5], [0.0, 0.25, 0.5, 1.0]]),
    "X": ("matrix[3, 2]", [[0.6, 0.64], [0.8, -0.48], [0.0, 0.6]]),
    "R": ("matrix[3, 3]", [[0.6, 0.64, 0.48], [0.8, -0.48, -0.36], [0.0, 0.6, -0.8]]),
    "pole": ("unit_vector[3]", [0.48, -0.6, 0.64]),
}


def arrays(names):
    return [np.array(OPERANDS[name][1]) for name in names.split()]


def literal(kind, value):
    if kind.startswith("array"):
        element = kind if "," in kind.split("]")[0] and isinstance(value[0], list) else kind.split("] ")[1]
        return "{" + ", ".join(literal(element, x) for x in value) + "}"
    return str(value) + ("'" if kind.startswith(("vector", "unit_vector")) else "")


def number(x):
    return f"{0 if abs(x) < 1e-305 else float(x):.15g}"


def start(script, columns):
    print(f"# Made by `python3 {script}`, with NumPy, SciPy and mpmath. Edit the script, not this file.")
    print(f"# {columns}")


def section(name):
    print(f"\n[{name}]")


def row(kind, expression, value):
    """A kind without sizes takes those of the value: 'matrix', 'array vector'."""
    value = np.asarray(value, dtype=float)
    words = kind.split()
    inner = {"int": 0, "real": 0, "matrix": 2}.get(words[-1], 1)
    outer = value.ndim - inner
    assert (outer > 0) == (words[0] == "array"), expression
    declared = words[-1] + (str(list(value.shape[outer:])) if inner else "")
    if outer:
        declared = f"array{list(value.shape[:outer])} {declared}"
    flat = (np.swapaxes(value, -1, -2) if inner == 2 else value).ravel()
    print(f"{declared} ; {expression} ; {' '.join(map(number, flat))}".rstrip())


def rows(kind, *pairs):
    for expression, value in pairs:
        row(kind, expression, value)


if __name__ == "__main__":
    print("// Made by `python3 reference.py`: the variables that the tables use.")
    print("transformed data {")
    for name, (kind, value) in OPERANDS.items():
        print(f"  {kind} {name} = {literal(kind, value)};")
    print("}")
