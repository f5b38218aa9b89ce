use oshared_envelope::*;
use proptest::{collection::vec, prelude::*};

const TEXT: &str = "[abЖ😀]{0,5}";

fn value() -> impl Strategy<Value = PropertyValue> {
    let ansi = || vec(any::<u8>(), 0..5).prop_map(AnsiString::from);
    let binary = || vec(any::<u8>(), 0..5).prop_map(|data| Binary { data });
    prop_oneof![
        any::<u32>().prop_map(PropertyValue::Long),
        any::<u32>().prop_map(PropertyValue::Null),
        any::<u16>().prop_map(PropertyValue::Boolean),
        any::<u64>().prop_map(|ticks| PropertyValue::Time(FileTime(ticks))),
        any::<u32>().prop_map(PropertyValue::Error),
        ansi().prop_map(PropertyValue::String8),
        TEXT.prop_map(|text| PropertyValue::Unicode(text.into())),
        binary().prop_map(PropertyValue::Binary),
        vec(ansi(), 0..3).prop_map(PropertyValue::MultiString8),
        vec(binary(), 0..3).prop_map(PropertyValue::MultiBinary),
    ]
}

fn envelope() -> impl Strategy<Value = Envelope> {
    let property = (any::<u16>(), value()).prop_map(|(id, value)| RecipientProperty { id, value });
    let recipient = vec(property, 0..6).prop_map(|properties| Recipient { ignored: 9, properties });
    let file = (TEXT, vec(any::<u8>(), 0..9)).prop_map(|(name, data)| Attachment::new(&name, data));
    (any::<bool>(), TEXT, vec(recipient, 0..3), vec(file, 0..3)).prop_map(
        |(unicode, subject, recipients, files)| {
            let mut message = match unicode {
                true => Message::new(&subject),
                false => Message::new_ansi(subject.into_bytes().into()),
            };
            (message.recipients, message.attachments) =
                (Some(recipients.into()), Some(files.into()));
            Envelope::new(message)
        },
    )
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn values_survive(envelope in envelope()) {
        prop_assert_eq!(&Envelope::from_bytes(&envelope.to_bytes().unwrap()).unwrap(), &envelope);
        #[cfg(feature = "serde")]
        prop_assert_eq!(
            serde_json::from_str::<Envelope>(&serde_json::to_string(&envelope).unwrap()).unwrap(),
            envelope
        );
    }

    #[test]
    fn whatever_is_read_is_written_back(envelope in envelope(), at: prop::sample::Index, byte: u8) {
        let mut bytes = envelope.to_bytes().unwrap();
        *at.get_mut(&mut bytes) = byte;
        if let Ok(read) = Envelope::from_bytes(&bytes) {
            prop_assert_eq!(read.to_bytes().unwrap(), bytes);
        }
    }
}
