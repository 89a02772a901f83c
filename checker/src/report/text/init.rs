//! What `init` wrote, as text.

use crate::analysis::init::{GITHUB, GITLAB, InitReport};
use crate::analysis::words::{command_line, counted};
use crate::report::{STRONG, put};

pub(crate) fn render(report: &InitReport) -> String {
    let (files, directory) =
        (counted(report.files.len() as u64, "file"), command_line(std::slice::from_ref(&report.directory)));
    let mut out = format!("Wrote {files} to {directory}. Its spec.yaml is the entry, and says where to find what.\n");
    put!(out, "\n{STRONG}Next{STRONG:#}\n  poecheck check {directory}");
    put!(out, "  poecheck gate {directory} --base HEAD    (once you have committed it and made an edit)");
    if report.install_from.is_none() || report.path_in_repository.is_some() {
        put!(out, "\n{STRONG}For CI{STRONG:#}");
    }
    if report.install_from.is_none() {
        put!(out, "  In the CI file, write the git URL that poecheck is installed from beside POECHECK_GIT.");
    }
    if let Some(inside) = &report.path_in_repository {
        put!(
            out,
            "  CI systems look only in the root of the repository. The paths in the two files are right from there."
        );
        put!(out, "  GitHub: move {inside}/{GITHUB} to {GITHUB}");
        put!(out, "  GitLab: add `include: [{{ local: {inside}/{GITLAB} }}]` to {GITLAB}");
    }
    out
}
