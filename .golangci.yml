version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errname
    - errorlint
    - exhaustive
    - gocognit
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - rowserrcheck
    - thelper
    - unconvert
    - usetesting
  settings:
    depguard:
      rules:
        algo-stands-alone:
          files: ["**/algo/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/sync
            - golang.org/x/sys
            - github.com/graphdist/graphdist/algo
            - github.com/graphdist/graphdist/internal/selection
          deny:
            - pkg: database/sql
              desc: algo knows no database
        connectors-know-no-method:
          files: ["**/internal/connectors/**", "**/internal/migrations/**", "!$test"]
          deny:
            - pkg: github.com/graphdist/graphdist/algo
              desc: only jobs knows both methods and connectors
            - pkg: github.com/graphdist/graphdist/jobs
              desc: imports point downwards
            - pkg: github.com/graphdist/graphdist/config
              desc: imports point downwards
        only-jobs-joins-them:
          files: ["**/cmd/**", "**/config/**", "**/internal/settings/**", "!$test"]
          deny:
            - pkg: github.com/graphdist/graphdist/internal/connectors
              desc: reach stores through jobs
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    exhaustive:
      default-signifies-exhaustive: true
    gocognit:
      min-complexity: 35
    thelper:
      test:
        begin: false # it takes the bodies of shared subtests for helpers
    nolintlint:
      require-explanation: true
      require-specific: true

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/graphdist/graphdist

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
