use oshared_common::{HashVariant, crc32, string_hash_utf16};
use std::io::Read;

fn stream(file: &str, name: &str) -> Vec<u8> {
    let (mut file, mut bytes) = (cfb::open(test_support::corpus(file)).unwrap(), Vec::new());
    file.open_stream(name).unwrap().read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
#[ignore = "needs the corpus"]
fn the_crc_of_the_cell_formats_is_what_excel_stored() {
    const XF: u16 = 0x00E0;
    const XF_CRC: u16 = 0x087C;
    for file in ["vbasig/SimpleMacro.xls", "props/51262.xls", "embedded/smart_tags_2007.xls"] {
        let workbook = stream(file, "Workbook");
        let (mut rest, mut crc) = (workbook.as_slice(), 0);
        loop {
            let [kind, size] = [0, 2].map(|at| u16::from_le_bytes([rest[at], rest[at + 1]]));
            let (body, after) = rest[4..].split_at(size.into());
            match kind {
                XF => crc = crc32(crc, body),
                XF_CRC => break assert_eq!(crc.to_le_bytes(), body[16..20], "{file}"),
                _ => {}
            }
            rest = after;
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_long_address_is_cut_as_office_cuts_it() {
    let properties = stream("props/51832.xls", "\u{5}DocumentSummaryInformation");
    // A VtHyperlink: dwHash, three more VT_I4 values, then hlink1.
    let hash = test_support::hex("03000000 7a002700");
    let link = &properties[properties.windows(8).position(|bytes| bytes == hash).unwrap()..];
    let target = oshared_primitives::Utf16String::from_le_bytes(&link[40..]);
    assert_eq!(target.text().len(), 640);
    assert_eq!(string_hash_utf16(target.units(), HashVariant::Windows), 0x0027_007A);
    assert_eq!(string_hash_utf16(target.units(), HashVariant::Specification), 0x0027_0047);
}
