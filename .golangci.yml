version: "2"
run:
  build-tags: [e2e]
  allow-parallel-runners: true
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, misspell, nilerr, unconvert, unparam, usetesting, wastedassign]
  settings:
    depguard: # the import rules of docs/architecture.md
      rules:
        one-elf-reader:
          files: ["!**/elfparse/**", "!**/internal/synth/**", "!**/tools/**", "!$test"]
          deny:
            - {pkg: debug/elf, desc: only elfparse reads ELF}
            - {pkg: debug/dwarf, desc: only elfparse reads DWARF}
        public-packages:
          list-mode: lax
          files: ["**/elfparse/**", "**/iterable/**", "**/apisections/**", "**/devhandles/**", "!$test"]
          allow: [zpost/internal/escape]
          deny:
            - {pkg: zpost/internal, desc: the public packages know nothing of builds or commands}
        no-generator-in-the-product:
          files: ["!**/tools/**", "!$test"]
          deny:
            - {pkg: zpost/internal/synth, desc: it is for tests and benchmarks}
    misspell:
      ignore-rules: [rela] # ELF's SHT_RELA
    errcheck:
      exclude-functions:
        # Output goes through buffered writers, whose Flush reports the first failure.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
formatters:
  enable: [gofmt]
