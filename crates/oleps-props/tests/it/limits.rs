use crate::bytes::*;
use oleps_props::{ErrorKind, PropertySetStream, Value};
use oshared_primitives::limits;
use test_support::hex;

/// What is wrong with `value`. The property after it must still be read.
fn problem(value: Vec<u8>) -> Option<ErrorKind> {
    let stream = read(&stream(PRIVATE, &[page(1252), (2, value), (3, i4(1))]));
    assert_eq!(stream.sets()[0].get(3), Some(&Value::I4(1)));
    stream.problems().pop().map(|error| error.kind)
}

#[test]
fn the_size_of_a_stream_is_limited() {
    let mut bytes = stream(PRIVATE, &[]);
    bytes.resize(limits::PROPERTY_STREAM_SIZE.max + 1, 0);
    let limit = ErrorKind::Limit(limits::PROPERTY_STREAM_SIZE);
    assert_eq!(PropertySetStream::from_bytes(&bytes).unwrap_err().kind, limit);
    let mut stream = read(&bytes[..56]);
    stream.sets_mut()[0].insert(2, Value::Blob(bytes)).unwrap();
    assert_eq!(stream.to_bytes().unwrap_err().kind, limit);
}

#[test]
fn the_nesting_of_variants_is_limited() {
    let nested = |depth| [hex("0c100000 01000000").repeat(depth), i4(1)].concat();
    assert_eq!(problem(nested(limits::VARIANT_DEPTH.max)), None);
    assert_eq!(problem(nested(50_000)), Some(ErrorKind::Limit(limits::VARIANT_DEPTH)));
}

#[test]
fn the_number_of_values_is_limited() {
    let count = limits::PROPERTY_VALUES.max;
    let vector = [word(0x1011), word(count), vec![0; count]].concat();
    assert_eq!(problem(vector), Some(ErrorKind::Limit(limits::PROPERTY_VALUES)));
}

#[test]
fn a_count_is_held_against_the_bytes_present() {
    let overrun = ErrorKind::Overrun { need: 0xFFFF_FFFF, have: 0 };
    assert_eq!(problem(hex("03100000 ffffffff")), Some(overrun));
    // Elements that take no room would let four bytes claim billions of them.
    assert!(matches!(problem(hex("00100000 ffffffff")), Some(ErrorKind::Unsupported(_))));
}

#[test]
fn repeats_of_an_id_cannot_multiply_its_name() {
    let set = last_set(&custom(&[names(&[(2, b"A\0")]), page(1252), (2, i4(1)), (2, i4(2))]));
    assert_eq!(listing(&set), ["A=1", "2=2"]);
}

#[test]
fn many_ids_cannot_multiply_one_large_value() {
    let mut properties: Vec<_> = (2..1000).map(|id| (id, vec![])).collect();
    properties.push((1000, blob(&[1; 10_000])));
    let set = last_set(&stream(PRIVATE, &properties));
    assert_eq!(set.entries().filter_map(|entry| entry.value.as_bytes()).count(), 9);
}
