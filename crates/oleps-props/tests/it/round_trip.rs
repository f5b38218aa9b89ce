use crate::bytes::*;
use crate::values::samples;
use oleps_props::{CodePage, PropertySet, PropertySetStream, Value};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::collections::BTreeMap;
use test_support::hex;

fn values() -> impl Strategy<Value = Value> {
    let fixed: Vec<Value> = samples().into_iter().map(|sample| sample.1).collect();
    prop_oneof![
        select(fixed),
        "[^\0]{0,12}".prop_map(Value::Lpstr),
        "[^\0]{0,12}".prop_map(Value::Lpwstr),
        any::<Vec<u8>>().prop_map(Value::Blob),
    ]
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn edits_agree_with_a_plain_map(
        page in select(&[1252, 1251, 932, 1200, 65001, 10029, 1361][..]),
        edits in prop::collection::vec(("[a-cж中]{1,2}", prop::option::weighted(0.8, values())), 0..24),
    ) {
        let mut stream = PropertySetStream::new();
        stream.insert_set(PropertySet::new(PRIVATE, CodePage(page))).unwrap();
        let mut model = BTreeMap::new();
        for (name, value) in edits {
            let set = &mut stream.sets_mut()[0];
            if let Some(value) = value {
                set.set_named(&name, value.clone()).unwrap();
                model.insert(name, value);
            } else {
                prop_assert_eq!(set.remove_named(&name).unwrap(), model.remove(&name).is_some());
            }
            stream = read(&stream.to_bytes().unwrap());
        }
        let entries = stream.sets()[0].entries().map(|e| (e.name.unwrap().to_owned(), e.value.clone()));
        prop_assert_eq!(entries.collect::<BTreeMap<_, _>>(), model);
    }

    #[test]
    fn whatever_is_read_from_damaged_bytes_is_written_back(
        flips in prop::collection::vec(any::<(Index, u8)>(), 0..12),
        cut in prop::option::of(any::<Index>()),
    ) {
        let values = (2..).zip(samples().into_iter().map(|sample| hex(sample.0)));
        let properties: Vec<_> = [names(&[(2, b"A\0")]), page(932)].into_iter().chain(values).collect();
        let mut bytes = custom(&properties);
        for (at, byte) in flips {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        if let Ok(stream) = PropertySetStream::from_bytes(&bytes) {
            prop_assert!(stream.problems().is_empty() || !stream.check().is_empty());
            prop_assert_eq!(stream.to_bytes().unwrap(), bytes);
        }
    }
}
