//! A file's text stays text in every form of output, and the JSON follows its schema.

use crate::support::{Folder, Run};
use serde_json::json;
use std::path::Path;
use test_support::{fixture, read};

fn with_title(title: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a", read(fixture("report.doc")));
    folder.oprobe(["set", "a", "--in-place", "--prop", &format!("title={title}")]).exits(0);
    folder
}

#[test]
fn escape_sequences_do_not_reach_the_terminal() {
    let folder = with_title("\x1b]0;owned\x07\u{9b}2J");
    assert!(folder.oprobe(["show", "a"]).stdout.contains(r"\u{1b}]0;owned\u{7}\u{9b}2J"));
    for args in ["show a", "show --json a", "set a --dry-run --prop title=x", "show missing\x1b[2J"]
    {
        let run = folder.oprobe(args.split(' '));
        assert!(!(run.stdout + &run.stderr).contains(['\x1b', '\x07', '\u{9b}']), "{args}");
    }
}

#[test]
fn a_value_is_no_formula_in_csv() {
    let csv = with_title("=cmd|' /C calc'!A0").oprobe(["show", "--csv", "a"]).exits(0).stdout;
    assert!(csv.starts_with("path,family,location,name,value\n"));
    assert!(csv.contains(",title,'=cmd|' /C calc'!A0\n"), "{csv}");
}

#[test]
fn colour_is_for_terminals_only() {
    let folder = with_title("Plain");
    assert!(!folder.oprobe(["show", "a"]).stdout.contains('\x1b'));
    assert!(
        Run::of(folder.command().args(["show", "a"]).env("CLICOLOR_FORCE", "1"))
            .stdout
            .contains("\x1b[1m")
    );
}

#[test]
fn extract_and_encode_replace_nothing_without_force() {
    let folder = with_title("Plain");
    folder.write("out/001.property-set.bin", "precious");
    assert!(folder.oprobe(["extract", "a", "--output", "out"]).exits(1).stderr.contains("--force"));
    assert_eq!(test_support::files_under(&folder.path("out")).len(), 1);
    folder.oprobe(["extract", "a", "--output", "out", "--force"]).exits(0);
    folder.write(
        "a.json",
        folder.oprobe(["decode", "property-set", "out/001.property-set.bin"]).exits(0).stdout,
    );
    assert!(
        folder
            .oprobe(["encode", "property-set", "a.json", "--output", "a"])
            .exits(1)
            .stderr
            .contains("--force")
    );
}

#[test]
fn encode_names_a_wrong_kind_or_a_later_version() {
    for (document, cause) in [
        (json!({"kind": "envelope", "version": 1, "value": {}}), "its kind is \"envelope\""),
        (json!({"kind": "hyperlink", "version": 2, "value": {}}), "its version is 2"),
        (json!({"kind": "hyperlink"}), "missing field `version`"),
    ] {
        let folder = Folder::new();
        folder.write("a.json", document.to_string());
        assert!(
            folder
                .oprobe(["encode", "hyperlink", "a.json", "--output", "a"])
                .exits(1)
                .stderr
                .contains(cause)
        );
    }
}

fn assert_follows_schemas(files: &Path) {
    let folder = Folder::new();
    for command in ["show", "check", "verify"] {
        let schema =
            jsonschema::validator_for(&folder.oprobe(["schema", command]).exits(0).json()).unwrap();
        let reports =
            Run::of(folder.command().args([command, "--json", "missing"]).arg(files)).json_lines();
        assert!(reports.len() > 1);
        for mut report in reports {
            if let Err(error) = schema.validate(&report) {
                panic!("{command} {}: {error} at {}", report["path"], error.instance_path());
            }
            report["format"] = json!(7);
            assert!(!schema.is_valid(&report));
        }
    }
}

#[test]
fn reports_on_the_fixtures_follow_their_schemas() {
    assert_follows_schemas(&fixture(""));
}

#[test]
#[ignore = "reads the corpus"]
fn reports_on_real_files_follow_their_schemas() {
    assert_follows_schemas(&test_support::corpus(""));
}
