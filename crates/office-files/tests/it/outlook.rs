//! Outlook's configuration data in mailbox files, .msg files and bare values.

use office_files::outlook::oxocfg_views::{
    Column, ViewDescriptor, rules::MESSAGE_CLASS as VIEW_CLASS,
};
use office_files::outlook::{LocatedSetting, OutlookSetting, StoredView};
use office_files::{CodePage, FileTime, Found, Kind, OfficeFile, Severity};
use test_mailbox::{Layout, Mailbox, Property, ROOT, binary, integer, msg, text, time};
use test_support::{codes, corpus_files, utf16};

const NAME: u16 = 0x3001;
const CATEGORIES: &str =
    r#"<categories xmlns="CategoryList.xsd"><category name="A" color="7"/></categories>"#;
const XML_VIEW: &str = "<view><viewname>Inner</viewname></view>";

fn flags() -> Property {
    binary(0x36DA, [1, 4, 2, 0, 0, 0])
}

fn xml_message(name: &str, xml: &str) -> Vec<Property> {
    let class = text(0x001A, &format!("IPM.Configuration.{name}"));
    vec![class, integer(0x7C06, 2), time(0x3008, 77), binary(0x7C08, xml)]
}

fn settings(bytes: Vec<u8>) -> Found<LocatedSetting> {
    OfficeFile::from_bytes(bytes).unwrap().outlook_settings()
}

fn places(found: &Found<LocatedSetting>) -> Vec<String> {
    found.items.iter().map(|located| located.place.clone()).collect()
}

fn problem_codes<T>(found: &Found<T>) -> Vec<&'static str> {
    found.problems.iter().map(|problem| problem.code).collect()
}

fn view(located: &LocatedSetting) -> &StoredView {
    let OutlookSetting::View(view) = &located.value else { panic!("{located:?}") };
    view
}

#[test]
fn settings_are_found_by_class_in_any_folder_and_a_bad_one_hides_none() {
    let mut mailbox = Mailbox::new(Layout::Unicode, 1);
    let unnamed = mailbox.folder(ROOT, &[]);
    let folder = mailbox.folder(unnamed, &[text(NAME, "Calendário"), flags()]);
    mailbox.associated(folder, &xml_message("WorkHours", "<Root>"));
    mailbox.associated(folder, &xml_message("CATEGORYLIST", CATEGORIES));
    mailbox.associated(ROOT, &xml_message("Extensions", CATEGORIES));
    mailbox.associated(ROOT, &[text(0x001A, "IPM.Rule"), binary(0x7001, *b"another meaning")]);
    mailbox.node(0x9002, 0xA002, &[text(NAME, "Stray"), flags()]);
    let mut file = OfficeFile::from_bytes(mailbox.finish().bytes).unwrap();

    let found = file.outlook_settings();
    let categories = "/0x8022/Calendário > IPM.Configuration.CATEGORYLIST 0x8088";
    let other = "/ > IPM.Configuration.Extensions 0x80a8";
    assert_eq!(places(&found), [other, "/0x8022/Calendário", categories, "?/Stray"]);
    assert!(matches!(found.items[0].value, OutlookSetting::OtherXml));
    assert!(matches!(&found.items[2].value, OutlookSetting::CategoryList(list) if list.len() == 1));
    assert_eq!(found.items[2].bytes, CATEGORIES.as_bytes());
    assert_eq!(problem_codes(&found), ["outlook.unreadable"]);
    assert!(
        found.problems[0].message.starts_with("/0x8022/Calendário > IPM.Configuration.WorkHours")
    );

    let messages = file.configuration_messages();
    assert_eq!((messages.items.len(), messages.problems.len()), (3, 0));
    let unparsed = &messages.items[1].value;
    assert_eq!(
        (unparsed.xml_stream.as_deref(), unparsed.modified),
        (Some(&b"<Root>"[..]), FileTime(77))
    );
}

#[test]
fn a_view_takes_the_first_name_there_is_and_an_empty_one_is_left_out() {
    let (class, xml) = (|| text(0x001A, VIEW_CLASS), || binary(0x683C, XML_VIEW));
    let mut mailbox = Mailbox::new(Layout::Unicode4k, 0);
    mailbox.associated(ROOT, &[class(), text(0x7006, "Name"), text(0x0037, "Subject"), xml()]);
    mailbox.associated(ROOT, &[class(), text(0x7006, ""), text(0x0037, "Subject")]);
    mailbox.associated(ROOT, &[class(), xml()]);
    mailbox.associated(ROOT, &[class(), text(0x7006, "")]);
    let found = settings(mailbox.finish().bytes);
    let names = found.items.iter().map(|located| view(located).name.as_deref().unwrap());
    assert!(names.eq(["Name", "Subject", "Inner"]));
    assert!(found.items.iter().all(|located| located.check().is_empty()));
}

#[test]
fn a_msg_file_gives_its_fixed_and_its_stream_properties() {
    let found = settings(msg(&xml_message("CategoryList", CATEGORIES)));
    assert_eq!(places(&found), ["IPM.Configuration.CategoryList"]);
    assert_eq!(found.items[0].message.as_ref().unwrap().modified, Some(FileTime(77)));
    let mut file = OfficeFile::from_bytes(msg(&xml_message("CategoryList", ""))).unwrap();
    let findings = file.configuration_messages().items[0].check();
    assert_eq!(findings[0].location, "IPM.Configuration.CategoryList > PidTagRoamingDatatypes");
    assert!(settings(msg(&[text(0x001A, "IPM.Note"), text(0x7006, "x")])).items.is_empty());
}

