use crate::{SIZE, example};
use oxocfg_views::{Relation, Restriction, Value, ViewDefinition};
use serde_json::json;

#[test]
fn a_restriction_has_this_shape_and_may_leave_out_reserved_fields() {
    let tag = json!({"property_type": 3, "property_id": 3592});
    let value = json!({"property_id": 3592, "value": {"integer32": 5}});
    let property = json!({"type": "property", "relation": "greater", "tag": tag, "value": value});
    let read: Restriction =
        serde_json::from_value(json!({"type": "not", "condition": property})).unwrap();
    assert_eq!(read, !Restriction::property(SIZE, Relation::GREATER, Value::Integer32(5)));
    let misspelt = json!({"type": "exist", "tag": tag, "reserve1": "00000000"});
    assert!(serde_json::from_value::<Restriction>(misspelt).is_err());
}

#[test]
fn text_is_edited_as_text_and_lengths_follow() {
    let mut json = serde_json::to_value(example()).unwrap();
    assert_eq!(json["descriptor"]["columns"][10]["name"], "Keywords");
    json["descriptor"]["columns"][10]["name"] = "K".into();
    json["strings"]["strings"][1] = "two\nlines".into();
    let view: ViewDefinition = serde_json::from_value(json).unwrap();
    assert!(view.descriptor.to_bytes().unwrap().ends_with(b"\x04\0\0\0K\0\0\0"));
    assert!(view.strings.unwrap().to_bytes().unwrap_err().to_string().contains("line feed"));
}
