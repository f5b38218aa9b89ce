//! The `custom-xml` family, cover page edits and long values, through the program.

use crate::support::Folder;
use sample_files::{Compound, Package};
use serde_json::{Value, json};
use std::io::{Cursor, Read, Write};
use test_support::{files_under, fixture, read, utf16};

fn with_contracts() -> Folder {
    let folder = Folder::new();
    for name in ["contract.docx", "contract.xls"] {
        folder.write(name, read(fixture(name)));
    }
    folder
}

fn item<'a>(report: &'a Value, kind: &str) -> &'a Value {
    report["custom_xml"].as_array().unwrap().iter().find(|item| item["kind"] == kind).unwrap()
}

fn property(report: &Value, name: &str) -> Value {
    let sets = report["property_sets"].as_array().into_iter().flatten();
    let mut properties = sets.flat_map(|set| set["properties"].as_array().unwrap());
    properties
        .find(|found| found["name"] == name)
        .map_or(Value::Null, |found| found["value"].clone())
}

#[test]
fn json_gives_items_fields_and_values() {
    let folder = with_contracts();
    let report = folder.show("contract.docx");
    let cover = item(&report, "cover_page");
    assert_eq!(cover["item_id"], "55af091b-3c7a-41e3-b477-f2fdaa23cfda");
    assert_eq!(cover["cover_page"]["abstract"], "Terms for the supply of office furniture");
    let other = item(&report, "other");
    assert_eq!((&other["namespace"], &other["size"]), (&json!("urn:example:orders"), &json!(63)));
    for report in [report, folder.show("contract.xls")] {
        let fields = &item(&report, "content_type_schema")["content_type"]["fields"];
        assert_eq!(fields[0]["internal_name"], "Contract_x0020_Number");
        assert_eq!(
            (&fields[0]["required"], &fields[1]["choices"][2]),
            (&json!(true), &json!("Expired"))
        );
        assert_eq!(fields[2]["value"], json!(["North", "West"]));
        assert_eq!(fields[3]["value"][0]["display_name"], "Ada Novak");
        assert_eq!(
            fields[4]["value"],
            json!({"url": "https://example.com/", "description": "Example Ltd"})
        );
    }
}

#[test]
fn text_and_csv_show_the_values() {
    let folder = with_contracts();
    let text = folder.oprobe(["show", "contract.docx"]).exits(0).stdout;
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("Contract Number C-2041 Text, required"), "{text}");
    let csv = folder.oprobe(["show", "--csv", "contract.docx"]).exits(0).stdout;
    assert!(
        csv.contains("contract.docx,custom-xml,customXml/item2.xml > fields,Stage,Signed\n"),
        "{csv}"
    );
}

#[test]
fn extracted_items_are_told_by_their_roots() {
    let folder = with_contracts();
    folder.oprobe(["extract", "contract.docx", "--only", "custom-xml", "--output", "out"]).exits(0);
    assert_eq!(files_under(&folder.path("out")).len(), 8);
    assert_eq!(folder.read("out/001.cover-page.xml"), read(fixture("xml/cover-page.xml")));
    let reports = folder.oprobe(["show", "--json", "out"]).exits(0).json_lines();
    let formats: Vec<_> = reports.iter().map(|report| report["format"].as_str().unwrap()).collect();
    assert_eq!((formats.len(), &formats[..2]), (7, &["cover-page", "item-properties"][..]));
    folder.oprobe(["check", "out"]).exits(0);

    let xml = String::from_utf8(folder.read("out/001.cover-page.xml")).unwrap();
    folder
        .write("wide", utf16(&format!("\u{FEFF}{}", xml.replace("<CompanyFax/>", "<Abstract/>"))));
    assert_eq!(
        folder.show("wide")["custom_xml"][0]["cover_page"],
        reports[0]["custom_xml"][0]["cover_page"]
    );
    assert!(
        folder.oprobe(["check", "wide"]).exits(1).stdout.contains("customxml.duplicate-element")
    );
}

