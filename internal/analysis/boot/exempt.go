package boot

import (
	"path/filepath"

	"zpost/internal/files/textfile"
	"zpost/internal/read/pysource"
)

// USBSerial needs its controller only once USB is enabled, so every release's
// check leaves it out.
const USBSerial = "zephyr,cdc-acm-uart"

// readExempt returns the compatibles whose dependencies are not checked. Vendors
// add to the set in their tree's script, which is read if it is at hand.
func (s *Sequence) readExempt() []string {
	exempt := []string{USBSerial}
	base := s.build.ZephyrBase()
	if base == "" {
		return exempt
	}
	// A script that cannot be read exempts no more.
	source, _ := textfile.Read(filepath.Join(base, "scripts", "build", "check_init_priorities.py"))
	return append(exempt, pysource.AssignedStrings(source, "_IGNORE_COMPATIBLES")...)
}
