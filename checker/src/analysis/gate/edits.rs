//! The edited lines, and which of them bring a failure about.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use poecheck_spec::{BUILT_IN, Loader, Node};
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::EditedLines;
use crate::analysis::compare::Rename;
use crate::analysis::place::Place;
use crate::analysis::subject::Subject;

/// With more edits than this, none is tried apart from the others.
const MOST_TRIED: usize = 40;
/// After this long, a comparison of two files settles for coarser edits.
const DIFF_TIME: Duration = Duration::from_secs(2);

/// Lines of a file that stand in place of others. Both are counted from 0.
struct Hunk<'a> {
    file: &'a str,
    old: Range<usize>,
    new: Range<usize>,
}

pub(super) struct Edits<'a> {
    working: &'a Subject,
    /// The lines of each file in the base and now. A file that only one of them has is the same in both.
    files: BTreeMap<&'a str, [Vec<&'a str>; 2]>,
    hunks: Vec<Hunk<'a>>,
    /// The hunks that are more than comments, layout and new names.
    telling: Vec<usize>,
    /// The hunks that only rename, and are never taken back.
    renaming: Vec<usize>,
    /// The working spec with only some hunks made, or `None` where that does not load.
    loaded: BTreeMap<Vec<usize>, Option<Subject>>,
}

/// Whether two trees hold the same keys and text, in the same order.
pub(super) fn same(a: &Node, b: &Node) -> bool {
    let is_list = |node: &Node| node.items().first().is_some_and(|first| !std::ptr::eq(first, node));
    if is_list(a) || is_list(b) {
        return a.items().len() == b.items().len() && a.items().iter().zip(b.items()).all(|(a, b)| same(a, b));
    }
    a.as_text() == b.as_text()
        && a.entries().count() == b.entries().count()
        && a.entries().zip(b.entries()).all(|(a, b)| a.0 == b.0 && same(a.1, b.1))
}

fn says_something(line: &str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with('#')
}

impl<'a> Edits<'a> {
    pub fn between(base: &'a Subject, working: &'a Subject, renames: &[Rename]) -> Self {
        let mut files = BTreeMap::new();
        for (side, subject) in [base, working].into_iter().enumerate() {
            for file in subject.spec.files.iter().filter(|file| !file.name.starts_with(BUILT_IN)) {
                let lines: Vec<&str> = file.text.lines().collect();
                files.entry(&*file.name).or_insert_with(|| [lines.clone(), lines.clone()])[side] = lines.clone();
            }
        }
        let mut hunks = Vec::new();
        for (&file, [old, new]) in &files {
            for operation in capture_diff_slices_deadline(Algorithm::Myers, old, new, Some(Instant::now() + DIFF_TIME))
            {
                match operation.as_tag_tuple() {
                    (DiffTag::Equal, ..) => {}
                    // Neighbouring lines that were each changed in place are edits of their own.
                    (_, old, new) if old.len() == new.len() => {
                        hunks.extend(old.zip(new).map(|(old, new)| Hunk {
                            file,
                            old: old..old + 1,
                            new: new..new + 1,
                        }));
                    }
                    (_, old, new) => hunks.push(Hunk { file, old, new }),
                }
            }
        }
        let mut edits =
            Self { working, files, hunks, telling: Vec::new(), renaming: Vec::new(), loaded: BTreeMap::new() };
        let tells =
            |&index: &usize| edits.lines(&edits.hunks[index]).into_iter().flatten().any(|line| says_something(line));
        let only_renames = |&index: &usize| match edits.lines(&edits.hunks[index]) {
            [[old], [new]] => Rename::account_for(renames, old, new),
            _ => false,
        };
        let parts: (Vec<usize>, Vec<usize>) = (0..edits.hunks.len()).filter(tells).partition(only_renames);
        (edits.renaming, edits.telling) = parts;
        edits
    }

    pub fn is_single(&self) -> bool {
        self.telling.len() == 1
    }

    fn lines(&self, hunk: &Hunk<'a>) -> [&[&'a str]; 2] {
        let [old, new] = &self.files[hunk.file];
        [&old[hunk.old.clone()], &new[hunk.new.clone()]]
    }

    fn with(&mut self, made: &[usize]) -> Option<&Subject> {
        if !self.loaded.contains_key(made) {
            let mut all = [made, &self.renaming[..]].concat();
            all.sort_unstable();
            let text = |(&file, [old, _]): (&&str, &[Vec<&str>; 2])| {
                let mut lines = old.clone();
                for hunk in all.iter().rev().map(|&index| &self.hunks[index]).filter(|hunk| hunk.file == file) {
                    lines.splice(hunk.old.clone(), self.lines(hunk)[1].iter().copied());
                }
                (PathBuf::from(file), lines.join("\n") + "\n")
            };
            let files: Vec<_> = self.files.iter().map(text).collect();
            let source = &self.working.source;
            self.loaded
                .insert(made.to_vec(), Loader::new(&files).load(source).ok().map(|spec| Subject::new(source, spec)));
        }
        self.loaded[made].as_ref()
    }

    /// Edits that together make `fails` true, found by taking each back in turn. With too many to try, none.
    pub fn causing(&mut self, mut fails: impl FnMut(&Subject) -> bool) -> Vec<EditedLines> {
        let mut needed = self.telling.clone();
        if needed.len() > MOST_TRIED {
            return Vec::new();
        }
        for index in needed.clone() {
            let rest: Vec<usize> = needed.iter().copied().filter(|&other| other != index).collect();
            if !rest.is_empty() && self.with(&rest).is_some_and(&mut fails) {
                needed = rest;
            }
        }
        needed.iter().map(|&index| self.describe(&self.hunks[index])).collect()
    }

    /// The edit that took out a line of the base.
    pub fn removing(&self, place: &Place) -> Option<EditedLines> {
        let line = (place.line as usize).checked_sub(1)?;
        self.hunks
            .iter()
            .find(|hunk| hunk.file == place.file && hunk.old.contains(&line))
            .map(|hunk| self.describe(hunk))
    }

    /// The edits in the file of `place`, or else all, the nearest first.
    pub fn near(&self, place: &Place) -> Vec<EditedLines> {
        let mut all: Vec<EditedLines> = self.telling.iter().map(|&index| self.describe(&self.hunks[index])).collect();
        if all.iter().any(|edit| edit.location.file == place.file) {
            all.retain(|edit| edit.location.file == place.file);
            all.sort_by_key(|edit| edit.location.line.abs_diff(place.line));
        }
        all.truncate(3);
        all
    }

    fn describe(&self, hunk: &Hunk<'a>) -> EditedLines {
        let [old, new] = self.lines(hunk);
        let numbered = |lines: &[&str], start: usize| -> Vec<(u32, String)> {
            let lines = (start as u32 + 1..).zip(lines).filter(|(_, line)| says_something(line));
            lines.map(|(number, line)| (number, (*line).to_owned())).collect()
        };
        let (removed, added) = (numbered(old, hunk.old.start), numbered(new, hunk.new.start));
        let stood = (hunk.new.start + 1).min(self.files[hunk.file][1].len()).max(1) as u32;
        let line = added.first().map_or(stood, |(number, _)| *number);
        EditedLines { location: Place { file: hunk.file.to_owned(), line, column: 1 }, removed, added }
    }
}
