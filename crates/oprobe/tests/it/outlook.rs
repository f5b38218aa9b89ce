//! The `outlook` family in `show`, `check`, `extract`, `decode` and `encode`.

use crate::support::{Folder, Run};
use serde_json::json;
use test_mailbox::{Layout, Mailbox, ROOT, binary, msg, text};
use test_support::{corpus_files, files_under, fixture, read};

fn with_mailbox() -> Folder {
    let folder = Folder::new();
    folder.write("a.ost", read(fixture("mailbox.ost")));
    folder
}

#[test]
fn json_gives_each_setting_with_its_place() {
    let report = with_mailbox().show("a.ost");
    assert_eq!((&report["format"], &report["problems"]), (&json!("ost"), &json!([])));
    for (pointer, expected) in [
        ("/category_lists/0/folder_path", json!("/Mailbox/Calendar")),
        ("/category_lists/0/modified", json!("2024-03-01T09:30:00Z")),
        ("/category_lists/0/categories/0/shortcut", json!("Ctrl+F2")),
        ("/category_lists/0/categories/2/name", json!("Büro")),
        ("/category_lists/0/categories/3/color", json!(-1)),
        ("/working_hours/0/start", json!("09:00:00")),
        ("/working_hours/0/days", json!(["monday", "tuesday", "wednesday", "thursday"])),
        ("/working_hours/0/time_zone/bias", json!(-60)),
        ("/dictionaries/0/message_class", json!("IPM.Configuration.Calendar")),
        ("/views/0/columns/0/property_id", json!(4)),
        (
            "/views/0/sort_by",
            json!([{"header": "Received", "property": "MessageDeliveryTime", "descending": true}]),
        ),
        ("/views/1/stored_as", json!("xml")),
        ("/views/1/columns/1/property", json!("urn:schemas:httpmail:fromname")),
        ("/folder_flags/0/folder_name", json!("Inbox")),
        ("/folder_flags/0/bytes", json!("010401001000")),
        ("/folder_flags/0/message_count", json!("unread")),
    ] {
        assert_eq!(report["outlook"].pointer(pointer), Some(&expected), "{pointer}");
    }
}

#[test]
fn a_mailbox_with_no_settings_has_empty_lists_and_plain_mail_has_no_key() {
    let folder = Folder::new();
    folder.write("a.pst", Mailbox::new(Layout::Unicode, 1).finish().bytes);
    folder.write("a.msg", msg(&[text(0x001A, "IPM.Note")]));
    assert_eq!(folder.show("a.pst")["outlook"]["views"], json!([]));
    assert_eq!(folder.show("a.msg").get("outlook"), None);
}

#[test]
fn text_is_in_plain_words() {
    let shown = with_mailbox().oprobe(["show", "a.ost"]).exits(0).stdout;
    let squeezed = shown.split_whitespace().collect::<Vec<_>>().join(" ");
    for words in [
        "Urgent ■ Red Ctrl+F2, default",
        "Time zone W. Europe Standard Time, UTC+01:00",
        "UTC+02:00 from the last Sunday of March at 02:00 to the last Sunday of October at 03:00",
        "Columns Categories, Subject, Received Grouped by Categories (ascending)",
        "Subject contains \"invoice\" (ignore case) and any attachment (AttachSize > 10000)",
        "/Mailbox/Inbox shows the unread count",
    ] {
        assert!(squeezed.contains(words), "{words}\n{shown}");
    }
    assert!(!shown.contains('\x1b'));
}

#[test]
fn a_terminal_gets_categories_in_their_colours_but_no_escape_from_the_file() {
    let folder = with_mailbox();
    let mut mailbox = Mailbox::new(Layout::Unicode, 1);
    mailbox.folder(ROOT, &[text(0x3001, "\x1b[2J"), binary(0x36DA, [1, 4, 0, 0, 0, 0])]);
    folder.write("b.pst", mailbox.finish().bytes);
    let shown =
        Run::of(folder.command().env("CLICOLOR_FORCE", "1").args(["show", "."])).exits(0).stdout;
    assert!(shown.contains("\x1b[38;2;214;37;46m■ Red"), "{shown}");
    assert!(shown.contains(r"/\u{1b}[2J") && !shown.contains("\x1b[2J"));
}

