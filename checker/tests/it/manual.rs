//! The README and the docs: their commands run, their links lead somewhere, and the model's page is whole.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{REPOSITORY, Scratch};

fn pages(folder: &str) -> Vec<PathBuf> {
    let docs = Path::new(REPOSITORY).join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<PathBuf> = docs.filter(|path| path.extension().is_some_and(|ending| ending == "md")).collect();
    pages.sort();
    pages
}

/// The `poecheck` lines of a page's `sh` blocks, without their redirections, each with the status that it should give.
fn commands(page: &Path) -> Vec<(String, i32)> {
    let text = fs::read_to_string(page).unwrap();
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let command = |line: &str| {
        let words = line.strip_prefix("poecheck ")?.split(['#', '>']).next().unwrap().trim();
        let status = line.split_once("# exit ").map_or(0, |(_, status)| status[..1].parse().unwrap());
        Some((words.split_whitespace().collect::<Vec<_>>().join(" "), status))
    };
    blocks.flat_map(str::lines).filter_map(command).collect()
}

/// A repository with the files that the pages speak of.
fn workplace() -> Scratch {
    let scratch = Scratch::new();
    scratch.git("init -q");
    let formats = ["formats/cisco-syslog.log", "formats/cisco-paste.txt"];
    for name in ["ok-autoclass.trace", "ok-undeclared.trace", "bad-T_INRUSH.trace"].into_iter().chain(formats) {
        let path = format!("traces/samples/{name}");
        scratch.write(&path, &fs::read_to_string(Path::new(REPOSITORY).join(&path)).unwrap());
    }
    for name in ["soft-start.yaml", "my-proposal.yaml"] {
        scratch.write(name, include_str!("../format-1/proposal.yaml"));
    }
    scratch
}

#[test]
fn the_commands_of_the_readme_give_the_status_that_it_says() {
    let (scratch, commands) = (workplace(), commands(&Path::new(REPOSITORY).join("README.md")));
    assert!(commands.len() >= 3);
    for (words, status) in commands {
        let ran = scratch.run(&words);
        assert_eq!(ran.code, status, "{words}: {}", ran.err);
        if words.starts_with("init") {
            scratch.commit("Begin");
        }
    }
}

#[test]
fn the_commands_of_the_docs_run() {
    let mut count = 0;
    for page in pages("docs") {
        let scratch = workplace();
        for (words, status) in commands(&page) {
            if words.contains("my-spec") && !words.starts_with("init") && !scratch.path("my-spec").exists() {
                assert_eq!(scratch.run("init my-spec").code, 0);
            }
            let searches =
                ["check", "review", "slack", "gate", "mutate", "generate"].iter().any(|verb| words.starts_with(verb));
            let cut = searches
                && !words.contains("--timeout")
                && !words.contains("--format vcd")
                && !words.contains("--format svg");
            let ran = scratch.run(&if cut { format!("{words} --timeout 1s") } else { words.clone() });
            let as_said = ran.code == status || (cut && [1, 3].contains(&ran.code));
            assert!(as_said, "{}: {words} gave {}: {}", page.display(), ran.code, ran.err);
            if words.starts_with("init") {
                scratch.commit("Begin");
            }
            count += 1;
        }
    }
    assert!(count > 30);
}

#[test]
fn each_link_leads_to_a_file_and_the_readme_lists_each_page() {
    let readme = Path::new(REPOSITORY).join("README.md");
    let pages = [pages("docs"), pages("docs/tutorials")].concat();
    for page in pages.iter().chain([&readme]) {
        let text = fs::read_to_string(page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in
            targets.filter(|target| target.contains(".md") || target.contains(".svg") || target.contains(".rs"))
        {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
    let readme = fs::read_to_string(readme).unwrap();
    pages.iter().for_each(|page| assert!(readme.contains(page.file_name().unwrap().to_str().unwrap()), "{page:?}"));
}

#[test]
fn the_model_page_has_each_diagram_and_property_with_its_confidence() {
    let page = fs::read_to_string(Path::new(REPOSITORY).join("docs/model.md")).unwrap();
    let listed = Scratch::new().run("list diagrams properties --format json").json();
    for entry in listed["entries"].as_array().unwrap() {
        let (name, confidence) =
            (format!("`{}`", entry["name"].as_str().unwrap()), entry["confidence"].as_str().unwrap());
        assert!(
            page.lines().any(|row| row.contains(&name) && row.contains(confidence)),
            "{name}; run scripts/model-page"
        );
    }
}
