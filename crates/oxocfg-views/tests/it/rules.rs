use crate::example;
use oxocfg_views::rules::{Action, MESSAGE_CLASS, Message, list_views, read_view, write_view};
use test_support::codes;

fn view(id: u8, name: &str) -> Message<u8> {
    let mut message = Message::new(id, MESSAGE_CLASS.to_uppercase());
    (message.version, message.name) = (Some(8), name.into());
    message.descriptor = example().descriptor.to_bytes().ok();
    message.strings = example().strings.unwrap().to_bytes().ok();
    message
}

/// Three messages that are no views, then three that are.
fn folder() -> Vec<Message<u8>> {
    let names = ["Other", "Other", "Other", "ÉTÉ", "Été", "Été"];
    let mut messages: Vec<_> = (0..).zip(names).map(|(id, name)| view(id, name)).collect();
    messages[0].message_class = "IPM.Note".into();
    messages[1].version = Some(0x0001_0008);
    messages[2].version = None;
    messages
}

#[test]
fn views_are_listed_by_class_and_version() {
    assert!(list_views(&folder()).iter().map(|message| message.id).eq([3, 4, 5]));
}

#[test]
fn a_view_is_read_by_name() {
    let mut folder = folder();
    assert_eq!(read_view(&folder, "été"), Ok(Some(example())));
    assert_eq!(read_view(&folder, "Other"), Ok(None));
    folder[3].descriptor = None;
    assert!(read_view(&folder, "ÉTÉ").unwrap_err().to_string().ends_with("has no descriptor"));
}

#[test]
fn saving_updates_the_view_of_that_name_or_creates_one() {
    let mut changed = example();
    changed.descriptor.sort_column = None;
    let descriptor = changed.descriptor.to_bytes().unwrap();
    let strings = view(0, "").strings.unwrap();
    for (name, id) in [("Été", 4), ("été", 3)] {
        let update =
            Action::Update { id, descriptor: descriptor.clone(), strings: strings.clone() };
        assert_eq!(write_view(&folder(), name, &changed).unwrap(), [update]);
    }
    assert_eq!(write_view(&folder(), "Été", &example()).unwrap(), []);
    let (message_class, name) = ("IPM.Microsoft.FolderDesign.NamedView".into(), "Other".into());
    let create = Action::Create { message_class, version: 8, name, descriptor, strings };
    assert_eq!(write_view(&folder(), "Other", &changed).unwrap(), [create]);
}

#[test]
fn an_unsound_view_is_not_saved() {
    let cause = |name, view: &_| write_view(&folder(), name, view).unwrap_err().kind.to_string();
    let mut view = example();
    assert_eq!(cause("", &view), "its name is empty");
    view.strings.as_mut().unwrap().remove(0).unwrap();
    assert_eq!(cause("A", &view), "the columns and the restriction need 11 strings; found 10");
    view.strings = None;
    assert_eq!(cause("A", &view), "it has no strings");
}

#[test]
fn only_a_message_with_a_descriptor_is_checked() {
    assert_eq!(view(0, "A").check(), []);
    let mut message = Message::new(0, "IPM.Note");
    assert_eq!(message.check(), []);
    message.descriptor = Some(Vec::new());
    let all =
        ["views.message-class", "views.message-version", "views.unnamed", "views.missing-strings"];
    assert_eq!(codes(&message.check()), all);
}
