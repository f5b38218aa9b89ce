//! The specifications' examples, rebuilt from their field values.

use crate::bytes::*;
use oleps_props::*;
use test_support::{hex, utf16};

/// The Stock Quote sample, with its type, count, size and last offset put right.
#[test]
fn the_sample_dictionary() {
    let mut set = PropertySet::new(PRIVATE, CodePage(1200));
    set.insert(Property::LOCALE, Value::Ui4(0x409)).unwrap();
    set.set_name("Stock Quote").unwrap();
    assert_eq!(set.name(), Some("Stock Quote"));

    let table =
        "b4000000 04000000 01000000 28000000 00000080 30000000 00000000 38000000 07000000 a0000000";
    let sample = [
        hex(table),
        hex("02000000 b0040000  13000000 09040000  03000000"),
        [hex("00000000 0c000000"), utf16("Stock Quote\0")].concat(),
        [hex("05000000 0b000000"), utf16("High Price\0\0")].concat(),
        [hex("07000000 0e000000"), utf16("Ticker Symbol\0")].concat(),
        lpwstr("MSFT"),
    ];
    let bytes = stream_of(&[(PRIVATE, sample.concat())]);
    let sample = last_set(&bytes);
    assert_eq!((sample.name(), sample.locale()), (set.name(), set.locale()));
    assert_eq!(sample.name_of(5), Some("High Price"));
    assert_eq!((listing(&sample), findings(&bytes)), (vec!["Ticker Symbol=MSFT".into()], vec![]));
}

/// Values of the PropertyBag in MS-OLEPS 3.2.2.1.
#[test]
fn the_property_bag() {
    let array = "10200000 10000000 02000000 03000000 ffffffff 05000000 00000000 \
        03f81417 12874529 25113356 79a29c00";
    let vector = "0c100000 02000000 11000000 a9000000 14000000 a9007699 3b22109c";
    let colour = [word(8), padded(counted(&utf16("Grey\0")))].concat();
    let price = hex("06000000 00501400 00000000");
    let properties = [page(1200), (4, colour), (7, price), (0x27, hex(array)), (0x92, hex(vector))];
    let expected = [
        "4=Grey",
        "7=133.1200",
        "39=3, -8, 20, 23, 18, -121, 69, 41, 37, 17, 51, 86, 121, -94, -100",
        "146=169, -7201218164792360791",
    ];
    assert_eq!(listing(&last_set(&stream(fmtid::PROPERTY_BAG, &properties))), expected);
}

#[test]
fn stream_names_follow_from_fmtids() {
    let bag = "\u{5}Bagaaqy23kudbhchAaq5u2chNd";
    assert_eq!(stream_name(fmtid::PROPERTY_BAG), bag);
    assert_eq!(fmtid_of_stream_name(&bag.to_uppercase()), Some(fmtid::PROPERTY_BAG));
    assert_eq!(stream_name(CUSTOM), "\u{5}DocumentSummaryInformation");
    assert_eq!(fmtid_of_stream_name("\u{5}summaryinformation"), Some(SUMMARY));
    for other in ["\u{5}DigitalSignature", "SummaryInformation", &bag.replace("Nd", "Nz")] {
        assert_eq!(fmtid_of_stream_name(other), None);
    }
}

/// MS-OLEPS 3.2.1.
#[test]
fn the_control_stream() {
    assert_eq!(ControlStream::from_bytes(&[0; 8]), Ok(ControlStream::default()));
    let bytes = hex("0000 0100 02000000 00000000000000000000000000000003");
    let full = ControlStream::from_bytes(&bytes).unwrap();
    assert_eq!((full.application_state, full.clsid), (2, Some(Guid::from_u128(3))));
    assert_eq!((full.to_bytes().unwrap(), full.check().len()), (bytes, 1));
    assert!(ControlStream::from_bytes(&[1; 8]).is_err());
}
