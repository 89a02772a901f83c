use super::Scratch;

#[test]
fn a_copy_of_each_built_in_spec_is_flat_stands_alone_and_lints_clean() {
    let scratch = Scratch::new();
    for builtin in poecheck_spec::builtins() {
        let copy = format!("copy-{}", builtin.name);
        assert_eq!(scratch.run(&format!("init {copy} --from {}", builtin.name)).code, 0);
        let spec = poecheck_spec::load(scratch.path(&copy).to_str().unwrap()).unwrap();
        assert!(spec.files.iter().all(|file| !file.name.starts_with(poecheck_spec::BUILT_IN)), "{copy}");
        let has_overlay =
            |text: &str| ["extends", "change", "remove", "add"].iter().any(|key| text.contains(&format!("\n{key}:")));
        assert!(!spec.files.iter().any(|file| has_overlay(&file.text)), "{copy}");
        let lints = poecheck_spec::lint(&spec).into_iter().filter(|lint| lint.level > poecheck_spec::LintLevel::Note);
        assert_eq!(lints.map(|lint| lint.message).collect::<Vec<_>>(), [""; 0], "{copy}");
    }
}

#[test]
fn a_copy_has_each_line_as_it_is_in_force_with_the_comments_and_sample_traces() {
    let scratch = Scratch::new();
    scratch.run("init spec");
    let file = "spec/clause145/autoclass.yaml";
    assert!(scratch.read(file).contains("# Physical Layer Autoclass at both ends.\n"));
    assert!(scratch.read("spec/editions/802.3bt.yaml").contains("# What the shared files mean in this edition.\n"));
    let report = scratch.run("replay --spec spec spec/traces --format json").json();
    let verdicts: Vec<_> = report["files"].as_array().unwrap().iter().map(|file| &file["verdict"]).collect();
    assert_eq!(verdicts, ["violates", "violates", "conforms", "conforms"], "two are named bad, and two ok");
    // The library has this condition in an overlay.
    scratch.edit(file, "tauto_pd1_timer_done * !pd_acs_cancel", "FALSE");
    let spec = poecheck_spec::load(scratch.path("spec").to_str().unwrap()).unwrap();
    let diagram = &spec[spec.diagram_named("pd_autoclass").unwrap()];
    assert_eq!(diagram.states[diagram.state_named("WAIT_ACS").unwrap()].exits[0].condition.text, "FALSE");
}

#[test]
fn the_starter_holds_and_its_trace_conforms() {
    let scratch = Scratch::repository("empty");
    for words in ["lint spec --deny-warnings", "check spec", "replay --spec spec spec/traces"] {
        assert_eq!(scratch.run(words).code, 0, "{words}");
    }
    assert!(scratch.read("spec/spec.yaml").starts_with("# yaml-language-server: $schema=spec.schema.json\n"));
    assert!(scratch.read("spec/spec.schema.json").contains("\"diagrams\""));
}

#[test]
fn nothing_is_written_if_a_file_is_in_the_way() {
    for name in [".gitlab-ci.yml", "traces"] {
        let scratch = Scratch::new();
        scratch.write(name, "mine");
        assert_eq!(scratch.run("init . --from empty").code, 2);
        assert_eq!((scratch.path("").read_dir().unwrap().count(), scratch.read(name).as_str()), (1, "mine"));
    }
}

/// Runs the last script of the GitHub file and of the GitLab file, as for a push from `before` to a branch.
#[cfg(unix)]
fn jobs(scratch: &Scratch, branch: &str, before: &str) -> [crate::support::Ran; 2] {
    let binary = std::path::Path::new(env!("CARGO_BIN_EXE_poecheck")).parent().unwrap();
    let fork_point = if branch == "main" { String::new() } else { scratch.git("merge-base HEAD origin/main") };
    ["spec/.github/workflows/poecheck.yml", "spec/.gitlab-ci.yml"].map(|file| {
        let text = scratch.read(file);
        let spec = text.lines().find_map(|line| line.trim().strip_prefix("SPEC: ")).unwrap().trim_matches('"');
        let lines = text.rsplit_once("|\n          #").or(text.rsplit_once("- |\n")).unwrap().1.lines();
        let lines = lines.skip_while(|line| !line.starts_with("      ")).take_while(|line| line.starts_with("      "));
        let mut shell = scratch.command("sh");
        shell.env("PATH", format!("{}:{}", binary.display(), std::env::var("PATH").unwrap())).env("SPEC", spec);
        shell.envs([("GITHUB_EVENT_NAME", "push"), ("GITHUB_REF_NAME", branch), ("DEFAULT_BRANCH", "main")]);
        shell.envs([
            ("BASE", before),
            ("CI_COMMIT_BEFORE_SHA", before),
            ("CI_MERGE_REQUEST_DIFF_BASE_SHA", fork_point.trim()),
        ]);
        Scratch::finish(shell.args(["-ec", &lines.collect::<Vec<_>>().join("\n")]))
    })
}

/// Commits the work tree, and gives the status of each job.
#[cfg(unix)]
fn push(scratch: &Scratch, branch: &str, message: &str) -> [i32; 2] {
    let before = scratch.git("rev-parse HEAD");
    scratch.commit(message);
    jobs(scratch, branch, before.trim()).map(|ran| ran.code)
}

#[cfg(unix)]
#[test]
fn a_branch_that_fails_stays_red_until_the_objection_is_accepted() {
    let scratch = Scratch::repository("empty");
    scratch.git("update-ref refs/remotes/origin/main HEAD");
    assert_eq!(jobs(&scratch, "main", &"0".repeat(40)).map(|ran| ran.code), [0, 0], "the first push");
    scratch.edit("spec/spec.yaml", "within: T_LINK_UP", "within: 2s");
    assert_eq!(push(&scratch, "topic", "Allow more time"), [1, 1]);
    assert_eq!(push(&scratch, "topic", "Something else"), [1, 1]);
    let [_, gitlab] = jobs(&scratch, "topic", "HEAD~1");
    assert!(gitlab.out.contains("--accept comes-up") && scratch.read("poecheck.xml").contains("<failure"));
    assert_eq!(push(&scratch, "topic", "Say that it is meant\nAccept: comes-up"), [0, 0]);
}

#[cfg(unix)]
#[test]
fn a_broken_property_keeps_the_default_branch_red() {
    let scratch = Scratch::repository("empty");
    scratch.edit("spec/spec.yaml", "max: 1s", "max: 2s");
    assert_eq!(push(&scratch, "main", "Break it"), [1, 1]);
    assert_eq!(push(&scratch, "main", "Something else"), [1, 1]);
}

#[test]
fn the_ci_files_need_no_variable_that_a_fork_lacks() {
    let scratch = Scratch::new();
    scratch.run("init spec --from empty --install-from https://example.invalid/poecheck.git");
    for text in ["spec/.github/workflows/poecheck.yml", "spec/.gitlab-ci.yml"].map(|file| scratch.read(file)) {
        assert!(text.contains("POECHECK_GIT: \"https://example.invalid/poecheck.git\"") && !text.contains("vars."));
    }
}
