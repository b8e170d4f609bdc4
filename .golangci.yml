version: "2"

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - modernize
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln] # plugins write to buffers
    gocognit:
      min-complexity: 40
    gocritic:
      disabled-checks: [ifElseChain]
    staticcheck:
      checks: [all, -ST1000, -ST1003, -ST1016, -ST1020, -ST1021, -ST1022, -QF1008]
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: context-as-argument
        - name: error-return
        - name: error-naming
        - name: receiver-naming
        - name: unreachable-code
        - name: unused-parameter
        - name: var-naming
    # Imports point one way: cmd → host → repo, sdk; repo → migrations; plugins → sdk.
    depguard:
      rules:
        host:
          files: ["${base-path}/host/**"]
          deny:
            - { pkg: github.com/optarium/optarium/plugins, desc: the host knows no problem }
            - { pkg: github.com/optarium/optarium/migrations, desc: only repo knows the schema }
        repo:
          files: ["${base-path}/repo/**"]
          deny:
            - { pkg: github.com/optarium/optarium/host, desc: repo lies below the host }
            - { pkg: github.com/optarium/optarium/plugins, desc: repo knows no problem }
            - { pkg: github.com/optarium/optarium/sdk, desc: repo knows only bytes }
        migrations:
          files: ["${base-path}/migrations/**"]
          deny:
            - { pkg: github.com/optarium/optarium, desc: migrations are only SQL }
        sdk-and-plugins:
          files: ["${base-path}/sdk/**", "${base-path}/plugins/**"]
          deny:
            - { pkg: github.com/optarium/optarium/host, desc: a plugin needs only the sdk }
            - { pkg: github.com/optarium/optarium/repo, desc: a plugin never sees the database }
            - { pkg: github.com/optarium/optarium/migrations, desc: a plugin never sees the database }
        sdk:
          files: ["${base-path}/sdk/**"]
          deny:
            - { pkg: github.com/optarium/optarium/plugins, desc: the sdk knows no problem }
        problem:
          files: ["**/problem/**"]
          deny:
            - { pkg: github.com/optarium/optarium/plugins/completion/solver, desc: a checker never calls a solver }
            - { pkg: github.com/optarium/optarium/plugins/copic/solver, desc: a checker never calls a solver }
            - { pkg: github.com/optarium/optarium/plugins/dispersion/solver, desc: a checker never calls a solver }
            - { pkg: github.com/optarium/optarium/plugins/mip, desc: a checker never calls a solver }
            - { pkg: github.com/optarium/optarium/plugins/recoverable/solver, desc: a checker never calls a solver }
            - { pkg: github.com/optarium/optarium/plugins/steiner/solver, desc: a checker never calls a solver }
            - { pkg: github.com/optarium/optarium/plugins/internal/highs, desc: a checker uses no floating-point engine }
  exclusions:
    generated: strict
    rules:
      - { linters: [revive], text: 'comment on exported type Solver should be', path: /problem/ } # one comment for a block of aliases

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-parallel-runners: true
