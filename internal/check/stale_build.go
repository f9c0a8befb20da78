package check

import (
	"errors"
	"fmt"
	"path/filepath"

	"zpost/internal/firmware"
)

func staleBuild() Rule {
	return Rule{
		ID: "stale-build", Severity: Error,
		Doc: "A devicetree from another build than the image",
		run: findStaleDevicetree,
	}
}

func findStaleDevicetree(b *firmware.Build) ([]Finding, error) {
	stale, err := b.StaleByFirstLink()
	if stale == nil && err == nil {
		stale = b.StaleByOptions()
	}
	if stale == nil && !errors.As(err, &stale) {
		return nil, err
	}
	f := Finding{
		Subject: "devicetree",
		Problem: fmt.Sprintf("%s is from another build than %s: %s", filepath.Base(stale.Devicetree), filepath.Base(stale.Image), stale.Example),
		Effect:  "the image does not run the hardware description that lies beside it",
		Fix:     "rebuild, so that both are made together; if that fails, the image is left over from an earlier build",
	}
	if stale.Handle != 0 {
		f.Devices = []int{stale.Handle}
	}
	return []Finding{f}, nil
}