#[test]
fn csv_has_a_row_for_each_value() {
    let rows = with_mailbox().oprobe(["show", "--csv", "a.ost"]).exits(0).stdout;
    assert!(rows.contains("a.ost,outlook,category_lists[0].categories[1],name,Travel\n"), "{rows}");
}

#[test]
fn check_passes_the_fixtures_and_places_a_breach() {
    let folder = with_mailbox();
    assert_eq!(folder.oprobe(["check", "--json", "a.ost"]).exits(0).json()["findings"], json!([]));
    let mut descriptor = read(fixture("structures/invoices.view.bin"));
    descriptor[8] = 9;
    let mut mailbox = Mailbox::new(Layout::Unicode, 1);
    mailbox.associated(
        ROOT,
        &[text(0x001A, "IPM.Microsoft.FolderDesign.NamedView"), binary(0x7001, descriptor)],
    );
    folder.write("b.pst", mailbox.finish().bytes);
    let report = folder.oprobe(["check", "--json", "b.pst"]).exits(1).json();
    let version =
        report["findings"].as_array().unwrap().iter().find(|each| each["code"] == "views.version");
    assert_eq!(version.unwrap()["location"], "/ > IPM.Microsoft.FolderDesign.NamedView 0x8028");
}

#[test]
fn what_is_extracted_can_be_shown_again() {
    let folder = with_mailbox();
    folder.oprobe(["extract", "a.ost", "--output", "out"]).exits(0);
    let pieces = files_under(&folder.path("out"));
    let names = pieces.iter().map(|path| path.file_name().unwrap().to_str().unwrap());
    let expected = "001.folder-flags.bin 002.view.bin 003.view-strings.bin 004.xml-view.xml \
                    005.category-list.xml 006.working-hours.xml 007.dictionary.xml";
    assert_eq!(names.collect::<Vec<_>>().join(" "), expected);

    let whole = &folder.show("a.ost")["outlook"];
    for (piece, pointer) in [
        (4, "/category_lists/0/categories"),
        (5, "/working_hours/0/time_zone"),
        (6, "/dictionaries/0/entries"),
    ] {
        assert_eq!(
            folder.show(&pieces[piece])["outlook"].pointer(pointer).unwrap(),
            whole.pointer(pointer).unwrap()
        );
    }
    assert_eq!(
        folder.show(&pieces[3])["outlook"]["views"][0]["columns"],
        whole["views"][1]["columns"]
    );
    let args = [
        "show",
        "--json",
        "--as",
        "view",
        "--strings",
        "out/003.view-strings.bin",
        "out/002.view.bin",
    ];
    assert_eq!(
        folder.oprobe(args).exits(0).json()["outlook"]["views"][0]["filter"],
        whole["views"][0]["filter"]
    );
    for kind in ["view", "folder-flags"] {
        assert_eq!(Folder::round_trip(&fixture("mailbox.ost"), "outlook", kind), 1);
    }
}

#[test]
fn a_view_is_edited_as_json_with_its_strings_in_a_code_page() {
    let folder = Folder::new();
    let descriptor = read(fixture("structures/invoices.view.bin"));
    folder.write("view", &descriptor).write("strings", b"\n\xC0\n\xC1\n\xC2\n\xC3\n");
    let mut json = folder
        .oprobe(["decode", "view", "view", "--strings", "strings", "--code-page", "1251"])
        .exits(0)
        .json();
    assert_eq!(json["value"]["strings"]["strings"], json!(["", "А", "Б", "В", "Г"]));
    json["value"]["strings"]["strings"][4] = "Я".into();
    folder.write("a.json", json.to_string());
    folder
        .oprobe(["encode", "view", "a.json", "--output", "new", "--strings", "new-strings"])
        .exits(0);
    assert_eq!(
        (folder.read("new"), folder.read("new-strings")),
        (descriptor, b"\n\xC0\n\xC1\n\xC2\n\xDF\n".into())
    );
}

#[test]
#[ignore = "needs the corpus"]
fn real_structures_go_through_json_byte_for_byte() {
    let mut files = corpus_files("outlook");
    files.retain(|file| file.extension().is_some_and(|end| end != "bin" && end != "xml"));
    let count =
        |kind| files.iter().map(|file| Folder::round_trip(file, "outlook", kind)).sum::<usize>();
    assert!(count("folder-flags") >= 85 && count("view") >= 1);
}
