use crate::{COMMON, example};
use oxocfg_views::{
    CodePage, Column, FileTime, FuzzyLevel, PropertyTag, PropertyType, PropertyValue, Relation,
    Restriction as R, Value, ValueLayout, ViewDefinition, ViewDescriptor, ViewStrings,
};
use proptest::collection::vec;
use proptest::prelude::*;

fn tag() -> impl Strategy<Value = PropertyTag> {
    any::<(u16, u16)>().prop_map(|(id, of)| PropertyTag::new(id, PropertyType(of)))
}

fn value() -> impl Strategy<Value = PropertyValue> {
    let value = prop_oneof![
        any::<i16>().prop_map(Value::Integer16),
        any::<i64>().prop_map(Value::Currency),
        prop::num::f32::NORMAL.prop_map(Value::Floating32),
        prop::num::f64::NORMAL.prop_map(Value::Floating64),
        any::<u64>().prop_map(|ticks| Value::Time(FileTime(ticks))),
        vec(any::<u8>(), 0..9).prop_map(Value::Binary),
        Just(Value::String),
    ];
    (any::<u16>(), value).prop_map(|(id, value)| PropertyValue::new(id, value))
}

fn restriction() -> impl Strategy<Value = R> {
    let leaf = (0..6, tag(), value(), any::<u32>()).prop_map(|(kind, tag, v, n)| match kind {
        0 => R::content(v.tag(), FuzzyLevel::from_bits_retain(n), v.value),
        1 => R::property(v.tag(), Relation(n), v.value),
        2 => R::compare(tag, Relation(n), v.tag()),
        3 => R::any_bits(tag, n),
        4 => R::size(tag, Relation::LESS, n),
        _ => R::exists(tag),
    });
    leaf.prop_recursive(4, 24, 4, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(R::all),
            vec(inner.clone(), 0..4).prop_map(R::any),
            inner.clone().prop_map(|condition| !condition),
            (tag(), inner.clone()).prop_map(|(table, condition)| R::sub_object(table, condition)),
            (vec(value(), 0..3), inner).prop_map(|(values, of)| R::comment(values, of)),
        ]
    })
}

fn column() -> impl Strategy<Value = Column> {
    (0..3, tag(), any::<u32>(), ".{0,8}").prop_map(|(kind, tag, number, name)| match kind {
        0 => Column::new(tag, number),
        1 => Column::numbered(COMMON, number, tag.property_type, 1),
        _ => Column::named(COMMON, &name, tag.property_type, number),
    })
}

/// The same view after a trip through JSON, where that is built in.
fn through_json(view: ViewDefinition) -> ViewDefinition {
    #[cfg(feature = "serde")]
    let view = serde_json::from_str(&serde_json::to_string(&view).unwrap()).unwrap();
    view
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn a_built_descriptor_is_read_back(columns in vec(column(), 0..5), restriction in restriction()) {
        let bare = restriction.to_bytes_with(ValueLayout::Bare).unwrap();
        prop_assert_eq!(R::from_prefix_with(&bare, ValueLayout::Bare), Ok((restriction.clone(), bare.len())));
        let view = ViewDescriptor { restriction: Some(restriction), ..ViewDescriptor::new(columns) };
        prop_assert_eq!(ViewDescriptor::from_bytes(&view.to_bytes().unwrap()), Ok(view));
    }

    #[test]
    fn any_bytes_that_are_read_are_written_back(
        restriction in restriction(),
        value_layout in prop::sample::select(&[ValueLayout::Tagged, ValueLayout::Bare][..]),
        changes in vec(any::<(prop::sample::Index, u8)>(), 0..30),
        text in vec(prop_oneof![Just(b'\n'), Just(0), any::<u8>()], 0..40),
        code_page in prop::sample::select(&[932, 1200, 1252, 65001, 1][..]),
    ) {
        let view = ViewDescriptor { restriction: Some(restriction), value_layout, ..example().descriptor };
        let mut bytes = view.to_bytes().unwrap();
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        let strings = ViewStrings::from_bytes_with(&text, CodePage(code_page)).ok();
        let read = ViewDefinition::new(ViewDescriptor::from_bytes(&bytes).unwrap(), strings);
        let view = through_json(read.clone());
        prop_assert_eq!((view.check(), view.filter()), (read.check(), read.filter()));
        prop_assert_eq!(view.descriptor.to_bytes(), Ok(bytes));
        prop_assert_eq!(view.strings.unwrap().to_bytes(), Ok(text));
    }
}
