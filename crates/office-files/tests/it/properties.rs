//! Finding property sets, and reading names and values as people type them.

use office_files::properties::oleps_props::{CodePage, PropertySet, PropertySetStream, fmtid};
use office_files::properties::{Field, InputType, StandardProperty, Value};
use office_files::{Guid, OfficeFile, Severity, limits};
use sample_files::Compound;
use test_support::codes;

pub const SUMMARY: &str = "/\u{5}SummaryInformation";

/// A stream whose one set has `text` under id 2.
pub fn stream(fmtid: Guid, page: u16, text: &str) -> Vec<u8> {
    let mut set = PropertySet::new(fmtid, CodePage(page));
    set.insert_text(2, text).unwrap();
    let mut stream = PropertySetStream::new();
    stream.insert_set(set).unwrap();
    stream.to_bytes().unwrap()
}

fn titled(title: &str) -> Vec<u8> {
    stream(fmtid::SUMMARY, 1252, title)
}

fn open(host: Compound) -> OfficeFile {
    OfficeFile::from_bytes(host.to_bytes()).unwrap()
}

fn listing(file: &mut OfficeFile) -> Vec<String> {
    let sets = file.property_sets().items;
    let lines = sets.iter().flat_map(|set| {
        set.properties().map(|each| format!("{} {} {}", set.storage, set.role, each.value))
    });
    lines.collect()
}

#[test]
fn embedded_objects_are_kept_apart_and_come_last() {
    let host = Compound::word(&[])
        .stream(&format!("/MBD1/ObjectPool/_1{SUMMARY}"), titled("inner"))
        .stream(SUMMARY, titled("outer"));
    let mut file = open(host);
    assert_eq!(listing(&mut file), ["/ summary outer", "/MBD1/ObjectPool/_1 summary inner"]);
    assert_eq!(file.property(StandardProperty::Title), Some(Value::Lpstr("outer".into())));
}

#[test]
fn stream_names_match_in_any_case() {
    let mut file = open(Compound::new().stream(&SUMMARY.to_uppercase(), titled("a")));
    assert_eq!(file.property(StandardProperty::Title), Some(Value::Lpstr("a".into())));
}

#[test]
fn other_names_are_told_by_their_content() {
    let host = Compound::new()
        .stream("/\u{5}DigitalSignature", [0x30, 0x82, 1, 2])
        .stream("/\u{5}Private", stream(Guid::from_u128(1), 1252, "private"))
        .stream("/VendorInformation", stream(fmtid::CUSTOM, 1252, "vendor"))
        .stream(
            "/\u{5}Bagaaqy23kudbhchAaq5u2chNd/CONTENTS",
            stream(fmtid::PROPERTY_BAG, 1252, "bag"),
        );
    let mut file = open(host);
    assert_eq!(listing(&mut file), ["/ other private", "/ custom vendor", "/ other bag"]);
    let found = file.property_sets();
    assert!(found.problems.is_empty() && found.items.iter().all(|set| !set.is_primary()));
}

#[test]
fn an_empty_or_zeroed_stream_is_only_a_warning() {
    for length in [0, 4096] {
        let mut file = open(Compound::word(&[]).stream(SUMMARY, vec![0; length]));
        assert_eq!(file.property_sets().problems, []);
        assert_eq!(codes(&file.check_properties().items), ["props.empty-stream"]);
        assert_eq!(codes(&file.check().items), ["props.empty-stream"]);
    }
}

#[test]
fn a_bad_stream_hides_no_other() {
    let document = stream(fmtid::DOCUMENT_SUMMARY, 1252, "Memo");
    let host = Compound::new()
        .stream(SUMMARY, *b"junk")
        .stream("/\u{5}DocumentSummaryInformation", document);
    let mut file = open(host);
    assert_eq!(listing(&mut file), ["/ document_summary Memo"]);
    let problem = file.property_sets().problems.pop().unwrap();
    assert_eq!((problem.severity, problem.code), (Severity::Error, "props.unreadable"));
    assert!(
        problem.message.starts_with("/SummaryInformation: PropertySetStream: it does not open")
    );
}

#[test]
fn text_in_an_unknown_code_page_is_reported_until_a_fallback_is_given() {
    let mut bytes = stream(fmtid::SUMMARY, 1251, "Жук");
    bytes[76..78].copy_from_slice(&1361u16.to_le_bytes());
    let mut file = open(Compound::new().stream(SUMMARY, bytes));
    assert_eq!(file.property_sets().problems[0].code, "props.unsupported");
    file.set_fallback_code_page(CodePage(1251));
    assert_eq!(
        (listing(&mut file), file.property_sets().problems),
        (vec!["/ summary Жук".into()], vec![])
    );
}

#[test]
fn a_stream_past_the_limit_is_named_and_the_rest_read() {
    let mut large = titled("large");
    large.resize(limits::PROPERTY_STREAM_SIZE.max + 1, 0);
    let host =
        Compound::new().stream(SUMMARY, large).stream(&format!("/A{SUMMARY}"), titled("small"));
    let found = open(host).property_sets();
    assert_eq!((found.problems[0].code, found.items.len()), ("file.limit", 1));
}

#[track_caller]
fn assert_reads(input: InputType, expected: &str, spellings: &[&str]) {
    for text in spellings {
        let read =
            input.parse(text).map(|value| value.to_string()).map_err(|error| error.to_string());
        assert_eq!(read.as_deref(), Ok(expected), "{text}");
    }
}

