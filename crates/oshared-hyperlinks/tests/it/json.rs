use crate::{FILE, RESERVED, URL, bytes, read};
use oshared_hyperlinks::Hyperlink;
use serde_json::json;

fn encode(value: serde_json::Value) -> Vec<u8> {
    serde_json::from_value::<Hyperlink>(value).unwrap().to_bytes().unwrap()
}

#[test]
fn lengths_and_flags_follow_an_edit() {
    let link = read(&format!("02000000 03000000 {URL} 08000000 <a:b> 0000"));
    let mut value = serde_json::to_value(link).unwrap();
    value["moniker"]["url"]["url"] = json!("a:bcd");
    value["location"] = json!("Ж");
    let edited = format!("02000000 0b000000 {URL} 0c000000 <a:bcd> 0000 02000000 <Ж> 0000");
    assert_eq!(encode(value), bytes(&edited));
}

#[test]
fn the_server_length_follows_the_path() {
    let file = json!({"parent_steps": 0, "ansi_path": "\\\\é\\f", "version": 0xDEAD});
    let stored = format!(
        "02000000 01000000 {FILE} 0000 06000000 5c5ce95c6600 0300 adde {RESERVED} 00000000"
    );
    assert_eq!(encode(json!({"moniker": {"file": file}})), bytes(&stored));
}

#[test]
fn a_misspelled_key_is_refused() {
    let error = serde_json::from_value::<Hyperlink>(json!({"locaton": "a"})).unwrap_err();
    assert!(error.to_string().contains("unknown field `locaton`"));
}
