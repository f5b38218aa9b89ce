//! The families `toolbars` and `ref-edits`.

use crate::support::{Folder, Run};
use serde_json::{Value, json};
use std::io::Read;
use std::path::Path;
use test_support::{corpus, corpus_files, files_under, fixture, read, utf16};

fn run(folder: &Folder, args: &str, file: impl AsRef<Path>) -> Run {
    Run::of(folder.command().args(args.split(' ')).arg(file.as_ref()))
}

#[test]
fn menus_are_drawn_as_a_tree_with_their_macros() {
    let text = run(&Folder::new(), "show --only toolbars,ref-edits", fixture("toolbars.xls"))
        .exits(0)
        .stdout;
    let lines: Vec<_> = text.lines().skip(1).map(str::trim_start).collect();
    let expected = "\
Toolbars  1 toolbar, 1 menu, 5 controls
Reports
├─ Refresh           runs Reports.Refresh        icon
├─ Export
│  ├─ Profit & loss  runs Reports.ExportProfit
│  └─ Balance sheet  runs Reports.ExportBalance
└─ drop down
├─ North
└─ South
RefEdits  2 controls
Options  Source  42 x 6 mm  Sales!$A$1:$D$20
Options  Target  42 x 6 mm  Sales!$A$1:$D$20";
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let lines: Vec<_> = lines.into_iter().filter(|line| !line.is_empty()).map(words).collect();
    assert_eq!(lines, expected.lines().map(words).collect::<Vec<_>>());
}

#[test]
fn a_template_reports_its_toolbars_changes_and_keys() {
    let folder = Folder::new();
    let report = folder.show(fixture("toolbars.dot"));
    let controls = &report["toolbars"][0]["controls"];
    assert_eq!(
        (&controls[0]["caption"], &controls[0]["on_action"]),
        (&json!("&New letter"), &json!("Letters.NewLetter"))
    );
    assert_eq!(controls[1]["menu"], report["toolbars"][1]["name"]);
    assert_eq!(controls[2]["command"]["style"], "Quotation");
    assert_eq!(report["toolbar_changes"][0]["control"]["on_action"], "Letters.Archive");
    assert_eq!(report["key_bindings"][0]["keys"], "Ctrl+Shift+L");
    assert_eq!(report["key_bindings"][0]["command"]["macro"], "PROJECT.LETTERS.NEWLETTER");
    assert_eq!(folder.show(fixture("toolbars.docx"))["toolbar_changes"], report["toolbar_changes"]);

    let csv = run(&folder, "show --csv", fixture("toolbars.dot")).exits(0).stdout;
    assert!(
        csv.contains(",toolbars,toolbars[1].controls[0],on_action,Letters.CloseFormal\n"),
        "{csv}"
    );
}

#[test]
fn the_fixtures_are_clean_and_come_back_from_json() {
    for (file, family, kind, count) in [
        ("toolbars.dot", "toolbars", "word-toolbars", 1),
        ("toolbars.dot", "toolbars", "word-commands", 1),
        ("toolbars.docx", "toolbars", "word-toolbars", 1),
        ("toolbars.xls", "toolbars", "excel-toolbars", 1),
        ("toolbars.xls", "ref-edits", "ref-edit", 2),
    ] {
        assert_eq!(Folder::round_trip(&fixture(file), family, kind), count, "{file}");
        let report = run(&Folder::new(), "check --json", fixture(file)).exits(0).json();
        assert_eq!(report["findings"], json!([]), "{file}");
    }
}

/// Decodes a fixture, replaces the value at `pointer`, and encodes it as `edited.bin`.
fn edit(folder: &Folder, name: &str, kind: &str, pointer: &str, value: Value) -> Run {
    let file = fixture(&format!("structures/{name}.{kind}.bin"));
    let mut document = run(folder, &format!("decode {kind}"), file).exits(0).json();
    *document.pointer_mut(pointer).unwrap() = value;
    folder.write("edited.json", document.to_string());
    folder.oprobe(["encode", kind, "edited.json", "--output", "edited.bin", "--force"])
}

#[test]
fn lengths_and_offsets_follow_an_edit() {
    let folder = Folder::new();
    let show = |kind: &str| {
        run(&folder, &format!("show --json --as {kind}"), "edited.bin").exits(0).json()
    };
    let size = |name: &str| read(fixture(&format!("structures/{name}.bin"))).len();

    let caption = "/value/delta_controls/0/data/general/caption";
    edit(&folder, "letters", "word-toolbars", caption, json!("&Archive it")).exits(0);
    assert_eq!(folder.read("edited.bin").len(), size("letters.word-toolbars") + 6);
    assert_eq!(show("word-toolbars")["toolbar_changes"][0]["control"]["caption"], "&Archive it");
    assert_eq!(
        run(&folder, "check --json --as word-toolbars", "edited.bin").json()["findings"],
        json!([])
    );

    let name = "/value/customizations/0/change/toolbar/header/name";
    edit(&folder, "letters", "word-toolbars", name, json!("Письма")).exits(0);
    assert_eq!(
        folder.read("edited.bin").windows(12).filter(|text| **text == utf16("Письма")).count(),
        2
    );

    edit(&folder, "range", "ref-edit", "/value/value/text", json!("Лист1!A1")).exits(0);
    assert_eq!(show("ref-edit")["ref_edits"][0]["text"], "Лист1!A1");

    let caption = "/value/toolbars/0/controls/0/data/general/caption";
    let refusal =
        edit(&folder, "reports", "excel-toolbars", caption, json!("x".repeat(300))).exits(1);
    assert!(refusal.stderr.contains("holds at most 255"), "{}", refusal.stderr);
}