#[track_caller]
fn assert_refuses(input: InputType, cause: &str, spellings: &[&str]) {
    for text in spellings {
        let message = input.parse(text).expect_err(text).to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn dates_as_people_type_them() {
    use InputType::Date;
    let days = [
        "2024-03-25",
        " 2024/3/25\r",
        "2024.03.25.",
        "20240325",
        "25.03.2024",
        "25/3/2024",
        "03/25/2024",
        "25 March 2024",
        "25-Mar-2024",
        "March 25th, 2024",
        "Mon, 25 Mar 2024",
        "2024年3月25日",
        "２０２４－０３－２５",
        "\u{200e}3/\u{200e}25/\u{200e}2024",
        "2024-03-25 12:00 a.m.",
    ];
    assert_reads(Date, "2024-03-25T00:00:00Z", &days);
    let instants = [
        "2024-03-25T14:05:00Z",
        "2024-03-25T14:05",
        "2024-03-25 14:05:00.250",
        "2024-03-25 14:05:00 UTC",
        "3/25/2024 2:05\u{202f}PM",
        "2024-03-25T15:05:00+01:00",
        "2024-03-25 19:35 +0530",
        "25 Mar 2024 at 9:05 GMT-5",
        "20240325T140500Z",
    ];
    assert_reads(Date, "2024-03-25T14:05:00Z", &instants);
    assert_reads(Date, "1901-04-04T00:00:00Z", &["04/04/1901"]);

    assert_refuses(
        Date,
        "is ambiguous; write 2024-02-01 or 2024-01-02",
        &["01/02/2024", "1.2.2024"],
    );
    assert_refuses(Date, "four-digit year", &["25/03/24", "1 Mar 24"]);
    assert_refuses(Date, "not a day of the calendar", &["2023-02-29", "2024-13-01", "13/13/2024"]);
    assert_refuses(Date, "time zone", &["2024-03-25 14:05 CST", "2024-03-25 14:05 +01:75"]);
    assert_refuses(Date, "time of day", &["2024-03-25 25:00", "2024-03-25 14:05 pm"]);
    assert_refuses(Date, "wrong weekday", &["Tue 25 Mar 2024"]);
    assert_refuses(Date, "too early", &["1600-12-31"]);
    assert_refuses(
        Date,
        "is not a date",
        &["", "soon", "45376", "March 2024", "14:05", "2024-03-25 3 pm"],
    );
}

#[test]
fn numbers_as_people_type_them() {
    use InputType::{Integer, Number};
    assert_reads(
        Integer,
        "1200",
        &["1200", "+1200", "1,200", "1\u{a0}200", "1’200", "01200", "1200.00"],
    );
    assert_reads(Integer, "-1234567", &["−1234567", "-1.234.567", "-12,34,567"]);
    assert_refuses(
        Integer,
        "not a whole number",
        &["", "1.5", "1,5", "12 34", "ten", "0x10", "--1"],
    );
    assert_refuses(Integer, "ambiguous", &["1.200"]);
    assert_refuses(Integer, "the range of an integer", &["2147483648"]);

    assert_reads(
        Number,
        "1234.5",
        &["1234.5", "1234,5", "1,234.50", "1.234,5", "1 234,500", "1.2345E3"],
    );
    assert_reads(Number, "0.125", &[".125", "0,125", "125e-3"]);
    assert_reads(Number, "3.142", &["3.142"]);
    assert_refuses(Number, "is ambiguous; write 1234 or 1.234", &["1,234"]);
    assert_refuses(Number, "not a number", &["", "nan", "inf", "1,2,3", "$5", "5%", "1e"]);
    assert_refuses(Number, "range", &["1e999", "1e-999"]);
    assert_refuses(Number, "store it as text", &["12345678901234567891"]);
}

#[test]
fn booleans_and_durations_as_people_type_them() {
    assert_reads(InputType::Boolean, "true", &["TRUE", "Yes ", "y", "on", "1"]);
    assert_reads(InputType::Boolean, "false", &["False", "no", "OFF", "0"]);
    assert_refuses(InputType::Boolean, "neither yes nor no", &["", "maybe", "2"]);
    let lengths = ["90 min", "1 h 30 min", "1h30m", "1.5 hours", "1:30:00", "PT1H30M", "5400"];
    assert_reads(InputType::Duration, "1601-01-01T01:30:00Z", &lengths);
    assert_refuses(
        InputType::Duration,
        "length of time",
        &["1:30", "-5", "1 month", "99999999999999"],
    );
}

#[test]
fn names_are_taken_in_any_spelling_or_get_a_suggestion() {
    for name in ["last_author", "Last Author", "lastAuthor", "last-modified-by"] {
        assert_eq!(Field::standard(name).unwrap(), StandardProperty::LastAuthor.into());
    }
    let refusal = |name| Field::standard(name).unwrap_err().to_string();
    assert_eq!(refusal("titel"), "\"titel\" is not a standard property; did you mean title?");
    assert_eq!(refusal("Client"), "\"Client\" is not a standard property");
    assert!(Field::cover("phone").unwrap_err().to_string().ends_with("mean company_phone?"));
}

#[test]
fn a_standard_property_reads_text_as_its_own_type() {
    let parse = |name, text| Field::standard(name).unwrap().parse_value(text).ok();
    assert_eq!(parse("title", " 12 "), Some(Value::Lpwstr(" 12 ".into())));
    assert_eq!(parse("revision", " 12 "), Some(Value::Lpwstr("12".into())));
    assert_eq!(parse("application_version", "16.0"), Some(Value::I4(0x10_0000)));
    for (name, text) in
        [("revision", "1a"), ("page_count", "-1"), ("thumbnail", "x"), ("created", "")]
    {
        assert_eq!(parse(name, text), None);
    }
}

#[test]
fn the_last_day_of_9999_is_a_date() {
    let value = office_files::properties::InputType::Date.parse("9999-12-31").unwrap();
    assert_eq!(value.as_file_time().unwrap().to_string(), "9999-12-31T00:00:00Z");
}
