use oshared_common::*;
use proptest::prelude::*;
use test_support::codes;

#[test]
fn number_formats_run_from_0_to_0x3b_and_none() {
    let values: Vec<u8> = NumberFormat::ALL.iter().map(|format| format.0).collect();
    assert_eq!(values, (0..=0x3B).chain([0xFF]).collect::<Vec<u8>>());
    assert_eq!(NumberFormat(0x17).name(), Some("msonfcBullet"));
    assert_eq!(NumberFormat(0x3B).ooxml_name(), Some("russianUpper"));
    assert_eq!(NumberFormat(0x28).ooxml_name(), Some("decimal"));
    assert_eq!(NumberFormat::from_ooxml_name("decimal"), Some(NumberFormat(0)));
    assert_eq!(NumberFormat::from_ooxml_name("aiueo"), Some(NumberFormat(0x0C)));
    assert_eq!(NumberFormat::from_ooxml_name("custom"), None);
}

#[test]
fn listed_values_are_read() {
    assert_eq!(ObjectUpdate::from_bytes(&[3, 0, 0, 0]), Ok(ObjectUpdate::ON_CALL));
    assert_eq!(DataViewAspect::from_bytes(&[4, 0, 0, 0]), Ok(DataViewAspect::ICON));
    assert_eq!(WebScreenSize::from_bytes(&[6]).unwrap().pixels(), Some((1152, 900)));
    assert_eq!(WebScreenSize::WEB_TV, WebScreenSize(0));
    assert_eq!(FilePointer::from_bytes(&[0, 2, 0, 0]), Ok(FilePointer { offset: 512 }));
    assert_eq!(FilePointer::from_bytes(&[0, 2]).unwrap_err().kind, ErrorKind::Truncated);
}

#[test]
fn unlisted_values_are_kept_and_reported() {
    assert_eq!(ObjectUpdate(2).to_bytes(), Ok(vec![2, 0, 0, 0]));
    assert_eq!(ObjectUpdate::ALWAYS.check(), []);
    for findings in [
        ObjectUpdate(2).check(),
        DataViewAspect(3).check(),
        NumberFormat(0x3C).check(),
        WebScreenSize(0x0B).check(),
    ] {
        assert_eq!(codes(&findings), ["common.unknown-value"]);
    }
}

#[test]
fn fixed_point_values() {
    assert_eq!(FixedPoint::from_bytes(&[0, 0, 90, 0]).unwrap().to_f64(), 90.0);
    assert_eq!(FixedPoint::from_f64(-1.25), Ok(FixedPoint { integral: -2, fractional: 0xC000 }));
    for outside in [32768.0, -32768.1, f64::NAN, f64::INFINITY] {
        assert!(FixedPoint::from_f64(outside).is_err(), "{outside}");
    }
}

#[test]
fn character_classes() {
    use CharacterClass::*;
    let size = |class: CharacterClass| (0..=u16::MAX).filter(|&unit| class.contains(unit)).count();
    assert_eq!([Digit, HexDigit, Ascii, NonAscii].map(size), [10, 22, 96, 0xFF80]);
    assert!(HexDigit.contains_all("09afAF") && !HexDigit.contains_all("0g"));
    assert!(Ascii.contains_all(" ~\x7F") && NonAscii.contains_all("é😀"));
}

#[cfg(feature = "serde")]
#[test]
fn json_holds_fields() {
    let json = serde_json::to_string(&(FixedPoint::from_f64(1.5).unwrap(), NumberFormat::NONE));
    assert_eq!(json.unwrap(), r#"[{"fractional":32768,"integral":1},255]"#);
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn fixed_point_round_trips(steps: i32) {
        let value = FixedPoint::from_bytes(&steps.to_le_bytes()).unwrap().to_f64();
        prop_assert_eq!(value, f64::from(steps) / 65536.0);
        prop_assert_eq!(FixedPoint::from_f64(value).unwrap().to_bytes().unwrap(), steps.to_le_bytes());
    }
}
