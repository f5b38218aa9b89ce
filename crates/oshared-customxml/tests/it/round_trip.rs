use oshared_customxml::*;
use proptest::collection::vec;
use proptest::prelude::*;

const TEXT: &str = "([<>&'\" \t\r\nЖ😀]|_x0041_){0,6}";

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn any_list_is_edited_into_any_other(lists in vec(vec(("[abc]", TEXT), 0..6), 2)) {
        let (mut long, mut editors) = (LongProperties::default(), PropertyEditors::default());
        let mut properties = ItemProperties::new_strict(Guid::from_u128(1));
        for list in lists {
            let pairs = || list.iter().cloned();
            long.properties = pairs().map(|(name, value)| LongProperty { name, value }).collect();
            editors.editors =
                pairs().map(|(namespace, location)| PropertyEditor { namespace, location }).collect();
            properties.schema_refs = (list.len() != 1).then(|| pairs().map(|pair| pair.1).collect());
            let read = (
                LongProperties::from_bytes(&long.to_bytes()?)?,
                PropertyEditors::from_bytes(&editors.to_bytes()?)?,
                ItemProperties::from_bytes(&properties.to_bytes()?)?,
            );
            prop_assert_eq!(&read, &(long, editors, properties));
            (long, editors, properties) = read;
        }
    }

    #[test]
    fn text_comes_back_as_typed(text in TEXT, choices in vec(TEXT, 0..4), flag: bool) {
        let (mut cover, mut xsn) = (CoverPage::default(), CustomXsn::default());
        (cover.company_email, xsn.scope, xsn.cached) = (text.clone(), text.clone(), flag);
        prop_assert_eq!(CoverPage::from_bytes(&cover.to_bytes()?)?, cover);
        prop_assert_eq!(CustomXsn::from_bytes(&xsn.to_bytes()?)?, xsn);

        let mut field = Field::new("urn:a", &format!("F{text}"), FieldType::Choice);
        prop_assert_eq!(field.property_name(), format!("F{text}"));
        (field.choices, field.fill_in) = (choices, flag);
        let mut schema = ContentTypeSchema::new(text, "0x01");
        schema.fields.push(field);
        prop_assert_eq!(ContentTypeSchema::from_bytes(&schema.to_bytes()?)?, schema);
    }
}

#[cfg(feature = "serde")]
#[test]
fn json_holds_the_fields() {
    let schema = ContentTypeSchema::from_bytes(crate::content_type::SCHEMA.as_bytes()).unwrap();
    let json = serde_json::to_value(&schema).unwrap();
    assert_eq!(json["fields"][7]["field_type"], "multi_choice");
    assert_eq!(serde_json::from_value::<ContentTypeSchema>(json).unwrap(), schema);
    let cover: CoverPage = serde_json::from_str(r#"{"abstract": "A"}"#).unwrap();
    assert_eq!(cover.abstract_text, "A");
}
