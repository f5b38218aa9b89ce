//! Running the program in a folder of its own.

use serde_json::Value;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_oprobe");

/// What one run gave.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Fails the test unless the exit status is `status`.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard output as one JSON value.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Standard output as a JSON value on each line.
    #[track_caller]
    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// A temporary working folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and any folder above it.
    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
        self
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        test_support::read(self.path(name))
    }

    /// The program, set to run here with no colour forced.
    pub fn command(&self) -> Command {
        let mut command = Command::new(PROGRAM);
        command.current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    pub fn oprobe(&self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Run {
        Run::of(self.command().args(args))
    }

    /// The report of `show --json` on one file.
    #[track_caller]
    pub fn show(&self, path: impl AsRef<OsStr>) -> Value {
        self.oprobe(["show".as_ref(), "--json".as_ref(), path.as_ref()]).exits(0).json()
    }

    /// Extracts `file`, and holds that `decode` then `encode` gives each structure of `kind` back
    /// byte for byte. Gives the number of them.
    #[track_caller]
    pub fn round_trip(file: &Path, family: &str, kind: &str) -> usize {
        let folder = Self::new();
        Run::of(folder.command().args(["extract", "--only", family, "--output", "out"]).arg(file))
            .exits(0);
        let mut pieces = test_support::files_under(&folder.path("out"));
        pieces.retain(|piece| piece.to_string_lossy().ends_with(&format!(".{kind}.bin")));
        let mut distinct = std::collections::HashSet::new();
        for piece in pieces.iter().filter(|piece| distinct.insert(test_support::read(piece))) {
            folder.write(
                "a.json",
                Run::of(folder.command().args(["decode", kind]).arg(piece)).exits(0).stdout,
            );
            folder.oprobe(["encode", kind, "a.json", "--output", "a.bin", "--force"]).exits(0);
            assert!(
                folder.read("a.bin") == test_support::read(piece),
                "{}: {}",
                file.display(),
                piece.display()
            );
        }
        pieces.len()
    }
}
