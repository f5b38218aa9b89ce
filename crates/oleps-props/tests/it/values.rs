//! Every type of MS-OLEPS 2.15, against bytes written out by hand.

use crate::bytes::*;
use oleps_props::*;
use test_support::hex;

fn vector(element_type: ValueType, elements: Vec<Value>) -> Value {
    Value::Vector(Vector { element_type, elements })
}

/// The bytes, the value, the type's name and the value's text.
pub fn samples() -> Vec<(&'static str, Value, &'static str, &'static str)> {
    use Value::*;
    let guid = Guid::from_u128(0x00112233_4455_6677_8899_aabbccddeeff);
    let decimal = oleps_props::Decimal { reserved: 0, scale: 3, sign: 0x80, high: 1, low: 0 };
    let stream = oleps_props::VersionedStream { version: Guid::NULL, name: "prop2".into() };
    let array = oleps_props::Array {
        element_type: ValueType::VARIANT,
        dimensions: vec![ArrayDimension { size: 2, index_offset: -1 }],
        elements: vec![I2(1), Bool(false)],
    };
    let texts = vec![Lpstr("a".into()), Lpstr("b".into())];
    vec![
        ("00000000", Empty, "empty", ""),
        ("01000000", Null, "null", ""),
        ("02000000 feff0000", I2(-2), "i2", "-2"),
        ("03000000 feffffff", I4(-2), "i4", "-2"),
        ("04000000 0000c03f", R4(1.5), "r4", "1.5"),
        ("05000000 000000000000f83f", R8(1.5), "r8", "1.5"),
        ("06000000 f4ffffffffffffff", Cy(-12), "cy", "-0.0012"),
        ("07000000 0000000000001540", Date(5.25), "date", "1900-01-04T06:00:00Z"),
        ("07000000 000000000000f4bf", Date(-1.25), "date", "1899-12-29T06:00:00Z"),
        ("08000000 02000000 e9000000", Bstr("é".into()), "bstr", "é"),
        ("0a000000 05400080", Error(0x8000_4005), "error", "0x80004005"),
        ("0b000000 ffff0000", Bool(true), "bool", "true"),
        (
            "0e000000 00000380 01000000 0000000000000000",
            Decimal(decimal),
            "decimal",
            "-18446744073709551.616",
        ),
        ("10000000 fe000000", I1(-2), "i1", "-2"),
        ("11000000 fe000000", Ui1(254), "ui1", "254"),
        ("12000000 feff0000", Ui2(65534), "ui2", "65534"),
        ("13000000 feffffff", Ui4(u32::MAX - 1), "ui4", "4294967294"),
        ("14000000 feffffffffffffff", I8(-2), "i8", "-2"),
        ("15000000 ffffffffffffffff", Ui8(u64::MAX), "ui8", "18446744073709551615"),
        ("16000000 feffffff", Int(-2), "int", "-2"),
        ("17000000 02000000", Uint(2), "uint", "2"),
        ("1e000000 02000000 80000000", Lpstr("€".into()), "lpstr", "€"),
        ("1f000000 03000000 3dd800de 00000000", Lpwstr("😀".into()), "lpwstr", "😀"),
        (
            "40000000 8096980000000000",
            FileTime(oleps_props::FileTime(10_000_000)),
            "filetime",
            "1601-01-01T00:00:01Z",
        ),
        ("41000000 01000000 07000000", Blob(vec![7]), "blob", "1 bytes"),
        ("42000000 06000000 70726f7032000000", Stream("prop2".into()), "stream", "prop2"),
        ("43000000 06000000 70726f7032000000", Storage("prop2".into()), "storage", "prop2"),
        (
            "44000000 06000000 70726f7032000000",
            StreamedObject("prop2".into()),
            "streamed_object",
            "prop2",
        ),
        (
            "45000000 06000000 70726f7032000000",
            StoredObject("prop2".into()),
            "stored_object",
            "prop2",
        ),
        ("46000000 00000000", BlobObject(vec![]), "blob_object", "0 bytes"),
        (
            "47000000 06000000 09000000 07080000",
            Cf(ClipboardData { format: 9, data: vec![7, 8] }),
            "cf",
            "2 bytes",
        ),
        (
            "48000000 33221100 5544 7766 8899aabbccddeeff",
            Clsid(guid),
            "clsid",
            "00112233-4455-6677-8899-aabbccddeeff",
        ),
        (
            "49000000 00000000000000000000000000000000 06000000 70726f7032000000",
            VersionedStream(stream.into()),
            "versioned_stream",
            "prop2",
        ),
        (
            "02100000 03000000 010002000300 0000",
            vector(ValueType::I2, vec![I2(1), I2(2), I2(3)]),
            "vector_i2",
            "1, 2, 3",
        ),
        (
            "0b100000 02000000 ffff0000",
            vector(ValueType::BOOL, vec![Bool(true), Bool(false)]),
            "vector_bool",
            "true, false",
        ),
        (
            "1e100000 02000000 02000000 61000000 02000000 62000000",
            vector(ValueType::LPSTR, texts),
            "vector_lpstr",
            "a, b",
        ),
        ("0c100000 00000000", vector(ValueType::VARIANT, vec![]), "vector_variant", ""),
        (
            "0c200000 0c000000 01000000 02000000 ffffffff 02000000 01000000 0b000000 00000000",
            Array(array.into()),
            "array_variant",
            "1, false",
        ),
    ]
}

