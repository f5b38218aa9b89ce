use oshared_smarttags::*;

const URI: &str = "urn:schemas-microsoft-com:office:smarttags";

/// Figures 36 to 40, from their field values.
pub fn example() -> SmartTags {
    let store = PropertyBagStore {
        types: vec![FactoidType::new(1, URI, "stockticker"), FactoidType::new(2, URI, "date")],
        reserved: 0x089A_7948,
        strings: ["10", "2003", "21", "Day", "ls", "Month", "trans", "Year"].map(Into::into).into(),
        ..PropertyBagStore::default()
    };
    let properties = [(4, 6), (5, 0), (3, 2), (7, 1)]
        .map(|(key_index, value_index)| Property { key_index, value_index });
    let date = PropertyBag { type_id: 2, reserved: 0, properties: properties.into() };
    SmartTags::new(store, vec![date, PropertyBag { type_id: 1, ..PropertyBag::default() }])
}

#[test]
fn values_sit_at_the_printed_offsets() {
    let bytes = example().to_bytes().unwrap();
    assert_eq!(bytes.len(), 0xBA + 0x2C);
    for (offset, value) in [
        (0x142A, &b"\x02\0\0\0\x3F\0\0\0\x01\0\0\0\x2A\x80urn:"[..]),
        (0x1462, b"\x0B\x80stockticker\0\x80"),
        (0x1471, b"\x38\0\0\0\x02\0\0\0"),
        (0x14A5, b"\x04\x80date"),
        (0x14AD, b"\x0C\0\0\x01\x48\x79\x9A\x08\x08\0\0\0"),
        (0x14DE, b"\x04\x80Year"),
        (0x14E4, b"\x02\0\x04\0\0\0\x04\0\0\0\x06\0\0\0"),
        (0x150A, b"\x01\0\0\0\0\0"),
    ] {
        assert_eq!(&bytes[offset - 0x142A..][..value.len()], value, "{offset:#x}");
    }
    assert_eq!(PropertyBagStore::from_prefix(&bytes).unwrap(), (example().store, 0xBA));
    assert_eq!(PropertyBag::from_prefix(&bytes[0xBA..]).unwrap().1, 0x26);
    assert_eq!(SmartTags::from_bytes(&bytes).unwrap().check(), []);
}

#[test]
fn properties_resolve_to_their_strings() {
    let text = |string: Option<&PbString>| string.unwrap().text(CodePage::WINDOWS_1252);
    let describe = |tag: SmartTag| {
        let pairs =
            tag.properties.iter().map(|&(key, value)| format!(" {}={}", text(key), text(value)));
        text(tag.factoid_type.map(|kind| &kind.tag)) + &pairs.collect::<String>()
    };
    let tags: Vec<_> = example().resolve().map(describe).collect();
    assert_eq!(tags, ["date ls=trans Month=10 Day=21 Year=2003", "stockticker"]);
}

#[test]
#[ignore = "needs the corpus"]
fn equals_the_independently_rebuilt_bytes() {
    let bytes = test_support::read(test_support::corpus("spec-examples/oshared-smarttags.bin"));
    assert_eq!(example().to_bytes().unwrap(), bytes);
}
