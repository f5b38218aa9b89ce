use crate::{ANTI, FILE, RESERVED, SERIAL, URL, read};
use test_support::codes;

#[test]
fn each_rule_has_its_code() {
    let url = |body: &str| format!("01000000 {URL} {body}");
    let file = |path: &str, tail: &str| format!("01000000 {FILE} 0000 {path} {tail} 00000000");
    let (path, tail) = ("02000000 [a] 00", format!("ffff adde {RESERVED}"));
    for (layout, code) in [
        ("03000000".into(), "hyperlinks.no-moniker"),
        ("20000000 0102".into(), "hyperlinks.damaged"),
        ("00040000".into(), "hyperlinks.reserved"),
        ("00010000".into(), "hyperlinks.flag-conflict"),
        ("00000000 0100".into(), "hyperlinks.trailing-bytes"),
        ("10000000 00000000".into(), "hyperlinks.unterminated"),
        ("08000000 04000000 <a> 0000 <b> 0000".into(), "hyperlinks.text-after-nul"),
        (format!("01000000 {ANTI} 01001000"), "hyperlinks.anti-count"),
        (url("02000000 <a>"), "hyperlinks.unterminated"),
        (url("06000000 <a> 0000 0000"), "hyperlinks.url-length"),
        (url(&format!("1c000000 <a> 0000 {SERIAL} 01000000 00000000")), "hyperlinks.url-serial"),
        (url(&format!("1c000000 <a> 0000 {SERIAL} 00000000 30000000")), "hyperlinks.flag-conflict"),
        (file("01000000 [a]", &tail), "hyperlinks.unterminated"),
        (file(&format!("00800000 [{}] 00", "a".repeat(32_767)), &tail), "hyperlinks.path-length"),
        (file(path, &format!("0300 adde {RESERVED}")), "hyperlinks.end-server"),
        (file(path, &format!("ffff 0000 {RESERVED}")), "hyperlinks.file-version"),
        (file(path, &format!("ffff adde {SERIAL} 00000000")), "hyperlinks.reserved"),
    ] {
        assert_eq!(codes(&read(&format!("02000000 {layout}")).check()), [code], "{layout:.99}");
    }
}

#[test]
fn what_office_always_writes_is_not_reported() {
    let flags = format!("02000000 03000000 {URL} 1c000000 <a> 0000 {SERIAL} 00000000 a5ab0003");
    assert_eq!(read(&flags).check(), []);
    assert_eq!(read("02000000 0a000000 02000000 <a> 0000 0000").check(), []);
}
