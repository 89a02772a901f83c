# Gates each change to the spec. GitLab reads .gitlab-ci.yml in the root of the repository, which can `include` this file.
#
# Set the CI/CD variable POECHECK_GIT to the git URL of poecheck, and optionally POECHECK_REV to a commit of it.
# To accept a removal or a weakening, end a commit message with a line `Accept: NAME`.
poecheck:
  image: rust:1
  variables:
    SPEC: @SPEC@
    GIT_DEPTH: "0" # the gate reads the base commit
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  before_script:
    - |
      : "${POECHECK_GIT:?set the CI/CD variable POECHECK_GIT to the git URL of poecheck}"
      cargo install --locked --git "$POECHECK_GIT" ${POECHECK_REV:+--rev "$POECHECK_REV"} poecheck
  script:
    - |
      BASE=${CI_MERGE_REQUEST_DIFF_BASE_SHA:-$CI_COMMIT_BEFORE_SHA}
      poecheck lint "$SPEC"
      if git cat-file -e "$BASE:$SPEC/spec.yaml" 2>/dev/null; then
        accepted=$(git log --format='%(trailers:key=Accept,valueonly)' "$BASE..HEAD" | tr '\n' ,)
        poecheck gate "$SPEC" --base "$BASE" --accept="$accepted" --format junit > poecheck.xml
      else
        poecheck check "$SPEC" --format junit > poecheck.xml
      fi
  artifacts:
    when: always
    reports:
      junit: poecheck.xml
