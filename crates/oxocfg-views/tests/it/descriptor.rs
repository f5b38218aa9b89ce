use crate::{COMMON, SIZE, SUBJECT, example, with_tail};
use oxocfg_views::{Column, Restriction, ViewDefinition, ViewDescriptor, ViewStrings};
use test_support::{corpus, hex, read, utf16};

#[test]
fn the_example_has_its_fields_where_the_specification_says() {
    let view = example();
    let bytes = view.descriptor.to_bytes().unwrap();
    assert_eq!(bytes.len(), 510);
    assert_eq!(
        bytes[8..0x24],
        hex("08000000 02000000 00000000 0b000000 08000000 00000000 00000000")
    );
    let blank = "0100 0400 07000000 00000000 28000000 000000000000000000000000 00000000 04000000";
    assert_eq!(bytes[0x3C..0x60], hex(blank));
    assert_eq!(bytes[0xA0..0xB8], hex("00000000 03850000 08200600 0000 0000 c000 000000000046"));
    assert_eq!(bytes[0x1E8..], [hex("12000000"), utf16("Keywords\0")].concat());
    assert_eq!(ViewDescriptor::from_bytes(&bytes).unwrap(), view.descriptor);
    assert_eq!(view.check(), []);

    let sort = view.descriptor.sort().unwrap();
    assert_eq!((view.headers()[sort.column].as_str(), sort.descending), ("Received", true));
    let properties = [2, 7, 10].map(|index| view.descriptor.columns[index].property());
    let named = "{00020329-0000-0000-c000-000000000046}/Keywords";
    assert_eq!(properties, ["{00062008-0000-0000-c000-000000000046}/0x8503", "Subject", named]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_examples_and_blobs_are_written_back_byte_for_byte() {
    for (descriptor, strings) in [
        ("spec-examples/oxocfg-view-descriptor.bin", "spec-examples/oxocfg-view-strings.bin"),
        ("outlook/blobs/spec.view.1.bin", "outlook/blobs/spec.view-strings.1.bin"),
        ("outlook/blobs/spec.view.1.bin", "outlook/blobs/spec.view-strings.2.bin"),
    ] {
        let (descriptor, strings) = (read(corpus(descriptor)), read(corpus(strings)));
        let view = ViewDefinition::new(
            ViewDescriptor::from_bytes(&descriptor).unwrap(),
            Some(ViewStrings::from_bytes(&strings).unwrap()),
        );
        assert_eq!(
            (&view.descriptor, view.headers()),
            (&example().descriptor, example().headers())
        );
        assert_eq!(view.descriptor.to_bytes().unwrap(), descriptor);
        assert_eq!(view.strings.unwrap().to_bytes().unwrap(), strings);
    }
}

#[test]
fn groups_follow_the_blank_column_and_a_set_bit_is_ascending() {
    let mut view = ViewDescriptor::new([Column::new(SUBJECT, 1), Column::new(SIZE, 1)]);
    (view.group_count, view.ascending_groups) = (2, 0b01);
    assert!(view.groups().iter().map(|g| (g.column, g.descending)).eq([(1, false), (2, true)]));
    assert_eq!(view.to_bytes().unwrap()[24..36], hex("ffffffff 02000000 01000000"));
    assert_eq!(view.sort(), None);
}

#[test]
fn the_named_flag_and_the_kind_follow_the_fields() {
    let stored = |column| {
        let bytes = ViewDescriptor::new([column]).to_bytes()?;
        ViewDescriptor::from_bytes(&bytes).map(|mut view| view.columns.remove(1))
    };
    let named = Column { name: Some("N".into()), ..Column::new(SIZE, 1) };
    assert!(stored(named.clone()).unwrap_err().to_string().contains("needs a property set"));
    let read = stored(Column { property_set: Some(COMMON), ..named }).unwrap();
    assert_eq!((read.flags.bits(), read.kind), (0x1C00, 1));
    assert_eq!(stored(Column { name: None, ..read }).unwrap().kind, 0);
}

#[test]
fn a_cut_anywhere_after_the_header_keeps_the_columns_before_it() {
    let whole = example().descriptor.to_bytes().unwrap();
    assert!(ViewDescriptor::from_bytes(&whole[..59]).is_err());
    for end in 60..whole.len() {
        let view = ViewDescriptor::from_bytes(&whole[..end]).unwrap();
        assert_eq!(view.columns.len() + view.unread_columns as usize, 11);
        assert_eq!((view.problems().len(), &view.to_bytes().unwrap()[..]), (1, &whole[..end]));
    }
    let mut view = ViewDescriptor::from_bytes(&whole[..500]).unwrap();
    let problem = "ColumnPacket at offset 0x1ec: length says 18 bytes, 8 remain";
    assert_eq!((view.columns.len(), view.problems()[0].to_string().as_str()), (10, problem));
    view.restriction = Some(Restriction::exists(SIZE));
    assert!(view.to_bytes().is_err());
}

#[test]
fn a_huge_column_count_costs_nothing() {
    let mut bytes = with_tail(&[]);
    bytes[20..24].fill(0xFF);
    let view = ViewDescriptor::from_bytes(&bytes).unwrap();
    assert_eq!((view.unread_columns, view.to_bytes().unwrap()), (u32::MAX - 1, bytes));
}