#[test]
fn each_type_is_read_written_and_shown() {
    for (digits, value, type_name, text) in samples() {
        let bytes = stream(PRIVATE, &[page(1252), (2, hex(digits))]);
        assert_eq!(last_set(&bytes).get(2), Some(&value));
        assert_eq!(value.value_type().unwrap().to_string(), type_name);
        assert_eq!(value.to_string(), text);

        let mut built = PropertySetStream::new();
        built.insert_set(PropertySet::new(PRIVATE, CodePage(1252))).unwrap();
        built.sets_mut()[0].insert(2, value).unwrap();
        let version = ["i1", "int", "uint", "array_variant"].contains(&type_name).into();
        let bytes = patched(bytes, 2, &[version]);
        assert_eq!(built.to_bytes().unwrap(), bytes, "{type_name}");
        assert_eq!(findings(&bytes), [""; 0]);
    }
}

#[test]
fn an_unknown_type_keeps_its_bytes_and_hides_nothing() {
    let bytes = stream(PRIVATE, &[page(1252), (2, hex("99000000 01020304")), (3, i4(5))]);
    let unknown = Value::Unknown { value_type: ValueType(0x99), data: vec![1, 2, 3, 4] };
    let mut stream = read(&bytes);
    assert_eq!(
        (stream.sets()[0].get(2), stream.sets()[0].get(3)),
        (Some(&unknown), Some(&Value::I4(5)))
    );
    assert_eq!(findings(&bytes), ["props.unknown-type"]);
    stream.sets_mut()[0].insert(3, Value::I4(6)).unwrap();
    assert_eq!(last_set(&stream.to_bytes().unwrap()).get(2), Some(&unknown));
}

#[test]
fn true_may_be_stored_as_1() {
    let bytes = stream(PRIVATE, &[page(1252), (2, hex("0b000000 01000000"))]);
    assert_eq!(last_set(&bytes).get(2), Some(&Value::Bool(true)));
    assert_eq!(findings(&bytes), ["props.bool-value"]);
}

#[test]
fn a_value_that_cannot_be_stored_is_refused() {
    let lopsided = Array { element_type: ValueType::I4, dimensions: vec![], elements: vec![] };
    for value in [
        Value::Lpstr("a\0b".into()),
        vector(ValueType::I4, vec![Value::I2(1)]),
        vector(ValueType::EMPTY, vec![]),
        Value::Array(lopsided.into()),
        Value::Dictionary(Dictionary::default()),
        Value::Unknown { value_type: ValueType::I4, data: vec![] },
    ] {
        let mut set = PropertySet::new(PRIVATE, CodePage(1252));
        assert!(matches!(set.insert(2, value).unwrap_err().kind, ErrorKind::InvalidValue(_)));
        assert_eq!(set.get(2), None);
    }
}
