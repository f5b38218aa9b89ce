//! The serialized form, which `oprobe decode` and `encode` promise for good.

use crate::bytes::*;
use crate::values::samples;
use oleps_props::PropertySetStream;
use serde_json::{from_value, json, to_value};
use test_support::hex;

fn encode(json: serde_json::Value) -> Vec<u8> {
    from_value::<PropertySetStream>(json).unwrap().to_bytes().unwrap()
}

fn titled(title: &[u8]) -> Vec<u8> {
    stream(SUMMARY, &[page(1252), (2, lpstr(title)), (14, i4(3))])
}

#[test]
fn the_form_is_stable() {
    let expected = json!({
        "stream_version": 0,
        "system_identifier": {"major_version": 6, "minor_version": 0, "os_type": 2},
        "clsid": "00000000-0000-0000-0000-000000000000",
        "sets": [{
            "fmtid": "f29f85e0-4ff9-1068-ab91-08002b27b3d9",
            "properties": [
                {"id": 1, "value": {"i2": 1252}, "layout": {"offset": 32, "length": 6}},
                {"id": 2, "value": {"lpstr": "é"}, "stored": "1e00000003000000e90000",
                    "layout": {"offset": 40, "length": 11}},
                {"id": 14, "value": {"i4": 3}, "layout": {"offset": 52, "length": 8}},
            ],
            "layout": {"offset": 48, "size": 60},
        }],
        "layout": {"length": 108},
    });
    assert_eq!(to_value(read(&titled(b"\xe9\0\0"))).unwrap(), expected);
    assert_eq!(encode(expected), titled(b"\xe9\0\0"));
}

#[test]
fn every_type_survives() {
    let odd = ["05000000 010000000000f87f", "04000000 0000807f", "99000000 01020304", "1e000000"];
    let values = samples().into_iter().map(|sample| sample.0).chain(odd).map(hex);
    let bytes = stream(PRIVATE, &(2..).zip(values).collect::<Vec<_>>());
    let text = serde_json::to_string(&read(&bytes)).unwrap();
    assert_eq!(
        serde_json::from_str::<PropertySetStream>(&text).unwrap().to_bytes().unwrap(),
        bytes
    );
}

#[test]
fn edited_text_wins_over_the_stored_bytes_and_the_layout() {
    let mut json = to_value(read(&titled(b"a\0\0"))).unwrap();
    json["sets"][0]["properties"][1]["value"]["lpstr"] = "much longer".into();
    assert_eq!(encode(json), titled(b"much longer\0"));
}

#[test]
fn values_alone_are_enough_and_a_mistyped_key_is_refused() {
    let set = |key: &str| {
        let properties = json!([{"id": 1, "value": {"i2": 1252}}]);
        json!({"sets": [{"fmtid": SUMMARY, key: properties}]})
    };
    assert_eq!(encode(set("properties")), stream(SUMMARY, &[page(1252)]));
    assert!(from_value::<PropertySetStream>(set("propertys")).is_err());
}
