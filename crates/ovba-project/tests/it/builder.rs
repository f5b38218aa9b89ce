use ovba_project::{CodePage, ProjectBuilder, Storage};
use proptest::prelude::*;

#[test]
fn a_built_project_has_every_stream() {
    let design = Storage::from_iter([("f", vec![1])]);
    let project = ProjectBuilder::new("Проект")
        .code_page(CodePage(1251))
        .reference("stdole", r"*\G{00020430-0000-0000-C000-000000000046}#2.0#0#stdole2.tlb#OLE")
        .document_module("ThisDocument", "")
        .standard_module("Модуль", "\u{FEFF}Sub Я()\nEnd Sub")
        .class_module("C", "Attribute VB_Name = \"C\"\r\n")
        .form("F", "", design.clone())
        .build()
        .unwrap();
    assert_eq!(project.check(), []);
    let (root, modules) = (project.storage(), project.directory().modules());
    let names =
        |storage: &Storage| storage.iter().map(|(name, _)| name).collect::<Vec<_>>().join(" ");
    assert_eq!(names(root), "F VBA PROJECT PROJECTwm");
    assert_eq!(names(root.storage("VBA").unwrap()), "C F dir Модуль ThisDocument _VBA_PROJECT");
    let source = |index: usize| project.source_text(&modules[index]).unwrap();
    assert_eq!(source(1), "Attribute VB_Name = \"Модуль\"\r\nSub Я()\r\nEnd Sub\r\n");
    assert_eq!(source(2), "Attribute VB_Name = \"C\"\r\n");
    assert_eq!(project.forms().unwrap()[0].storage, &design);
    assert_eq!(project.directory().references()[0].name, "stdole");
    let text = CodePage(1251).decode(root.stream("PROJECT").unwrap()).unwrap();
    let listed = "Document=ThisDocument/&H00000000\r\nModule=Модуль\r\nClass=C\r\nBaseClass=F\r\n";
    assert!(text.contains(listed), "{text}");
}

#[test]
fn what_cannot_be_stored_is_named() {
    for (name, source, cause) in [
        ("A\r\nModule=B", "", "is not a letter followed by"),
        ("", "", "is not a letter followed by"),
        (&"a".repeat(32), "", "longer than 31"),
        ("DIR", "", "is taken"),
        ("first", "", "is taken"),
        ("A", "MsgBox \"Ж\"", "module \"A\": code page 1252 cannot hold 'Ж'"),
        ("A", "Attribute VB_Name = \"B\"", "another name"),
        ("A", "VERSION 1.0 CLASS\r\nBEGIN", "header of the exported file"),
    ] {
        let builder =
            ProjectBuilder::new("P").class_module("First", "").standard_module(name, source);
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(ProjectBuilder::new("P").form("vba", "", Storage::new()).build().is_err());
    assert!(ProjectBuilder::new("P").code_page(CodePage::UTF_16LE).build().is_err());
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn source_comes_back(lines in prop::collection::vec("[ -@b-zé]{0,60}", 0..200)) {
        let project = ProjectBuilder::new("P").standard_module("M", lines.join("\n")).build().unwrap();
        let expected = CodePage::WINDOWS_1252.encode(&format!("P{}", lines.concat())).unwrap();
        let content = project.signed_content().unwrap();
        prop_assert_eq!(content.legacy(), expected);
    }
}
