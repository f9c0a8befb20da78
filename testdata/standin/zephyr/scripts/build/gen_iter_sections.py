import sys

sys.dont_write_bytecode = True
import standin

MACRO = "ITERABLE_SECTION_ROM("  # tells the dispatcher the form
sys.exit(standin.run("gen", "sections"))
