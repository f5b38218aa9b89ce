use oshared_envelope::*;

fn edited(edit: fn(&mut Message)) -> Envelope {
    let mut envelope = Envelope::default();
    edit(envelope.message_mut().unwrap());
    envelope
}

#[test]
fn each_rule_has_its_code() {
    let breaks = |code: &str, edit| {
        let read = Envelope::from_bytes(&edited(edit).to_bytes().unwrap()).unwrap();
        assert_eq!(test_support::codes(&read.check()), [code]);
    };
    breaks("envelope.version", |m| {
        *m = Message::new_ansi(AnsiString::default());
        m.version = 7;
    });
    breaks("envelope.time-range", |m| m.reply_time = Minutes(-1));
    breaks("envelope.time-range", |m| m.expiry_time = Minutes(0x5AE9_80E1));
    breaks("envelope.value-range", |m| m.importance = Importance(3));
    breaks("envelope.value-range", |m| m.security = SecurityFlags::from_bits_retain(4));
    breaks("envelope.list-version", |m| m.recipients.as_mut().unwrap().version = 2);
    breaks("envelope.damaged", |m| m.intro_text = None);
    breaks("envelope.trailing-bytes", |m| m.trailing.push(0));
    breaks("envelope.duplicate-property", |m| {
        let mut recipient = Recipient::new(RecipientKind::TO, "a", "b");
        recipient.properties[1].id = RecipientProperty::EMAIL_ADDRESS;
        m.recipients = Some(vec![recipient].into());
    });
}

#[test]
fn what_would_read_back_differently_is_not_written() {
    let refused = |cause: &str, edit| {
        assert_eq!(
            edited(edit).to_bytes().unwrap_err().to_string(),
            format!("MsoEnvelope: {cause}")
        );
    };
    refused("RequestStr must be ANSI text in version 6", |m| m.version = 6);
    refused("Attachments needs Recipients before it", |m| m.recipients = None);
    refused("version 6 has no IntroText", |m| {
        *m = Message::new_ansi(AnsiString::default());
        m.intro_text = Some("a".into());
    });
    refused("AttachmentNameSize cannot hold a length of 256", |m| {
        m.attachments = Some(vec![Attachment::new(&"a".repeat(256), Vec::new())].into());
    });
    assert!(Envelope::Other { clsid: Envelope::CLSID, data: Vec::new() }.to_bytes().is_err());
}

#[test]
fn times_convert_to_the_minute() {
    let time = FileTime::from_unix_seconds(59).unwrap();
    assert_eq!(Minutes::from_file_time(time), Some(Minutes(194_074_560)));
    assert_eq!(Minutes::from_file_time(FileTime(u64::MAX)), None);
}
