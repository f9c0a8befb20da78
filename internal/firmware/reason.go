package firmware

import (
	"strings"

	"zpost/elfparse"
)

// Reason is an error of img as the reason why a value is unknown. It has no
// path, so that a result does not depend on where the build lies.
func Reason(img *elfparse.Image, err error) string {
	return strings.TrimPrefix(err.Error(), img.Path()+": ")
}