#[test]
fn the_strings_of_a_view_are_read_by_their_type_and_the_messages_code_page() {
    let descriptor = ViewDescriptor::new([Column::blank()]).to_bytes().unwrap();
    for strings in [
        (0x7002, 0x001E, b"\n\xC6\n".into()),
        text(0x7002, "\nЖ\n"),
        binary(0x7002, utf16("\nЖ\n")),
    ] {
        let class = text(0x001A, VIEW_CLASS);
        let found = settings(msg(&[
            class,
            integer(0x3FFD, 1251),
            binary(0x7001, descriptor.clone()),
            strings,
        ]));
        assert_eq!(view(&found.items[0]).definition.as_ref().unwrap().headers(), ["", "Ж"]);
        let findings = found.items[0].check();
        assert_eq!(codes(&findings), ["views.message-version", "views.unnamed"]);
        assert_eq!(findings[1].location, format!("{VIEW_CLASS} > PidTagViewDescriptorName"));
    }
}

#[test]
fn an_ansi_name_is_a_guess_unless_a_code_page_is_given() {
    let mut mailbox = Mailbox::new(Layout::Ansi, 1);
    mailbox.folder(ROOT, &[(NAME, 0x001E, b"\x97\x5C\x92\xE8".into()), flags()]);
    let mut file = OfficeFile::from_bytes(mailbox.finish().bytes).unwrap();
    assert_eq!(problem_codes(&file.outlook_settings()), ["outlook.code-page-guessed"]);
    file.set_fallback_code_page(CodePage(932));
    let found = file.outlook_settings();
    assert_eq!((places(&found), found.problems), (vec!["/予定".into()], vec![]));
}

#[test]
fn damage_is_an_error_and_a_wrong_checksum_a_warning() {
    let mut mailbox = Mailbox::new(Layout::Unicode, 0);
    mailbox.folder(ROOT, &[text(NAME, "Lost"), flags()]);
    mailbox.folder(ROOT, &[text(NAME, "Kept"), flags()]);
    let mut file = mailbox.finish();
    file.bytes[file.blocks[1]..file.blocks[2]].fill(0xEE);
    let found = settings(file.bytes.clone());
    assert_eq!(places(&found), ["/Kept"]);
    let problems = found.problems.iter().map(|problem| (problem.code, problem.severity));
    assert!(
        problems
            .eq([("outlook.unreadable", Severity::Error), ("outlook.checksum", Severity::Warning)])
    );
    assert_eq!(problem_codes(&settings(file.bytes[..100].into())), ["outlook.unreadable"]);
}

#[test]
fn long_paths_that_repeat_stop_at_the_limit() {
    let mut mailbox = Mailbox::new(Layout::Ansi, 0);
    let name = (NAME, 0x001E, vec![b'x'; 400_000]);
    let folder = mailbox.folder(ROOT, &[name, flags()]);
    for _ in 0..400 {
        mailbox.associated(folder, &[]);
    }
    let found = settings(mailbox.finish().bytes);
    assert_eq!((found.items.len(), problem_codes(&found)), (1, vec!["file.limit"]));
}

#[test]
fn bare_xml_is_told_by_its_content() {
    let kind =
        |bytes: Vec<u8>| OfficeFile::from_bytes(bytes).ok().map(|file| file.format().as_str());
    assert_eq!(kind(CATEGORIES.into()), Some("category-list"));
    assert_eq!(kind("<UserConfiguration/>".into()), Some("dictionary"));
    assert_eq!(kind("<Root xmlns='WorkingHours.xsd'/>".into()), Some("working-hours"));
    assert_eq!(kind(utf16(XML_VIEW)), Some("xml-view"));
    assert_eq!((kind("<view><text/></view>".into()), kind("<Root/>".into())), (None, None));
}

#[test]
fn a_bare_descriptor_takes_strings_and_reports_what_is_cut_off() {
    let mut descriptor = ViewDescriptor::default().to_bytes().unwrap();
    descriptor.push(0);
    let mut file = OfficeFile::from_bytes_as(descriptor, Kind::VIEW).unwrap();
    file.set_view_strings(utf16("First\n"));
    let found = file.outlook_settings();
    assert_eq!(view(&found.items[0]).definition.as_ref().unwrap().headers(), ["First"]);
    assert_eq!(
        found.problems[0].message,
        "view: RestrictionBlock at offset 0x60: the data ends early"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn real_files_have_no_errors_and_their_xml_views_agree_with_their_messages() {
    let mut xml_views = 0;
    for path in corpus_files("outlook") {
        let Ok(mut file) = OfficeFile::open(&path) else { continue };
        let found = file.outlook_settings();
        let severities =
            found.items.iter().flat_map(LocatedSetting::check).map(|each| each.severity);
        let worst = severities.chain(found.problems.iter().map(|each| each.severity)).max();
        assert!(worst < Some(Severity::Error), "{}", path.display());
        for located in &found.items {
            if let OutlookSetting::View(view) = &located.value
                && let Some(xml) = &view.xml
            {
                assert_eq!(xml.name(), view.name.as_deref());
                assert_eq!(xml.columns()[0].property, "DAV:href");
                xml_views += 1;
            }
        }
    }
    assert!(xml_views >= 4);
}
