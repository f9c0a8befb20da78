// Package symbolname turns linker symbols into the names that people wrote.
package symbolname

import (
	"strings"

	"github.com/ianlancetaylor/demangle"
)

const (
	maxMangled = 4096
	// maxDemangledLog2 bounds the result, which can grow exponentially.
	maxDemangledLog2 = 12
)

// Readable demangles a C++ or Rust symbol, and returns any other unchanged.
func Readable(symbol string) (name string) {
	if len(symbol) > maxMangled || !strings.HasPrefix(symbol, "_Z") && !strings.HasPrefix(symbol, "_R") {
		return symbol
	}
	defer func() {
		if recover() != nil {
			name = symbol
		}
	}()
	return demangle.Filter(symbol, demangle.NoClones, demangle.MaxLength(maxDemangledLog2))
}
