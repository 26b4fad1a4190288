version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - exptostd
    - forbidigo
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - godox
    - intrange
    - makezero
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - reassign
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Text goes to a terminal, or to a buffer whose Flush reports the error.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        # These return a message that is already kept, so that remedies can be added to it.
        - (*github.com/grasp/grasp/internal/input/fault.Message).Try
        - (*github.com/grasp/grasp/internal/input/fault.Message).Use
        - (*github.com/grasp/grasp/internal/input/fault.Message).Of
        - (*github.com/grasp/grasp/internal/input/fault.Notes).Add
        - (*github.com/grasp/grasp/internal/input/source.File).Notef
        - (*github.com/grasp/grasp/internal/input/source.File).NoteTally
        - (*github.com/grasp/grasp/internal/input/suite.timedTests).note
        - (*github.com/grasp/grasp/internal/input/sets.pairsPlan).offerMeasure
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print.*|print|println)$
          msg: the library prints nothing, and commands write to their app's streams
    gocognit:
      min-complexity: 40
    misspell:
      ignore-rules: [mitre]
    nolintlint:
      require-explanation: true
      require-specific: true
    depguard:
      # Imports point down the table in docs/architecture.md, never up.
      rules:
        command:
          files: ["!$test", "!**/cmd/**", "!**/examples/**", "!**/command/*.go"]
          deny:
            - {pkg: github.com/grasp/grasp/command, desc: only a main imports the command line}
            - {pkg: github.com/urfave/cli, desc: only command parses arguments}
            - {pkg: github.com/schollz/progressbar, desc: only command draws progress}
        cluster:
          files: ["!$test", "!**/cmd/**", "!**/examples/**", "!**/command/*.go", "!**/cluster/*.go"]
          deny:
            - {pkg: github.com/grasp/grasp/cluster, desc: imports point down}
        nats:
          files: ["!$test", "!**/cluster/*.go"]
          deny:
            - {pkg: github.com/nats-io, desc: only cluster imports NATS}
        pcg:
          files: ["!**/internal/rng/*.go"]
          deny:
            - {pkg: golang.org/x/exp/rand, desc: use math/rand/v2 and internal/rng}
        solver:
          # A checkout is itself named grasp, but its root holds no such files.
          files: ["!$test", "**/{problem,construct,localsearch,bound,grasp,subset,framework,allocation}/*.go", "**/internal/solver/**", "!**/internal/solver/paper/*.go"]
          deny:
            - {pkg: github.com/grasp/grasp/compare, desc: imports point down}
            - {pkg: github.com/grasp/grasp/report, desc: the solver writes no reports}
            - {pkg: github.com/grasp/grasp/format, desc: the solver reads no files}
            - {pkg: github.com/grasp/grasp/internal/input, desc: the solver reads no files}
            - {pkg: github.com/grasp/grasp/internal/output/page, desc: the solver draws nothing}
            - {pkg: gonum.org/v1/plot, desc: the solver draws nothing}
            - {pkg: github.com/paulmach/orb, desc: the solver reads no files}
            - {pkg: modernc.org, desc: the solver reads no files}
            - {pkg: net, desc: the solver uses no network}
            - {pkg: flag, desc: the solver has no command line}
        report:
          files: ["!$test", "**/report/*.go"]
          deny:
            - {pkg: github.com/grasp/grasp/compare, desc: imports point down}
            - {pkg: github.com/grasp/grasp/internal/solver/auto, desc: a report does no searching}
            - {pkg: github.com/grasp/grasp/internal/solver/planning, desc: a report does no searching}
            - {pkg: github.com/grasp/grasp/internal/solver/search, desc: a report does no searching}
        below-grasp:
          files: ["!$test", "**/format/*.go", "**/internal/solver/{planning,auto,search}/*.go"]
          deny:
            - {pkg: github.com/grasp/grasp/compare, desc: imports point down}
            - {pkg: github.com/grasp/grasp/report, desc: imports point down}
            - {pkg: github.com/grasp/grasp/grasp, desc: imports point down}
        below-planning:
          files: ["!$test", "**/internal/solver/auto/*.go"]
          deny:
            - {pkg: github.com/grasp/grasp/internal/solver/planning, desc: imports point down}
        format:
          files: ["!$test", "**/format/*.go"]
          deny:
            - {pkg: github.com/grasp/grasp/construct, desc: reading does no searching}
            - {pkg: github.com/grasp/grasp/localsearch, desc: reading does no searching}
            - {pkg: github.com/grasp/grasp/bound, desc: reading does no searching}
            - {pkg: github.com/grasp/grasp/internal/solver/engine, desc: reading does no searching}
        # The rest may import, of this module, only what they list.
        engine:
          files: ["!$test", "**/internal/solver/engine/*.go"]
          list-mode: lax
          deny: &module
            - {pkg: github.com/grasp/grasp, desc: imports point down the table in docs/architecture.md}
          allow: [github.com/grasp/grasp/internal/solver/cputime, github.com/grasp/grasp/internal/solver/plugin, github.com/grasp/grasp/internal/rng]
        strategies:
          files: ["!$test", "**/{construct,localsearch,bound}/*.go", "**/internal/solver/{reduce,relax,effort,plugin,weighting,incumbent,step,order,shift}/*.go"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/grasp/grasp/problem
            - github.com/grasp/grasp/internal/solver/effort
            - github.com/grasp/grasp/internal/solver/order
            - github.com/grasp/grasp/internal/solver/step
            - github.com/grasp/grasp/internal/solver/incumbent
            - github.com/grasp/grasp/internal/solver/weighting
            - github.com/grasp/grasp/internal/solver/kernel
            - github.com/grasp/grasp/internal/solver/plugin
            - github.com/grasp/grasp/internal/solver/reduce
            - github.com/grasp/grasp/internal/solver/relax
            - github.com/grasp/grasp/internal/rng
        input:
          files: ["!$test", "**/internal/input/**"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/grasp/grasp/problem
            - github.com/grasp/grasp/internal/input
            - github.com/grasp/grasp/internal/rule
            - github.com/grasp/grasp/internal/solver/hugepage
            - github.com/grasp/grasp/internal/solver/spatial
            - github.com/grasp/grasp/internal/output/safetext
            - github.com/grasp/grasp/internal/output/shell
            - github.com/grasp/grasp/internal/output/words
        bottom:
          files: ["!$test", "**/problem/*.go", "**/internal/{rng,version}/*.go", "**/internal/*/{atomicfile,hugepage,kernel,latex,page,safetext,shell,spatial,stats,words}/*.go"]
          list-mode: lax
          deny: *module
          allow:
            - github.com/grasp/grasp/internal/solver/hugepage
            - github.com/grasp/grasp/internal/solver/spatial
            - github.com/grasp/grasp/internal/solver/kernel
            - github.com/grasp/grasp/internal/rng
            - github.com/grasp/grasp/internal/output/safetext
            - github.com/grasp/grasp/internal/output/words
  exclusions:
    presets: [std-error-handling]
    rules:
      - path: (_test\.go$|^examples/)
        linters: [forbidigo]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/grasp/grasp]
