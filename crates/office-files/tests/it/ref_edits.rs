use office_files::ref_edits::LocatedRefEdit;
use office_files::ref_edits::oshared_refedit::RefEdit;
use office_files::{Found, OfficeFile};
use sample_files::Compound;
use test_support::hex;

const CLASSES: &str = "0004 0400 00000000 0100 0000 1400 01000000 1245020000000000c000000000000046";
const NO_CLASSES: &str = "0004 0800 40000000 04800000";

/// One RefEdit called `R`, with 36 bytes of data.
const SITES: &str =
    "01000000 1c000000 0001 0000 0000 1400 a1000000 01000080 24000000 0080 0000 52000000";

fn find(streams: &[(&str, Vec<u8>)]) -> Found<LocatedRefEdit> {
    let project = Compound::excel(&[], &[]).stream("/_VBA_PROJECT_CUR/VBA/dir", [1]);
    let file = streams.iter().fold(project, |file, (path, bytes)| {
        file.stream(&format!("/_VBA_PROJECT_CUR/{path}"), bytes.clone())
    });
    OfficeFile::from_bytes(file.to_bytes()).unwrap().ref_edits()
}

fn form(head: &str) -> Vec<u8> {
    hex(&format!("{head} {SITES}"))
}

fn data() -> Vec<u8> {
    RefEdit::new(1, 2).to_bytes().unwrap()
}

#[test]
fn pages_use_the_classes_of_their_own_form() {
    let found = find(&[
        ("A/f", form(CLASSES)),
        ("A/o", data()),
        ("A/i01/f", hex(&format!("{NO_CLASSES} 00000000 00000000"))),
        ("A/i01/i02/f", form(NO_CLASSES)),
        ("A/i01/i02/o", data()),
        ("B/f", form(NO_CLASSES)),
        ("B/o", data()),
    ]);
    assert_eq!(found.problems, []);
    assert_eq!(
        found.items.iter().map(|item| item.place.as_str()).collect::<Vec<_>>(),
        ["A > R", "A/i01/i02 > R"]
    );
    assert_eq!(
        (found.items[1].form(), &found.items[1].value),
        (Some("A"), &Some(RefEdit::new(1, 2)))
    );
}

#[test]
fn a_bad_form_or_control_loses_no_other() {
    let found = find(&[
        ("A/f", vec![9; 9]),
        ("B/f", form(CLASSES)),
        ("B/o", vec![9; 36]),
        ("C/f", form(CLASSES)),
        ("C/o", data()),
    ]);
    let codes: Vec<_> = found.problems.iter().map(|problem| problem.code).collect();
    assert_eq!(codes, ["refedit.unreadable-form", "refedit.unreadable"]);
    let read: Vec<_> = found.items.iter().map(|item| (item.form(), item.value.is_some())).collect();
    assert_eq!(read, [(Some("B"), false), (Some("C"), true)]);
}
