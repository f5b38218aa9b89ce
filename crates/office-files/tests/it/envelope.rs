//! The envelope in hosts whose records are laid out here.

use office_files::envelope::LocatedEnvelope;
use office_files::envelope::oshared_envelope::{Envelope, Message};
use office_files::{Found, OfficeFile};
use sample_files::Compound;
use sample_files::records::{atom, container};

fn find(file: &Compound) -> Found<LocatedEnvelope> {
    OfficeFile::from_bytes(file.to_bytes()).unwrap().envelope()
}

#[test]
fn each_host_has_its_own_place() {
    let envelope = Envelope::new(Message::new("Minutes"));
    let bytes = envelope.to_bytes().unwrap();
    let records = [atom(0x1784, 0, &[3, 0, 0, 0]), atom(0x1785, 0, &bytes)].concat();
    let tag =
        [atom(0x0FBA, 0, &test_support::utf16("___PPT9")), atom(0x138B, 0, &records)].concat();
    let info = container(0x07D0, 0, &container(0x1388, 0, &container(0x138A, 0, &tag)));
    for (file, stream) in [
        (Compound::word(&[(97, &bytes)]), "/1Table"),
        (Compound::excel(&[], &[]).stream("/MailEnvelope", &bytes[..]), "/MailEnvelope"),
        (Compound::powerpoint(&info, &[]), "/PowerPoint Document"),
    ] {
        let found = find(&file).items.remove(0);
        assert_eq!((found.place.as_str(), &found.value, &found.bytes), (stream, &envelope, &bytes));
    }
    assert_eq!(find(&Compound::word(&[])), Found::default());
}

#[test]
fn damage_is_a_problem() {
    let bytes = Envelope::default().to_bytes().unwrap();
    for (length, items, code) in
        [(20, 0, "envelope.unreadable"), (bytes.len() - 1, 1, "envelope.damaged")]
    {
        let found = find(&Compound::word(&[(97, &bytes[..length])]));
        assert_eq!((found.items.len(), found.problems[0].code), (items, code));
    }
}
