use oxocfg_config::*;
use proptest::prelude::*;
use test_support::{codes, hex};

const SEARCH_FOLDER: &str =
    "01 04 21001000  03 04 78563412  02 10 33221100 5544 7766 8899aabbccddeeff  07 01 aa";

fn read(digits: &str) -> FolderFlags {
    FolderFlags::from_bytes(&hex(digits)).unwrap()
}

#[test]
fn each_sub_property_is_read() {
    let flags = read(&format!("{SEARCH_FOLDER} 05 04 00000c00"));
    assert_eq!(flags.extended_flags().message_count(), Some(MessageCount::Unread));
    assert!(flags.extended_flags().contains(ExtendedFlags::HIDE_POLICY));
    assert_eq!(flags.search_folder_tag(), Some(0x1234_5678));
    assert_eq!(
        flags.search_folder_id().unwrap().to_string(),
        "00112233-4455-6677-8899-aabbccddeeff"
    );
    assert_eq!(flags.to_do_folder_version(), Some(0x000C_0000));
    assert_eq!(flags.check(), []);
    assert_eq!(read(""), FolderFlags::default());
}

#[test]
fn a_write_keeps_the_others_and_their_order() {
    let mut flags = read(SEARCH_FOLDER);
    flags.set(SubProperty::SearchFolderTag(1));
    flags.set(SubProperty::ToDoFolderVersion(2));
    assert_eq!(
        flags.to_bytes().unwrap(),
        hex(&(SEARCH_FOLDER.replace("78563412", "01000000") + "05 04 02000000"))
    );
}

#[test]
fn a_cut_value_keeps_what_is_sound() {
    let flags = read("01 04 02000000  02 10 aabb");
    assert_eq!(flags.extended_flags().message_count(), Some(MessageCount::Total));
    assert_eq!(
        flags.problems()[0].to_string(),
        "PidTagExtendedFolderFlags at offset 0x6: length says 16 bytes, 2 remain"
    );
    assert_eq!(flags.to_bytes().unwrap(), hex("01 04 02000000  02 10 aabb"));
    assert!(FolderFlags::from_bytes(&[1, 4, 0]).is_err());
}

#[test]
fn sizes_are_limited() {
    let error = FolderFlags::from_bytes(&vec![0; (1 << 20) + 1]).unwrap_err();
    assert!(matches!(error.kind, ErrorKind::Limit(_)));
    let mut flags = FolderFlags::default();
    flags.set(SubProperty::Other(RawSubProperty { id: 9, data: vec![0; 256] }));
    assert!(flags.to_bytes().unwrap_err().to_string().contains("Cb cannot hold a length of 256"));
}

#[test]
fn each_breach_is_found() {
    for (digits, code) in [
        ("03 04 00000000 03 04 01000000", "oxocfg.duplicate-sub-property"),
        ("06 00 01", "oxocfg.truncated-sub-property"),
        ("01 04 03000000", "oxocfg.invalid-message-count"),
        ("05 04 00000b00", "oxocfg.to-do-folder-version"),
        ("00 00", "oxocfg.invalid-sub-property"),
        ("02 04 00000000", "oxocfg.sub-property-size"),
    ] {
        assert_eq!(codes(&read(digits).check()), [code]);
    }
}

#[cfg(feature = "serde")]
#[test]
fn the_json_has_fields() {
    let json = serde_json::json!({"sub_properties": [
        {"extended_flags": ["show_unread_count", "hide_policy", "0x100000"]},
        {"search_folder_tag": 0x1234_5678},
        {"search_folder_id": "00112233-4455-6677-8899-aabbccddeeff"},
        {"other": {"id": 7, "data": "aa"}},
    ]});
    assert_eq!(serde_json::to_value(read(SEARCH_FOLDER)).unwrap(), json);
    assert_eq!(
        serde_json::from_value::<FolderFlags>(json).unwrap().to_bytes().unwrap(),
        hex(SEARCH_FOLDER)
    );
    assert!(serde_json::from_str::<FolderFlags>(r#"{"sub_properties": [], "typo": 1}"#).is_err());
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn any_value_is_written_back(
        parts in prop::collection::vec((0..8u8, prop::sample::select(vec![0, 3, 4, 16]), any::<[u8; 16]>()), 1..8),
        tail in prop::collection::vec(any::<u8>(), 0..4),
    ) {
        let sound = parts.iter().flat_map(|(id, size, data)| [&[*id, *size], &data[..usize::from(*size)]].concat());
        let bytes: Vec<u8> = sound.chain(tail).collect();
        let flags = FolderFlags::from_bytes(&bytes).unwrap();
        prop_assert!(flags.sub_properties.len() >= parts.len());
        prop_assert_eq!(flags.to_bytes().unwrap(), bytes);
    }
}
