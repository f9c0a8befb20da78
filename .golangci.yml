version: "2"
run:
  build-tags: [e2e]
  allow-parallel-runners: true
linters:
  default: standard
  enable: [copyloopvar, errorlint, misspell, nilerr, unconvert, unparam, usetesting, wastedassign]
  settings:
    errcheck:
      exclude-functions:
        # Output goes through buffered writers, whose Flush reports the first failure.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
formatters:
  enable: [gofmt]
