use oshared_envelope::*;
use test_support::hex;

const PAGE: CodePage = CodePage(1251);
const CLSID: &str = "1af00600 0000 0000 c000 000000000046";
const EMPTY_LIST: &str = "2301cadc 01000000 00000000";

/// A header whose six strings are the letters R, N, S, A, C and Ж, each stored by `text`.
fn header(version: u8, text: impl Fn(&str, &str) -> String) -> String {
    let [request, name, stamp, account, categories] =
        ["52", "4e", "53", "41", "43"].map(|letter| text(letter, &format!("{letter}00")));
    let subject = text("c6", "1604");
    format!(
        "{CLSID} {version:02x}000000 a0050000 01000000 e080e95a {request} 02000000 abcd {name}
         {stamp} {account} 01000000 02000000 01000000 02000000 00000000 01000000 {categories}
         03000000 02000000 {subject} 0300 593b4e"
    )
}

fn unicode_header() -> String {
    header(8, |_, unicode| format!("0100 {unicode}"))
}

fn read(layout: &str) -> Envelope {
    let envelope = Envelope::from_bytes(&hex(layout)).unwrap();
    assert_eq!(envelope.to_bytes().unwrap(), hex(layout));
    envelope
}

fn assert_header(envelope: &Envelope) {
    let m = envelope.message().unwrap();
    let texts =
        [&m.request, &m.sent_representing_name, &m.account_stamp, &m.account_name, &m.categories];
    assert_eq!(texts.map(|text| text.text(PAGE)), ["R", "N", "S", "A", "C"]);
    assert_eq!([m.subject.text(PAGE), m.voting_options.text(PAGE)], ["Ж", "Y;N"]);
    assert_eq!(m.last_sent_time.to_file_time().unwrap().to_string(), "1601-01-02T00:00:00Z");
    assert_eq!(m.reply_time.to_file_time(), None);
    assert_eq!((m.expiry_time, m.deferred_delivery_time), (Minutes(1), Minutes(2)));
    assert_eq!(m.sent_representing_entry_id, [0xAB, 0xCD]);
    let switches = [m.delete_after_submit, m.delivery_report_requested, m.read_receipt_requested];
    assert_eq!((switches, m.security), ([1, 0, 1], SecurityFlags::ENCRYPTED));
    let names = [m.flag_status.name(), m.sensitivity.name(), m.importance.name()];
    assert_eq!(names.map(Option::unwrap), ["flagged", "confidential", "high"]);
    assert_eq!(envelope.check(), []);
}

#[test]
fn version_6_is_ansi_with_two_lists_and_no_introduction() {
    let envelope = read(&format!(
        "{} {EMPTY_LIST} 2301cadc 01000000 01000000 03000000 00000000
         0300150c 02000010 1e000130 0200 c600 1e000330 0300 614062 00000000",
        header(6, |ansi, _| format!("0100 {ansi}"))
    ));
    assert_header(&envelope);
    let message = envelope.message().unwrap();
    assert_eq!((&message.contact_link_recipients, &message.intro_text), (&None, &None));
    let cc = &message.recipients.as_ref().unwrap().items[0];
    assert_eq!(cc.kind(), Some(RecipientKind::CC));
    assert_eq!([cc.name(PAGE).unwrap(), cc.address(PAGE).unwrap()], ["Ж", "a@b"]);
}

#[test]
fn version_8_with_every_property_type() {
    let envelope = read(&format!(
        "{} {EMPTY_LIST} 2301cadc 01000000 01000000 0a000000 efbeadde
         03000100 07000000  01000200 00000000  0b000300 0100  40000400 deb19d01 00803ed5
         0a000500 0f010480  1e000600 0100 61  1f000700 0400 16040000  02010800 0200 0102
         1e100900 02000000 0100 61 0000  02110a00 01000000 0100 ff
         {EMPTY_LIST} 01000000 01000000 02 6100 1604 03000000 00000000 010203 04000000 48006900",
        unicode_header()
    ));
    assert_header(&envelope);
    let message = envelope.message().unwrap();
    let contact = &message.contact_link_recipients.as_ref().unwrap().items[0];
    let values: Vec<_> = (1..=10).map(|id| contact.get(id).unwrap().clone()).collect();
    let expected = [
        PropertyValue::Long(7),
        PropertyValue::Null(0),
        PropertyValue::Boolean(1),
        PropertyValue::Time(FileTime::from_unix_seconds(0).unwrap()),
        PropertyValue::Error(0x8004_010F),
        PropertyValue::String8(b"a".to_vec().into()),
        PropertyValue::Unicode("Ж\0".into()),
        PropertyValue::Binary(Binary { data: vec![1, 2] }),
        PropertyValue::MultiString8(vec![b"a".to_vec().into(), AnsiString::default()]),
        PropertyValue::MultiBinary(vec![Binary { data: vec![255] }]),
    ];
    assert_eq!(values, expected);
    assert_eq!(message.attachments, Some(vec![Attachment::new("aЖ", vec![1, 2, 3])].into()));
    assert_eq!(message.intro_text, Some("Hi".into()));
}

#[test]
fn another_class_is_kept_as_bytes() {
    let envelope = read("01000000 0000 0000 0000 000000000000 abcd");
    let clsid = Guid::from_u128(1 << 96);
    assert_eq!(envelope, Envelope::Other { clsid, data: vec![0xAB, 0xCD] });
    assert_eq!(envelope.check(), []);
}

#[test]
fn a_damaged_list_leaves_the_header_and_names_the_cause() {
    let one_property = "2301cadc 01000000 01000000 01000000 00000000";
    let lists = EMPTY_LIST.repeat(3);
    for (rest, message) in [
        ("2401cadc".into(), "ReplyRecipients at offset 0x63: RecipientCollTag is 0xdcca0124"),
        (format!("{one_property} 05000100"), "property type 0x0005 has no known size"),
        (format!("{one_property} 1f000100 0100 61"), "a PT_UNICODE has the odd size 1"),
        (format!("{lists} 01000000 01000000 00 00000000 01000000"), "length says 4294967296 bytes"),
        (format!("{lists} 00000000 01000000 61"), "IntroTextSize is 1, which is odd"),
    ] {
        let envelope = read(&format!("{} {rest}", unicode_header()));
        assert_eq!(envelope.message().unwrap().subject, "Ж".into());
        let problem = envelope.problems()[0].to_string();
        assert!(problem.contains(message), "{problem}");
    }
}

#[test]
fn a_damaged_header_is_an_error() {
    let cut = hex(&format!("{CLSID} 08000000 00000000 00000000 00000000 0500 6100"));
    let error = Envelope::from_bytes(&cut).unwrap_err();
    assert_eq!(error.to_string(), "MsoEnvelope at offset 0x22: length says 10 bytes, 2 remain");
    assert_eq!(Envelope::from_bytes(&[1]).unwrap_err().kind, ErrorKind::Truncated);
}

#[cfg(feature = "serde")]
#[test]
fn lengths_follow_an_edit_in_json() {
    let rest = format!("{} 00000000 00000000", EMPTY_LIST.repeat(3));
    let layout = format!("{} {rest}", unicode_header());
    let mut value = serde_json::to_value(read(&layout)).unwrap();
    value["message"]["subject"]["unicode"] = "ab".into();
    let edited = serde_json::from_value::<Envelope>(value).unwrap();
    assert_eq!(edited.to_bytes().unwrap(), hex(&layout.replace("0100 1604", "0200 61006200")));
}
