//! What the gate reads from a base: traces, symbolic links and submodules.

use std::fs;

use super::Scratch;

const EXAMPLE: &str = "spec/traces/example.trace";

#[test]
fn a_recorded_trace_cannot_be_deleted_or_edited_unnoticed() {
    let scratch = Scratch::repository("empty");
    scratch.run("init old --from empty");
    let codes =
        |options: &str| ["HEAD", "old"].map(|base| scratch.run(&format!("gate spec --base {base}{options}")).code);
    scratch.edit(EXAMPLE, "# A synthetic", "# One synthetic");
    assert_eq!(codes(""), [0, 0], "a comment is no part of the record");
    fs::rename(scratch.path(EXAMPLE), scratch.path("spec/traces/moved.trace")).unwrap();
    assert_eq!(codes(""), [0, 0]);
    fs::rename(scratch.path("spec/traces/moved.trace"), scratch.path(EXAMPLE)).unwrap();
    scratch.edit(EXAMPLE, "1.450 link_up\n9.000 link_down\n", "");
    assert_eq!(codes(""), [1, 1]);
    fs::rename(scratch.path(EXAMPLE), scratch.path("spec/traces/example.md")).unwrap();
    assert_eq!(codes(""), [1, 1]);
    fs::remove_dir_all(scratch.path("spec/traces")).unwrap();
    assert_eq!((codes(""), codes(" --accept example.trace")), ([1, 1], [0, 0]));
    assert!(scratch.run("gate spec --base HEAD").out.contains("example.trace` is deleted"));
}

#[test]
fn a_spec_that_is_moved_does_not_pass_as_a_new_one() {
    let scratch = Scratch::repository("empty");
    let gate = |spec: &str| scratch.run(&format!("gate {spec} --base HEAD --allow-new"));
    scratch.run("init other --from empty");
    assert!(gate("other").out.contains("the base has no such spec"));
    fs::create_dir(scratch.path("drafts")).unwrap();
    scratch.git("mv spec drafts/link");
    let moved = gate("drafts/link");
    assert!(moved.code == 0 && moved.out.contains("the spec is moved from `spec"), "{}", moved.out);
    scratch.edit("drafts/link/spec.yaml", "within: T_LINK_UP", "within: 2s");
    fs::remove_file(scratch.path("drafts/link/traces/example.trace")).unwrap();
    let edited = gate("drafts/link");
    let says = |part: &str| edited.out.contains(part);
    assert!(edited.code == 1 && says("`comes-up` asks less") && says("example.trace` is deleted"), "{}", edited.out);
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_is_followed_as_it_stood_in_the_base() {
    let scratch = Scratch::new();
    let link = |target: &str, name: &str| {
        _ = fs::remove_file(scratch.path(name));
        std::os::unix::fs::symlink(target, scratch.path(name)).unwrap();
    };
    scratch.git("init -q");
    ["v1", "v2"].iter().for_each(|name| drop(scratch.run(&format!("init {name} --from empty"))));
    scratch.edit("v2/spec.yaml", "within: T_LINK_UP", "within: 2s");
    scratch.write("top/spec.yaml", "format: 1\ninclude: [part/spec.yaml]\n");
    let point = |version: &str| {
        link(version, "current");
        link(&format!("../{version}"), "top/part");
    };
    point("v1");
    scratch.commit("Begin");
    let codes = || ["current", "top"].map(|spec| scratch.run(&format!("gate {spec} --base HEAD")).code);
    assert_eq!(codes(), [0, 0]);
    point("v2");
    assert_eq!(codes(), [1, 1]);
}

#[test]
fn a_submodule_is_read_at_the_commit_that_the_base_has() {
    let scratch = Scratch::new();
    let inner = "-C parts -c user.name=test -c user.email=test@example.invalid";
    scratch.run("init parts --from empty");
    for words in ["init -q", "add -A", "commit -qm Begin"] {
        scratch.git(&format!("{inner} {words}"));
    }
    scratch.git("init -q");
    scratch.git("submodule add -q ./parts parts");
    scratch.write("spec.yaml", "format: 1\ninclude: [parts/spec.yaml]\n");
    scratch.commit("Begin");
    let codes = || ["spec.yaml", "parts"].map(|spec| scratch.run(&format!("gate {spec} --base HEAD")).code);
    assert_eq!(codes(), [0, 0]);
    scratch.edit("parts/spec.yaml", "within: T_LINK_UP", "within: 2s");
    scratch.git(&format!("{inner} commit -qam Relax"));
    assert_eq!(codes(), [1, 1]);
}