#[test]
fn an_icon_is_extracted_as_a_picture_with_its_transparency() {
    let folder = Folder::new();
    run(&folder, "extract --only toolbars --output out", fixture("toolbars.xls")).exits(0);
    let file = std::io::Cursor::new(folder.read("out/002.icon.png"));
    let mut pixels = [0; 16 * 16 * 4];
    let frame = png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
    let pixel = |x: usize, y: usize| pixels.as_chunks::<4>().0[y * 16 + x];
    assert_eq!((frame.width, frame.height), (16, 16));
    assert_eq!((pixel(4, 3), pixel(12, 3)[3]), ([0x1B, 0x8A, 0x3C, 0xFF], 0));
}

#[test]
fn an_icon_that_cannot_be_drawn_is_named_and_the_rest_is_extracted() {
    let folder = Folder::new();
    let pixels = "/value/toolbars/0/controls/0/data/specific/button/icon/picture/data";
    edit(&folder, "reports", "excel-toolbars", pixels, json!("00")).exits(0);
    let extraction =
        run(&folder, "extract --as excel-toolbars --output out", "edited.bin").exits(0);
    assert!(
        extraction.stderr.contains("control 1 \"&Refresh\": TBCBitmap"),
        "{}",
        extraction.stderr
    );
    assert_eq!(files_under(&folder.path("out")).len(), 1);
    assert!(
        run(&folder, "check --as excel-toolbars", "edited.bin")
            .exits(1)
            .stdout
            .contains("toolbars.bitmap-short")
    );
}

#[test]
#[ignore = "needs the corpus"]
fn every_real_toolbar_set_and_ref_edit_comes_back_from_json() {
    let mut counts = [0; 4];
    for file in corpus_files("embedded") {
        let report =
            run(&Folder::new(), "show --json --only toolbars,ref-edits", &file).exits(0).json();
        let (has_toolbars, format) =
            (report.get("toolbars").is_some(), report["format"].as_str().unwrap());
        let kinds = [
            (has_toolbars && format.starts_with("do"), "toolbars", "word-toolbars"),
            (has_toolbars && format == "doc", "toolbars", "word-commands"),
            (has_toolbars && format.starts_with("xl"), "toolbars", "excel-toolbars"),
            (report.get("ref_edits").is_some(), "ref-edits", "ref-edit"),
        ];
        for (count, (is_present, family, kind)) in counts.iter_mut().zip(kinds) {
            if is_present {
                *count += Folder::round_trip(&file, family, kind);
            }
        }
    }
    assert_eq!(counts, [7, 6, 3, 30]);
}

/// `extract` writes from the fields, so this holds it against bytes that another reader took out.
#[test]
#[ignore = "needs the corpus"]
fn what_is_extracted_is_what_the_real_files_hold() {
    let stored = |name: &str, place: &str| {
        let file = std::fs::File::open(corpus(&format!("embedded/{name}"))).unwrap();
        let mut bytes = Vec::new();
        if place.starts_with('/') {
            cfb::CompoundFile::open(file)
                .unwrap()
                .open_stream(place)
                .unwrap()
                .read_to_end(&mut bytes)
        } else {
            zip::ZipArchive::new(file).unwrap().by_name(place).unwrap().read_to_end(&mut bytes)
        }
        .unwrap();
        bytes
    };
    for (name, place, family) in [
        ("31979.xls", "/XCB", "toolbars"),
        ("apachepoi_31979.xls.xlsb", "xl/attachedToolbars.bin", "toolbars"),
        ("Debate_5.2_-_Final_Compacted_.dotm", "word/attachedToolbars.bin", "toolbars"),
        ("Zotero.dot", "/1Table", "toolbars"),
        ("base.dot", "/1Table", "toolbars"),
        ("BlankSheetTypes.xls", "/_VBA_PROJECT_CUR/UserForm1/o", "ref-edits"),
    ] {
        let (folder, host) = (Folder::new(), stored(name, place));
        run(
            &folder,
            &format!("extract --only {family} --output out"),
            corpus(&format!("embedded/{name}")),
        )
        .exits(0);
        let mut pieces = files_under(&folder.path("out"));
        pieces.retain(|piece| piece.extension().unwrap() == "bin");
        assert!(!pieces.is_empty(), "{name}");
        for piece in pieces.iter().map(read) {
            assert!(host.windows(piece.len()).any(|window| window == piece), "{name}");
        }
    }
}
