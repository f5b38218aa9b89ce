use oshared_hyperlinks::*;
use proptest::{collection::vec, option, prelude::*};

const TEXT: &str = "[a-c:.\\\\éЖ😀]{0,12}";

fn moniker() -> impl Strategy<Value = Moniker> {
    let leaf = prop_oneof![
        (TEXT, option::of(any::<u32>())).prop_map(|(url, flags)| {
            let serial = flags.map(UriCreateFlags::from_bits_retain).map(UrlSerial::new);
            Moniker::Url(UrlMoniker { serial, ..UrlMoniker::new(&url) })
        }),
        TEXT.prop_map(|path| Moniker::file(&path)),
        (TEXT, TEXT).prop_map(|(a, b)| Moniker::Item(ItemMoniker::new(&a, &b))),
        any::<u32>().prop_map(|count| Moniker::Anti(AntiMoniker { count })),
    ];
    leaf.prop_recursive(3, 8, 3, |inner| {
        vec(inner, 0..4).prop_map(|monikers| Moniker::Composite(CompositeMoniker { monikers }))
    })
}

fn link() -> impl Strategy<Value = Hyperlink> {
    let text = || option::of(TEXT.prop_map(HyperlinkString::from));
    (moniker(), text(), text(), text(), any::<(Option<u128>, Option<u64>)>()).prop_map(
        |(moniker, display, frame, location, (guid, time))| {
            let mut link = Hyperlink::new(moniker);
            (link.display_name, link.frame_name, link.location) = (display, frame, location);
            (link.guid, link.creation_time) = (guid.map(Guid::from_u128), time.map(FileTime));
            link
        },
    )
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 512, ..test_support::seeded() })]

    #[test]
    fn values_survive(link in link()) {
        prop_assert_eq!(Hyperlink::from_bytes(&link.to_bytes().unwrap()).unwrap(), link);
    }

    #[test]
    fn damaged_bytes_survive(link in link(), at: prop::sample::Index, byte: u8, cut: bool) {
        let mut bytes = link.to_bytes().unwrap();
        let at = 8 + at.index(bytes.len() - 8);
        if cut { bytes.truncate(at) } else { bytes[at - 4] = byte }
        let read = Hyperlink::from_bytes(&bytes).unwrap();
        prop_assert_eq!(&read.to_bytes().unwrap(), &bytes);
        prop_assert!(!cut || !read.check().is_empty());
        #[cfg(feature = "serde")]
        prop_assert_eq!(
            serde_json::from_str::<Hyperlink>(&serde_json::to_string(&read).unwrap()).unwrap(),
            read
        );
    }
}
