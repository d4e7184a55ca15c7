"""Ordinary Stan programs, run with gssc and with Stan. README.md in this folder lists the parts."""
