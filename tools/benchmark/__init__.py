"""The benchmark behind tools/bench. README.md in this folder lists its parts."""
