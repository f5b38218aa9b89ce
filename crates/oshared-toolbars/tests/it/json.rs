use crate::layouts::{excel_stream, word_commands};
use oshared_toolbars::{ControlFlags, ControlType, excel, word::Commands};
use serde_json::{from_value, json, to_value};

#[test]
fn flags_and_listed_values_go_by_name() {
    let flags = ControlFlags::from_bits_retain(0xA1);
    assert_eq!(to_value(flags).unwrap(), json!(["hidden", "0xa0"]));
    assert_eq!(from_value::<ControlFlags>(json!(["HIDDEN", "0xa0"])).unwrap(), flags);
    assert_eq!(to_value([ControlType::POPUP, ControlType(5)]).unwrap(), json!(["popup", 5]));
    let error = from_value::<ControlFlags>(json!(["hiden"])).unwrap_err().to_string();
    assert!(error.starts_with("unknown name \"hiden\", expected one of hidden, begin_group"));
    assert!(from_value::<ControlFlags>(json!(["0x100"])).is_err());
}

#[test]
fn lengths_counts_and_flags_follow_an_edit() {
    let mut value = to_value(excel::Toolbars::from_bytes(&excel_stream()).unwrap()).unwrap();
    let controls = value["toolbars"][0]["controls"].as_array_mut().unwrap();
    controls.pop();
    controls[0]["data"]["general"]["caption"] = json!("Поехали");
    controls[0]["data"]["general"]["extra"] = json!(null);
    let bytes = from_value::<excel::Toolbars>(value).unwrap().to_bytes().unwrap();
    assert_eq!(bytes[16], 1);
    assert!(bytes.ends_with(&[vec![1, 7], test_support::utf16("Поехали"), vec![0x80]].concat()));
}

#[test]
fn sound_and_damaged_commands_survive_json() {
    for length in [word_commands().len(), 0x90, 0x20] {
        let bytes = &word_commands()[..length];
        let value = to_value(Commands::from_bytes_with(bytes, 0x1000).unwrap()).unwrap();
        assert_eq!(from_value::<Commands>(value).unwrap().to_bytes_with(0x1000).unwrap(), bytes);
    }
}
