// Package e2e tests the zpost binary together with real compilers, linkers and
// emulators. Its tests carry the build tag e2e, and fail if a tool is missing.
// They need an x86-64 Linux host, as some images run there as processes.
package e2e
