# Gates each change to the spec. GitLab reads .gitlab-ci.yml in the root of the repository, which can `include` this file.
#
# To accept an objection, put a line `Accept: NAME` in a commit message.
poecheck:
  image: rust:1
  variables:
    SPEC: @SPEC@
    # The git URL of poecheck, and optionally a commit of it. They stand here because a pipeline in a fork is not given
    # the project's variables.
    POECHECK_GIT: @GIT@
    POECHECK_REV: @REV@
    GIT_DEPTH: "0" # the gate reads the base commit
    GIT_SUBMODULE_STRATEGY: recursive
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  before_script:
    - |
      : "${POECHECK_GIT:?write the git URL of poecheck beside POECHECK_GIT in the CI file}"
      cargo install --locked --git "$POECHECK_GIT" ${POECHECK_REV:+--rev "$POECHECK_REV"} poecheck
  script:
    - |
      BASE=${CI_MERGE_REQUEST_DIFF_BASE_SHA:-$CI_COMMIT_BEFORE_SHA}
      # A first push, or one that is started by hand, has no commit before it.
      git cat-file -e "$BASE^{commit}" 2>/dev/null || BASE=$(git rev-parse --verify --quiet HEAD~1 || echo HEAD)
      failed=0
      poecheck lint "$SPEC" || failed=1
      poecheck gate "$SPEC" --base "$BASE" --accept-commits --allow-new --junit poecheck.xml || failed=1
      # The gate passes a fault that the base has too, and this does not.
      poecheck check "$SPEC" || failed=1
      [ "$failed" = 0 ]
  artifacts:
    when: always
    reports:
      junit: poecheck.xml
