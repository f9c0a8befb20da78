import sys

sys.dont_write_bytecode = True
import standin

sys.exit(standin.run("check-init"))
