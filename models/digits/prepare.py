#!/usr/bin/env python3
"""Prints data.json: sets of handwritten digits. It needs scikit-learn."""

import json
import random

from sklearn.datasets import load_digits

DIGITS, IMAGES = 6, 4

source = load_digits()
pooled = source.images.reshape(-1, 4, 2, 4, 2).sum(axis=(2, 4)).reshape(-1, 16).astype(int)
generator = random.Random(1)
training, held_out = [], []
for digit in range(DIGITS):
    images = pooled[source.target == digit].tolist()
    generator.shuffle(images)
    sets = [(digit, images[at:at + IMAGES]) for at in range(0, len(images) - IMAGES + 1, IMAGES)]
    training += sets[len(sets) // 3:]
    held_out += sets[:len(sets) // 3]
print(json.dumps({"K": DIGITS, "N": len(training), "N_new": len(held_out), "images": IMAGES, "n": 16, "k": 2,
                  "digit": [digit for digit, _ in training], "new_digit": [digit for digit, _ in held_out],
                  "sets": [each for _, each in training], "new_sets": [each for _, each in held_out]},
                 separators=(",", ":")))
