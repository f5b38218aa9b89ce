use oshared_common::HashVariant::{Specification, Swapped, Windows};
use oshared_common::{crc32, hyperlink_hash, hyperlink_hash_utf16, string_hash, string_hash_utf16};
use proptest::prelude::*;

#[test]
fn hashes_match_stored_values() {
    // The target, the location, what Office for Windows stores, and what the text gives.
    for (target, location, stored, literal) in [
        ("", "", 0, 0),
        ("GR", "", 0x0072_0067, 0x0072_0067),
        ("", "OnLevel3", 0x005D_0019, 0x005D_0019),
        ("mms", "", 0x006D_006D, 0x006D_001E),
        ("", "Sheet2!A1", 0x005E_0043, 0x005E_0072),
        ("", "Цена_указана_за_номер_в_USD", 0x0466_007D, 0x0466_0019),
        ("", "SkipLevelVerificationStart", 0x0067_0069, 0x0067_0069),
        (r"C:\MicrosoftOfficeOrgChart.vsd", "", 0x003C_0014, 0x003C_0014),
        ("", "_Verification_Steps", 0x0041_004A, 0x0041_0039),
        ("", "_Skip-level_Verification", 0x006B_0028, 0x006B_0028),
    ] {
        assert_eq!(hyperlink_hash(target, location, Windows), stored, "{target}#{location}");
        assert_eq!(hyperlink_hash(target, location, Specification), literal, "{target}#{location}");
    }
    assert_eq!(hyperlink_hash("GR", "OnLevel3", Windows), 0x0072_0067 ^ 0x005D_0019);
}

#[test]
fn the_three_variants_differ_on_odd_lengths() {
    for (text, expected) in [
        ("_Verification_Steps", [0x0041_004A, 0x0041_0039, 0x0039_0041]),
        ("http://www.blackbox-solutions.com/support", [0x0005_0050, 0x0005_0024, 0x0024_0005]),
        ("Варианты_международного_авиа_перелета", [0x046C_0075, 0x046C_0445, 0x0445_046C]),
        ("../../sheetjs/Documents/Test.xlsx", [0x0059_000C, 0x0059_0074, 0x0074_0059]),
        ("http://www.rgu.ac.uk/policies", [0x0012_004F, 0x0012_003C, 0x003C_0012]),
    ] {
        assert_eq!([Windows, Specification, Swapped].map(|v| string_hash(text, v)), expected);
    }
}

#[test]
fn a_hash_stops_at_255_units_or_a_nul() {
    let long = format!("{}bcdefgh", "a".repeat(252));
    assert_eq!(string_hash(&long, Windows), 0x0063_0062);
    assert_eq!(string_hash(&long, Specification), 0x0063_0062 ^ 0x64);
    assert_eq!(string_hash("GR\0junk", Windows), 0x0072_0067);
}

#[test]
fn lower_casing_never_moves_a_unit() {
    assert_eq!(string_hash("İA", Windows), 0x0061_0130);
    assert_eq!(string_hash_utf16(&[0xD800, 0x41], Windows), 0x0061_D800);
    assert_eq!(hyperlink_hash_utf16(&[0x47, 0x52, 0], &[1, 2], Windows), 0x0070_0066);
}

#[test]
fn crc_vectors() {
    assert_eq!(crc32(0, b""), 0);
    assert_eq!(crc32(0, b"123456789"), 0xBD0B_E338);
    assert_eq!(crc32(u32::MAX, b"123456789"), 0xA5FD_3138);
    assert_eq!(crc32(0, &[0xFF; 4]), 0x3C56);
    assert_eq!(crc32(0, &(0..=255).collect::<Vec<u8>>()), 0x3FF2_756B);
    // One byte gives its table entry.
    assert_eq!([1, 2, 0x80, 0xFF].map(|byte| crc32(0, &[byte])), [0xAF, 0x15E, 0x5780, 0x6565]);
    assert_eq!((0..=255).map(|byte| crc32(0, &[byte])).max(), Some(0x7FA2));
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn the_table_agrees_with_long_division(start: u32, first: Vec<u8>, second: Vec<u8>) {
        let by_bits = first.iter().chain(&second).fold(start, |crc, &byte| {
            (0..8).fold(crc ^ (u32::from(byte) << 24), |crc, _| (crc << 1) ^ ((crc >> 31) * 0xAF))
        });
        prop_assert_eq!(crc32(crc32(start, &first), &second), by_bits);
    }
}
