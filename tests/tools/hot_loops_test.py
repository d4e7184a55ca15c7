"""A function that a hot loop calls, and that is not inlined, runs without the processor's newer vector instructions.

The draws stay right, so only the machine code shows it. The argument is the program.
"""

import re
import subprocess
import sys

CLONE = "[clone .arch_x86_64_v3]"

listing = subprocess.run(["objdump", "--disassemble", "--demangle", "--no-show-raw-insn", sys.argv[1]],
                         capture_output=True, text=True, check=True).stdout
clones = [function for function in listing.split("\n\n") if CLONE in function.partition("\n")[0]]
assert clones, "the program has no loops for AVX2"
outside = {callee for clone in clones for callee in re.findall(r"\t(?:call|jmp) +\w+ <(.*)>$", clone, re.MULTILINE)
           if CLONE not in callee and not callee.endswith("@plt")}
assert not outside, "not inlined:\n" + "\n".join(sorted(outside))
