use oshared_primitives::limits::REF_EDITS;
use oshared_refedit::{ErrorKind, Form};
use test_support::hex;

const REF_EDIT: &str = "1245020000000000c000000000000046";

/// A text box with 3 bytes of data, a RefEdit "Re1" with 2, and one called "Ж" with 1.
const SITES: &str = "03000000 5c000000 00 82 01 00 01 000000
    0000 1000 a4000000 01000000 03000000 1700 0000
    0000 1c00 e5000000 03000080 02000000 02000000 0500 0180 526531 00 00000000
    0000 3000 a7090000 02000000 01000080 03000000 01000000 0180 0000 01000080
         1604 0000 74 000000 0100000002000000 3f 000000";

/// With a mouse icon, a standard font, and two classes of which the second is the RefEdit.
fn user_form() -> Vec<u8> {
    hex(&format!(
        "0004 1000 48801000 04000000 04000000 ffff ffff
         0452e30b918fce119de300aa004bb851 6c740000 01000000 77
         0352e30b918fce119de300aa004bb851 01 0000 00 9001 44420100 02 4142
         0200 0000 1400 01000000 {other}
              0000 2000 c1200000 00000000 0100 0000 00000000 {REF_EDIT}
         {SITES}",
        other = "11".repeat(16),
    ))
}

fn names(form: &Form) -> Vec<&str> {
    form.ref_edits().iter().map(|site| site.name.as_str()).collect()
}

#[test]
fn sites_give_names_and_data() {
    let form = Form::from_bytes(&user_form()).unwrap();
    assert_eq!((names(&form), form.problems()), (vec!["Re1", "Ж"], vec![]));
    let [first, second] = form.ref_edits() else { unreachable!() };
    assert_eq!((first.id, first.tab_index, first.data(b"aaabbc")), (2, Some(5), Ok(&b"bb"[..])));
    assert_eq!((second.tag.as_deref(), second.tooltip.as_deref()), (Some("t"), Some("?")));
    assert_eq!(second.data(b"aaabbc"), Ok(&b"c"[..]));
    assert_eq!(second.data(b"aaabb").unwrap_err().kind, ErrorKind::Overrun { need: 1, have: 0 });
}

#[test]
fn a_frame_uses_the_classes_of_its_form() {
    let font = "2009c2af4edace11b94300aa006887b4 0002 0400 00000000";
    let frame = hex(&format!("0004 0c00 40001000 04800000 ffff 0000 {font} {SITES}"));
    assert_eq!(Form::from_bytes(&frame).unwrap().ref_edits(), []);
    let outer = Form::from_bytes_with(&frame, &Form::from_bytes(&user_form()).unwrap()).unwrap();
    assert_eq!(names(&Form::from_bytes_with(&frame, &outer).unwrap()), ["Re1", "Ж"]);
}

fn changed(from: &str, to: &str) -> Form {
    let (mut bytes, from) = (user_form(), hex(from));
    let at = bytes.windows(from.len()).position(|window| window == from).unwrap();
    bytes[at..at + from.len()].copy_from_slice(&hex(to));
    Form::from_bytes(&bytes).unwrap()
}

#[test]
fn a_bad_name_loses_nothing_else() {
    let form = changed("e5000000 03000080", "e5000000 ffffffff");
    assert_eq!((names(&form), form.problems().len()), (vec!["", "Ж"], 1));
    assert_eq!(form.ref_edits()[1].data(b"aaabbc"), Ok(&b"c"[..]));
}

#[test]
fn after_a_bad_site_names_are_known_and_data_is_not_guessed() {
    let form = changed("0000 1000 a4", "7700 1000 a4");
    assert_eq!((names(&form), form.problems().len()), (vec!["Re1", "Ж"], 1));
    assert!(form.ref_edits()[0].data(b"aaabbc").is_err());
}

#[test]
fn a_cut_stream_is_an_error_or_a_problem() {
    let bytes = user_form();
    for length in 0..bytes.len() {
        assert!(
            Form::from_bytes(&bytes[..length]).map_or(true, |form| !form.problems().is_empty())
        );
    }
    assert_eq!(names(&Form::from_bytes(&bytes[..bytes.len() - 1]).unwrap()), ["Re1"]);
}

#[test]
fn controls_have_a_limit() {
    let count = REF_EDITS.max + 2;
    let bytes = [
        hex(&format!("0004 0400 00000000 0100 0000 1400 01000000 {REF_EDIT}")),
        [u32::try_from(count).unwrap(), 0].map(u32::to_le_bytes).concat(),
        hex("0001").repeat(count),
        hex("0000 0800 80000000 0080 0000").repeat(count),
    ];
    let form = Form::from_bytes(&bytes.concat()).unwrap();
    assert_eq!(form.ref_edits().len(), REF_EDITS.max);
    assert_eq!(form.problems()[0].kind, ErrorKind::Limit(REF_EDITS));
}
