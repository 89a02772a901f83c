use super::Scratch;

#[test]
fn a_copy_of_each_built_in_spec_stands_alone_and_lints_clean() {
    let scratch = Scratch::new();
    for builtin in poecheck_spec::builtins() {
        let copy = format!("copy-{}", builtin.name);
        assert_eq!(scratch.run(&format!("init {copy} --from {}", builtin.name)).code, 0);
        let spec = poecheck_spec::load(scratch.path(&copy).to_str().unwrap()).unwrap();
        assert!(spec.files.iter().all(|file| !file.name.starts_with(poecheck_spec::BUILT_IN)), "{copy}");
        let lints = poecheck_spec::lint(&spec).into_iter().filter(|lint| lint.level > poecheck_spec::LintLevel::Note);
        assert_eq!(lints.map(|lint| lint.message).collect::<Vec<_>>(), [""; 0], "{copy}");
    }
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

/// Runs the last script of each CI file, as the runner would from the root of the repository.
#[cfg(unix)]
#[test]
fn the_ci_scripts_gate_a_subdirectory_and_read_accept_trailers() {
    let scratch = Scratch::repository("empty");
    let base = scratch.git("rev-parse HEAD");
    let binary = std::path::Path::new(env!("CARGO_BIN_EXE_poecheck")).parent().unwrap();
    let codes = || {
        ["spec/.github/workflows/poecheck.yml", "spec/.gitlab-ci.yml"].map(|file| {
            let text = scratch.read(file);
            let spec = text.lines().find_map(|line| line.trim().strip_prefix("SPEC: ")).unwrap().trim_matches('"');
            let lines = text.rsplit_once("|\n").unwrap().1.lines().take_while(|line| line.starts_with("      "));
            let mut shell = scratch.command("sh");
            shell.env("PATH", format!("{}:{}", binary.display(), std::env::var("PATH").unwrap())).env("SPEC", spec);
            shell
                .env("BASE", base.trim())
                .env("CI_COMMIT_BEFORE_SHA", base.trim())
                .env_remove("CI_MERGE_REQUEST_DIFF_BASE_SHA");
            Scratch::finish(shell.args(["-ec", &lines.collect::<Vec<_>>().join("\n")])).code
        })
    };
    scratch.edit("spec/spec.yaml", "within: T_LINK_UP", "within: 2s");
    scratch.commit("Allow more time");
    assert_eq!(codes(), [1, 1]);
    scratch.commit("Say that it is meant\n\nAccept: comes-up");
    assert_eq!(codes(), [0, 0]);
}
