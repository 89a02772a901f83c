//! Runs the binary in a scratch directory.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// A scratch directory, in which commands run.
pub struct Scratch(TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {}{}", self.out, self.err))
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A repository whose one commit holds `poecheck init spec --from FROM`.
    pub fn repository(from: &str) -> Self {
        let scratch = Self::new();
        scratch.git("init -q");
        assert_eq!(scratch.run(&format!("init spec --from {from}")).code, 0);
        scratch.commit("Begin");
        scratch
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    /// A command that sees no git repository or configuration from outside.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("GIT_")) {
            command.env_remove(name);
        }
        command.current_dir(self.0.path()).env("GIT_CEILING_DIRECTORIES", self.0.path().parent().unwrap());
        command.env("GIT_CONFIG_NOSYSTEM", "1").env("GIT_CONFIG_GLOBAL", self.path("none"));
        command
    }

    pub fn poecheck(&self) -> Command {
        self.command(env!("CARGO_BIN_EXE_poecheck"))
    }

    pub fn finish(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { code: output.status.code().unwrap(), out, err }
    }

    pub fn run(&self, words: &str) -> Ran {
        Self::finish(self.poecheck().args(words.split(' ')))
    }

    pub fn git(&self, words: &str) -> String {
        let ran = Self::finish(self.command("git").args(words.split(' ')));
        assert_eq!(ran.code, 0, "git {words}: {}", ran.err);
        ran.out
    }

    pub fn commit(&self, message: &str) {
        self.git("add -A");
        let who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
        assert_eq!(
            Self::finish(self.command("git").args(who).args(["commit", "--allow-empty", "-qm", message])).code,
            0
        );
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    /// Replaces the first `old` in a file, and gives the line on which it began.
    pub fn edit(&self, path: &str, old: &str, new: &str) -> u64 {
        let text = self.read(path);
        let at = text.find(old).unwrap_or_else(|| panic!("{path} has no `{old}`"));
        self.write(path, &text.replacen(old, new, 1));
        text[..at].matches('\n').count() as u64 + 1
    }
}
