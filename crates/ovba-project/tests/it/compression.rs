use oshared_primitives::limits::VBA_EXPANSION;
use ovba_project::{ErrorKind, compress, decompress};
use proptest::prelude::*;
use test_support::hex;

/// A container of `chunks` times 4096 letters, in six bytes each.
pub fn bomb(chunks: usize) -> Vec<u8> {
    [vec![1], hex("03b0 02 61 fc0f").repeat(chunks)].concat()
}

#[test]
fn containers_laid_out_by_hand() {
    for (container, text) in [
        ("01", "".to_owned()),
        ("01 0ab0 00 6162636465666768 00 69", "abcdefghi".into()),
        ("01 03b0 02 61 4500", "a".repeat(73)),
        ("01 06b0 08 616263 0420 64", "abcabcabcad".into()),
        // After 16 bytes a distance still has 4 bits; after 17, it has 5.
        ("01 06b0 0a 78 0b00 79 00f0", format!("{}yxxx", "x".repeat(15))),
        ("01 06b0 0a 78 0c00 79 0080", format!("{}yxxx", "x".repeat(16))),
    ] {
        assert_eq!(decompress(&hex(container)).unwrap(), text.as_bytes(), "{container}");
    }
    assert_eq!(compress(&[b'a'; 73]), hex("01 03b0 02 61 4500"));
    assert_eq!(compress(b"abcabcabcad"), hex("01 06b0 08 616263 0420 64"));
}

#[test]
fn damage_is_named() {
    for (container, cause) in [
        ("", "ends early"),
        ("02", "starts with 0x02"),
        ("01 03", "ends early"),
        ("01 0000 00", "not a chunk header"),
        ("01 09b0 00 61", "length says 10 bytes, 2 remain"),
        ("01 02b0 02 61 45", "inside a copy token"),
        ("01 03b0 02 61 0010", "before the start"),
        ("01 01b0 00 61 02b0 01 0000", "before the start"),
        ("01 03b0 02 61 fd0f", "more than 4096"),
        ("01 0030 61 01b0 00 61", "not 4096"),
    ] {
        let error = decompress(&hex(container)).unwrap_err().to_string();
        assert!(error.contains(cause), "{container}: {error}");
    }
}

#[test]
fn expansion_stops_at_the_limit() {
    let chunks = VBA_EXPANSION.max / 4096;
    assert_eq!(decompress(&bomb(chunks)).unwrap().len(), VBA_EXPANSION.max);
    assert_eq!(decompress(&bomb(chunks + 1)).unwrap_err().kind, ErrorKind::Limit(VBA_EXPANSION));
}

#[test]
fn data_that_does_not_compress_comes_back_unpadded() {
    let mut state = 1u32;
    let random: Vec<u8> = std::iter::repeat_with(|| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state.to_be_bytes()[0]
    })
    .take(8192)
    .collect();
    assert_eq!(compress(&random)[..3], [0x01, 0xFF, 0x3F]);
    for data in [&random[..], &random[..4095], &random[..8000]] {
        assert_eq!(decompress(&compress(data)).unwrap(), data);
    }
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn round_trip(runs in prop::collection::vec(("[a-d]{1,20}", 1..40usize), 0..40)) {
        let data: String = runs.iter().map(|(word, times)| word.repeat(*times)).collect();
        prop_assert_eq!(decompress(&compress(data.as_bytes())).unwrap(), data.as_bytes());
    }
}
