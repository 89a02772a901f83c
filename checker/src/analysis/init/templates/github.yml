# Gates each change to the spec. GitHub runs this file from .github/workflows in the root of the repository.
#
# To accept an objection, put a line `Accept: NAME` in a commit message.
name: poecheck

on: [push, pull_request]

permissions:
  contents: read

env:
  SPEC: @SPEC@
  # The git URL of poecheck, and optionally a commit of it. They stand here because a pull request from a fork is not
  # given the repository's variables.
  POECHECK_GIT: @GIT@
  POECHECK_REV: @REV@

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the gate reads the base commit
          submodules: recursive

      - name: Install poecheck
        run: |
          : "${POECHECK_GIT:?write the git URL of poecheck beside POECHECK_GIT in the workflow file}"
          rustup toolchain install stable --profile minimal
          cargo +stable install --locked --git "$POECHECK_GIT" ${POECHECK_REV:+--rev "$POECHECK_REV"} poecheck

      - name: Lint, gate and check
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
          DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
        run: |
          # A branch is gated from where it left the default branch, so that a later push cannot hide an objection.
          if { [ "$GITHUB_EVENT_NAME" = push ] && [ "$GITHUB_REF_NAME" != "$DEFAULT_BRANCH" ]; } ||
            ! git cat-file -e "$BASE^{commit}" 2>/dev/null; then
            BASE=$(git merge-base HEAD "origin/$DEFAULT_BRANCH")
          fi
          failed=0
          poecheck lint "$SPEC" --format github || failed=1
          poecheck gate "$SPEC" --base "$BASE" --accept-commits --allow-new --format github || failed=1
          # The gate passes a fault that the base has too, and this does not.
          poecheck check "$SPEC" --format github || failed=1
          [ "$failed" = 0 ]
