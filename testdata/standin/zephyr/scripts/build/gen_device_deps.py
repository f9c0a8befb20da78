import os
import sys

sys.dont_write_bytecode = True
import standin

# A test makes this file to have the script disagree with zpost.
order = "ordinal" if os.path.exists("../disagree") else "handle"
sys.exit(standin.run("gen", "deps", "--supported-order", order))
