use oshared_smarttags::SmartTags;
use proptest::{collection::vec, prelude::*};

const TEXT: &str = "[abЖ😀]{0,3}";

fn tags() -> impl Strategy<Value = SmartTags> {
    vec((TEXT, TEXT, vec((TEXT, TEXT), 0..4)), 0..5).prop_map(|tags| {
        let borrowed = tags.iter().map(|(uri, tag, pairs)| {
            (uri.as_str(), tag.as_str(), pairs.iter().map(|(k, v)| (k.as_str(), v.as_str())))
        });
        SmartTags::from_tags(borrowed).unwrap()
    })
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn values_survive(tags in tags()) {
        prop_assert_eq!(tags.check(), []);
        prop_assert_eq!(SmartTags::from_bytes(&tags.to_bytes().unwrap()).unwrap(), tags);
    }

    #[test]
    fn whatever_is_read_is_written_back(tags in tags(), at: prop::sample::Index, byte: u8) {
        let mut bytes = tags.to_bytes().unwrap();
        *at.get_mut(&mut bytes) = byte;
        if let Ok(read) = SmartTags::from_bytes(&bytes) {
            prop_assert_eq!(read.to_bytes().unwrap(), bytes);
        }
    }
}