/// The file after another program has changed `old` to `new` in its custom properties.
fn changed_elsewhere(bytes: Vec<u8>, old: &str, new: &str) -> Vec<u8> {
    let Ok(mut zip) = zip::ZipArchive::new(Cursor::new(&bytes)) else {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).unwrap();
        let (path, mut stream) = ("/\u{5}DocumentSummaryInformation", Vec::new());
        file.open_stream(path).unwrap().read_to_end(&mut stream).unwrap();
        for (old, new) in [(old.into(), new.into()), (utf16(old), utf16(new))] {
            let (old, new): (Vec<u8>, Vec<u8>) = (old, new);
            if let Some(at) = stream.windows(old.len()).position(|window| window == old) {
                stream.splice(at..at + old.len(), new);
            }
        }
        file.create_stream(path).unwrap().write_all(&stream).unwrap();
        return file.into_inner().into_inner();
    };
    let mut out = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..zip.len() {
        let (mut entry, mut text) = (zip.by_index(index).unwrap(), String::new());
        entry.read_to_string(&mut text).unwrap();
        let name = entry.name().unwrap().to_string();
        let text = if name == "docProps/custom.xml" { text.replace(old, new) } else { text };
        out.start_file(name, zip::write::SimpleFileOptions::DEFAULT).unwrap();
        out.write_all(text.as_bytes()).unwrap();
    }
    out.finish().unwrap().into_inner()
}

#[test]
fn a_long_value_is_written_read_shortened_and_changed_by_another_program() {
    let long = format!("start{}end", "-".repeat(992));
    for host in [Compound::word(&[]).to_bytes(), Package::docx().to_bytes()] {
        let folder = Folder::new();
        let set = |value: &str| {
            folder.write("a", &host).oprobe([
                "set",
                "a",
                "--in-place",
                "--custom",
                &format!("Notes={value}"),
            ])
        };
        let entries = |name| item(&folder.show(name), "long_properties")["long_properties"].clone();
        set(&long).exits(0);
        assert_eq!(property(&folder.show("a"), "Notes"), long);
        assert_eq!(entries("a"), json!([{"name": "Notes", "value": long, "current": true}]));

        folder.write("changed", changed_elsewhere(folder.read("a"), "start", "other"));
        assert_eq!(property(&folder.show("changed"), "Notes"), format!("other{}", "-".repeat(250)));
        assert!(
            folder
                .oprobe(["check", "changed"])
                .exits(0)
                .stdout
                .contains("customxml.stale-long-property")
        );

        let new_end = long.replace("end", "END");
        folder
            .oprobe(["set", "a", "--output", "tail", "--custom", &format!("notes={new_end}")])
            .exits(0);
        assert_eq!(property(&folder.show("tail"), "Notes"), new_end);

        for cut in [&long[..255], "short"] {
            folder
                .oprobe([
                    "set",
                    "a",
                    "--output",
                    "cut",
                    "--force",
                    "--custom",
                    &format!("Notes={cut}"),
                ])
                .exits(0);
            assert_eq!(
                (property(&folder.show("cut"), "Notes"), entries("cut")),
                (json!(cut), json!([]))
            );
        }
        folder.oprobe(["unset", "a", "--in-place", "--custom", "Notes"]).exits(0);
        assert_eq!((property(&folder.show("a"), "Notes"), entries("a")), (Value::Null, json!([])));
        assert!(!String::from_utf8_lossy(&folder.read("a")).contains("--------"));
    }
}

#[test]
fn cover_fields_are_set_as_typed_and_unset() {
    let (folder, typed) = (with_contracts(), "<a> & \"b\" 'c'\r\n_x0041_");
    for name in ["contract.docx", "contract.xls"] {
        let shown = || item(&folder.show(name), "cover_page")["cover_page"]["company_fax"].clone();
        folder
            .oprobe(["set", name, "--in-place", "--cover", &format!("company_fax={typed}")])
            .exits(0);
        assert_eq!(shown(), typed);
        folder.oprobe(["unset", name, "--in-place", "--cover", "company_fax"]).exits(0);
        assert_eq!(shown(), "");
    }
}
