// Package e2e tests the zpost binary together with real compilers, linkers and
// emulators. Its tests carry the build tag e2e, and fail if a tool is missing.
package e2e
