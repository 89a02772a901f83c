# Gates each change to the spec. GitHub runs this file from .github/workflows in the root of the repository.
#
# Set the repository variable POECHECK_GIT to the git URL of poecheck, and optionally POECHECK_REV to a commit of it.
# To accept a removal or a weakening, end a commit message with a line `Accept: NAME`.
name: poecheck

on: [push, pull_request]

permissions:
  contents: read

env:
  SPEC: @SPEC@

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the gate reads the base commit

      - name: Install poecheck
        env:
          POECHECK_GIT: ${{ vars.POECHECK_GIT }}
          POECHECK_REV: ${{ vars.POECHECK_REV }}
        run: |
          : "${POECHECK_GIT:?set the repository variable POECHECK_GIT to the git URL of poecheck}"
          rustup toolchain install stable --profile minimal
          cargo +stable install --locked --git "$POECHECK_GIT" ${POECHECK_REV:+--rev "$POECHECK_REV"} poecheck

      - name: Gate
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
          DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
        run: |
          # A new branch or a forced push has no commit before it here.
          git cat-file -e "$BASE^{commit}" 2>/dev/null || BASE=$(git merge-base HEAD "origin/$DEFAULT_BRANCH")
          poecheck lint "$SPEC" --format github
          if [ "$BASE" != "$(git rev-parse HEAD)" ] && git cat-file -e "$BASE:$SPEC/spec.yaml" 2>/dev/null; then
            accepted=$(git log --format='%(trailers:key=Accept,valueonly)' "$BASE..HEAD" | tr '\n' ,)
            poecheck gate "$SPEC" --base "$BASE" --accept="$accepted" --format github
          else
            poecheck check "$SPEC" --format github
          fi
