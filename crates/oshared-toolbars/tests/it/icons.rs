use oshared_toolbars::{Bitmap, Color, ErrorKind, Icon};
use test_support::hex;

const RED: Color = Color { blue: 0, green: 0, red: 255, reserved: 0 };
const WHITE: Color = Color { blue: 255, green: 255, red: 255, reserved: 0 };

/// Two by two, with the rows bottom first.
fn bitmap(bit_count: u8, rows: &str) -> Bitmap {
    let mut bitmap = Bitmap { data: hex(rows), ..Bitmap::new(2, 2, bit_count).unwrap() };
    if let Some(last) = bitmap.colors.last_mut() {
        *last = RED;
    }
    bitmap
}

#[test]
fn every_depth_gives_the_same_picture() {
    for (bit_count, rows) in [
        (1, "40000000 80000000"),
        (4, "0f000000 f0000000"),
        (8, "00ff0000 ff000000"),
        (16, "0000007c 007c0000"),
        (24, "000000 0000ff 0000  0000ff 000000 0000"),
        (32, "00000000 0000ff00  0000ff77 00000000"),
    ] {
        let image = bitmap(bit_count, rows).to_rgba().unwrap();
        assert_eq!(image.rgba, hex("ff0000ff 000000ff 000000ff ff0000ff"), "{bit_count} bits");
    }
}

#[test]
fn sixteen_bits_are_five_for_each_channel() {
    let image = bitmap(16, "e003 1f00  1042 ff7f").to_rgba().unwrap();
    assert_eq!(image.rgba, hex("848484ff ffffffff 00ff00ff 0000ffff"));
}

#[test]
fn the_mask_is_read_through_its_palette() {
    let mut icon =
        Icon { picture: bitmap(1, "c0000000 c0000000"), mask: bitmap(1, "00000000 40000000") };
    let alpha =
        |icon: &Icon| icon.to_rgba().unwrap().rgba.chunks(4).map(|p| p[3]).collect::<Vec<_>>();
    icon.mask.colors = vec![Color::default(), WHITE];
    assert_eq!(alpha(&icon), [255, 0, 255, 255]);
    icon.mask.colors.reverse();
    assert_eq!(alpha(&icon), [0, 255, 0, 0]);
    icon.mask.data.clear();
    assert_eq!(alpha(&icon), [255; 4]);
}

#[test]
fn an_icon_is_built_from_pixels() {
    let rgba = hex("010203ff 04050600 070809ff 0a0b0cff");
    let icon = Icon::from_rgba(2, 2, &rgba).unwrap();
    assert_eq!(icon.picture.data, hex("090807 0c0b0a 0000 030201 060504 0000"));
    assert_eq!(icon.mask.data, hex("00000000 40000000"));
    assert_eq!((icon.to_rgba().unwrap().rgba, icon.check()), (rgba, vec![]));
    assert!(
        Icon::from_rgba(2, 2, &[0; 15]).is_err() && Icon::from_rgba(129, 1, &[0; 516]).is_err()
    );
}

#[test]
fn sizes_are_not_taken_on_trust() {
    let short = bitmap(32, "00").to_rgba().unwrap_err();
    assert_eq!(short.kind, ErrorKind::Overrun { need: 16, have: 1 });
    let mut bytes = bitmap(32, "00").to_bytes().unwrap();
    bytes[..4].copy_from_slice(&[39, 0, 0, 0]);
    assert!(Bitmap::from_bytes(&bytes).unwrap_err().to_string().contains("cbDIB is 39"));
    bytes[..4].fill(0xFF);
    assert!(matches!(Bitmap::from_bytes(&bytes).unwrap_err().kind, ErrorKind::Overrun { .. }));
}
