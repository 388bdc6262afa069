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
          files: ["**/algo/**", "!$test", "!**/algotest/**"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/sync
            - golang.org/x/sys
            - github.com/graphdist/graphdist/algo
            - github.com/graphdist/graphdist/internal/budget
            - github.com/graphdist/graphdist/internal/prepared
            - github.com/graphdist/graphdist/internal/selection
          deny:
            - pkg: database/sql
              desc: algo knows no database
        connectors-know-no-method-or-job:
          files: ["**/connectors/**", "**/migrations/**", "**/internal/storage/**", "**/internal/pgclient/**", "**/internal/load/**", "!$test"]
          deny:
            - pkg: github.com/graphdist/graphdist/algo
              desc: only jobs knows both methods and connectors
            - pkg: github.com/graphdist/graphdist/jobs
              desc: imports point downwards
            - pkg: github.com/graphdist/graphdist/config
              desc: a store is told a result's shape, and knows no kind of job
        only-jobs-joins-them:
          files: ["**/cmd/**", "**/config/**", "**/internal/settings/**", "!$test"]
          deny:
            - pkg: github.com/graphdist/graphdist/connectors
              desc: reach stores through jobs
            - pkg: github.com/graphdist/graphdist/internal/storage
              desc: reach stores through jobs
        kinds-and-planner-know-no-store:
          files: ["**/jobs/internal/kind/**", "**/jobs/internal/kinds/**", "**/jobs/internal/planner/**", "!$test"]
          deny:
            - pkg: github.com/graphdist/graphdist/connectors
              desc: a kind describes its result by a shape, and the planner gets costs
            - pkg: github.com/graphdist/graphdist/jobs/internal/endpoint
              desc: a kind describes its result by a shape, and the planner gets costs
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
  exclusions:
    rules:
      # These names are deprecated for programs. graphdist's own cluster is what they are for.
      - linters: [staticcheck]
        text: "SA1019: .*graphdist's own"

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
