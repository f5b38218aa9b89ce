//! A project laid out by hand, without the builder.

use ovba_project::{Project, Storage, compress};
use test_support::utf16;

pub const MAIN: &[u8] = b"Attribute VB_Name = \"Main\"\r\nAttribute VB_Exposed = False\r\n\
    Sub A()\r\n\r\nEnd Sub '\xE9\r\n";
pub const FORM: &[u8] = b"Attribute VB_Name = \"F\"\r\nAttribute VB_PredeclaredId = True\r\n";
pub const PROJECT: &[u8] =
    b"ID=\"{0}\"\r\nModule=Main\r\nBaseClass=F\r\nName=\"P\"\r\nGC=\"00\"\r\n\
    \r\n[Host Extender Info]\r\n&H1={X};VBE\r\n\r\n[Workspace]\r\nMain=0, 0\r\n";

pub fn record(id: u16, data: &[u8]) -> Vec<u8> {
    let size = if id == 0x09 { 4 } else { u32::try_from(data.len()).unwrap() };
    [&id.to_le_bytes()[..], &size.to_le_bytes(), data].concat()
}

pub fn records() -> Vec<Vec<u8>> {
    vec![
        record(0x01, &[1, 0, 0, 0]),
        record(0x4A, &[3, 0, 0, 0]),
        record(0x02, &[9, 4, 0, 0]),
        record(0x03, &1252u16.to_le_bytes()),
        record(0x04, b"P"),
        record(0x05, b"d\xE9"),
        record(0x09, &[1, 2, 3, 4, 5, 6]),
        record(0x0C, b"X=1"),
        record(0x16, b"lib"),
        record(0x0D, b"\x02\0\0\0ab\0\0\0\0\0\0"),
        record(0x16, b"other"),
        record(0x0E, b"\x01\0\0\0c\x01\0\0\0d\x07\0\0\0\x08\0"),
        record(0x16, b"ctl"),
        record(0x33, b"e"),
        record(0x2F, b"\x01\0\0\0f\0\0\0\0\0\0"),
        record(0x30, &[&b"\x01\0\0\0g"[..], &[0; 26]].concat()),
        record(0x0F, &[2, 0]),
        record(0x19, b"Main"),
        record(0x47, &utf16("Main")),
        record(0x1A, b"MAIN"),
        record(0x32, &utf16("Main")),
        record(0x31, &[3, 0, 0, 0]),
        record(0x21, b""),
        record(0x25, b""),
        record(0x2B, b""),
        record(0x19, b"F"),
        record(0x1A, b"F"),
        record(0x31, &[0; 4]),
        record(0x22, b""),
        record(0x28, b""),
        record(0x2B, b""),
        record(0x10, b""),
    ]
}

pub fn storage_with(records: &[Vec<u8>]) -> Storage {
    let vba = Storage::from_iter([
        ("dir", compress(&records.concat())),
        ("Main", [&b"PPP"[..], &compress(MAIN)].concat()),
        ("F", compress(FORM)),
    ]);
    let mut form = Storage::from_iter([("\u{1}Obj", vec![4]), ("o", vec![]), ("f", vec![1; 1023])]);
    form.insert("i01", Storage::from_iter([("X", vec![3]), ("f", vec![2])]));
    let mut root = Storage::from_iter([("vba", vba), ("F", form)]);
    root.insert("PROJECT", PROJECT.to_vec());
    root
}

pub fn project_after(change: impl FnOnce(&mut Storage)) -> Project {
    let mut storage = storage_with(&records());
    change(&mut storage);
    Project::from_storage(storage).unwrap()
}

pub fn project_with_main(source: &[u8]) -> Project {
    let stream = [&b"PPP"[..], &compress(source)].concat();
    project_after(|root| drop(root.storage_mut("VBA").unwrap().insert("Main", stream)))
}
