version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    # The floors of docs/architecture.md. Tests may cross them.
    depguard:
      rules:
        ground:
          files: ["${base-path}/internal/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/]
          deny:
            - {pkg: acton/, desc: the ground imports no other floor}
            - {pkg: acton$, desc: the ground imports no other floor}
        frontend:
          files: ["${base-path}/frontend/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/frontend]
          deny:
            - {pkg: acton/, desc: this floor imports only the ground}
            - {pkg: acton$, desc: this floor imports only the ground}
        semantics:
          files: ["${base-path}/semantics/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/semantics]
          deny:
            - {pkg: acton/, desc: this floor imports only the ground}
            - {pkg: acton$, desc: this floor imports only the ground}
        explorer:
          files: ["${base-path}/explorer/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/explorer]
          deny:
            - {pkg: acton/, desc: this floor imports only the ground}
            - {pkg: acton$, desc: this floor imports only the ground}
        properties:
          files: ["${base-path}/properties/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/properties]
          deny:
            - {pkg: acton/, desc: this floor imports only the ground}
            - {pkg: acton$, desc: this floor imports only the ground}
        jobs:
          files: ["${base-path}/jobs/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/frontend, acton/semantics, acton/explorer, acton/properties, acton/jobs]
          deny:
            - {pkg: acton/, desc: jobs return plain values and show nothing}
            - {pkg: acton$, desc: jobs return plain values and show nothing}
        reports:
          files: ["${base-path}/reports/**", "!${base-path}/reports/explore.go", "!${base-path}/reports/internal/explore/**", "!${base-path}/reports/lsp.go", "!${base-path}/reports/internal/lsp/**", "!${base-path}/reports/internal/reporttest/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/reports]
          deny:
            - {pkg: acton/, desc: reports show plain values}
            - {pkg: acton$, desc: reports show plain values}
        server:
          files: ["${base-path}/reports/explore.go", "${base-path}/reports/internal/explore/**", "${base-path}/reports/lsp.go", "${base-path}/reports/internal/lsp/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/reports, acton/jobs]
          deny:
            - {pkg: acton/, desc: a server gets what it needs from jobs}
            - {pkg: acton$, desc: a server gets what it needs from jobs}
        commands:
          files: ["${base-path}/acton.go", "${base-path}/cmd/**", "!$test"]
          list-mode: lax
          allow: [acton/internal/, acton/reports, acton/jobs, acton/examples, acton/cmd/acton-cluster/internal/]
          deny:
            - {pkg: acton/, desc: a command is one job and a report}
            - {pkg: acton$, desc: a command is one job and a report}
    errcheck:
      # Reports write to a buffer or to a writer that keeps its first error.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    gocritic:
      disabled-checks:
        - ifElseChain
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: blank-imports
        - name: context-as-argument
          arguments: [{allowTypesBefore: "*testing.T,testing.TB"}]
        - name: dot-imports
        - name: error-naming
        - name: error-return
        - name: errorf
        - name: increment-decrement
        - name: indent-error-flow
        - name: package-comments
        - name: range
        - name: receiver-naming
        - name: redefines-builtin-id
        - name: superfluous-else
        - name: unreachable-code
        - name: unused-parameter
        - name: var-declaration
        - name: var-naming
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
