package firmware

import "errors"

// WhyNoNodes says why the devices of a readable build have no nodes, or is "".
// Like [Reason] it names no path; the warning about a stale devicetree does.
func (b *Build) WhyNoNodes() string {
	switch _, err := b.MatchedDevicetree(); {
	case err == nil:
		return ""
	case errors.Is(err, ErrNoDevicetree):
		return "no edt.pickle or devicetree header lies beside the image"
	}
	return "the devicetree is from another build"
}
