//! Byte layouts, against the specification's example and bytes laid out by hand.

use crate::support::*;
use oshared_vbasig::*;
use proptest::collection::vec;
use proptest::prelude::*;
use test_pki::{PKI, asn1};
use test_support::hex;

fn numbers(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
}

fn store(properties: Vec<(u32, Vec<u8>)>, certificate: Vec<u8>) -> CertStore {
    let property = |(id, value)| PropertyEntry { id, encoding_type: 1, value };
    let properties = properties.into_iter().map(property).collect();
    let group =
        CertificateGroup { properties, entry: CertificateEntry { encoding_type: 1, certificate } };
    CertStore { version: 0, group, end: EndMarker::default(), trailing: vec![] }
}

/// The example leaves out the signature, the certificate and three values, so those are filler.
#[test]
fn example_3_4_has_the_printed_sizes_and_offsets() {
    let first = hex("3C6B4EA518104F7F8F6F03AD5DFBD1B5711E9321");
    let properties =
        vec![(0x14, first.clone()), (2, vec![2; 0x9C]), (3, vec![3; 0x14]), (4, vec![4; 0x14])];
    let mut info = sound_info();
    info.signature = Buffer::Damaged(vec![1; 0x3E4]);
    info.cert_store = Buffer::Parsed(store(properties, vec![5; 0x218]));
    let blob = SignatureBlob::new(info).unwrap();
    let bytes = blob.to_bytes().unwrap();
    let at = |offset: usize, length: usize| &bytes[offset - 0x120..][..length];

    assert_eq!(bytes.len(), 0x754);
    assert_eq!(
        numbers(at(0x120, 44)),
        [0x74C, 8, 0x3E4, 0x2C, 0x340, 0x410, 0, 0x750, 0, 0, 0x752]
    );
    assert_eq!(numbers(at(0x530, 20)), [0, 0x5452_4543, 0x14, 1, 0x14]);
    assert_eq!(at(0x544, 20), first);
    assert_eq!(numbers(at(0x640, 12)), [0x20, 1, 0x218]);
    assert_eq!(at(0x864, 16), [0; 16]);
    assert_eq!(SignatureBlob::from_bytes(&bytes), Ok(blob));
}

fn tiny() -> SignatureInfo {
    let (signature, cert_store) = (Buffer::Damaged(vec![0xAA]), Buffer::Damaged(vec![0xBB; 2]));
    SignatureInfo { signature, cert_store, ..sound_info() }
}

#[test]
fn each_wrapper_counts_and_pads_in_its_own_way() {
    let info = "01000000 2c000000 02000000 2d000000 00000000 2f000000 00000000 00000000 31000000 \
                aa bbbb 0000 0000";
    assert_eq!(tiny().to_bytes().unwrap(), hex(info));
    let blob = SignatureBlob::new(tiny()).unwrap();
    assert_eq!(blob.to_bytes().unwrap(), hex(&format!("2c000000 08000000 {info} 00")));

    let word = hex(&format!("1a00 2b000000 08000000 {info} 7f"));
    let expected = WordSignatureBlob { padding: 0x7F, ..WordSignatureBlob::new(tiny()) };
    assert_eq!(WordSignatureBlob::from_bytes(&word).as_ref(), Ok(&expected));
    assert_eq!(expected.to_bytes().unwrap(), word);

    let narrow = hex(&format!("00000000 2b000000 08000000 {info}"));
    assert_eq!(OutlookSignature::from_bytes(&narrow), Ok(OutlookSignature::new(tiny())));
    let wide = hex("09000000 4700000000000000 1000000000000000 0100000000000000 5000000000000000 \
        0200000000000000 5100000000000000 0000000000000000 5300000000000000 00000000 00000000 \
        5500000000000000 aa bbbb 0000 0000");
    let expected = OutlookSignature { prefix: 9, wide: true, info: tiny() };
    assert_eq!(OutlookSignature::from_bytes(&wide).as_ref(), Ok(&expected));
    assert_eq!(expected.to_bytes().unwrap(), wide);
}

#[test]
fn a_word_blob_past_its_count_is_refused() {
    let info = SignatureInfo { trailing: vec![0; 140_000], ..tiny() };
    assert!(
        WordSignatureBlob::new(info)
            .to_bytes()
            .unwrap_err()
            .to_string()
            .contains("cch cannot hold")
    );
}

#[test]
fn a_document_store_holds_any_number_of_certificates() {
    let empty = "00000000 43455254 00000000 0000000000000000";
    assert_eq!(DocCertStore::default().to_bytes().unwrap(), hex(empty));
    assert!(
        CertStore::from_bytes(&hex(empty))
            .unwrap_err()
            .to_string()
            .contains("before its certificate")
    );
    let bytes =
        hex("00000000 43455254 03000000 01000000 01000000 aa 20000000 01000000 01000000 bb \
        20000000 01000000 02000000 ccdd 00000000 0000000000000000");
    let read = DocCertStore::from_bytes(&bytes).unwrap();
    let expected =
        [store(vec![(3, vec![0xAA])], vec![0xBB]).group, store(vec![], vec![0xCC, 0xDD]).group];
    assert_eq!(read.groups, expected);
    assert_eq!(read.to_bytes().unwrap(), bytes);
    assert!(store(vec![(0x20, vec![])], vec![]).to_bytes().is_err());
}

#[test]
fn both_content_forms_are_laid_out_as_in_real_files() {
    let legacy = IndirectData::new(SignatureKind::Legacy, DigestAlgorithm::Sha1, b"abc").unwrap();
    let expected = "302f 300e 060a2b06010401823702011d 0400 301d 3009 06052b0e03021a 0500 \
                    0410 900150983cd24fb0d6963f7d28e17f72";
    assert_eq!(legacy.to_bytes().unwrap(), hex(expected));

    let agile = IndirectData::new(SignatureKind::Agile, DigestAlgorithm::Sha1, b"abc").unwrap();
    assert_eq!(agile.value, Some(hex("040c 0c000000 01000000 01000000")));
    assert_eq!(numbers(&agile.digest[..24]), [14, 0, 20, 24, 38, 38]);
    assert_eq!(&agile.digest[24..38], b"1.3.14.3.2.26\0");
    assert_eq!(agile.stored_digest(), Ok(hex("a9993e364706816aba3e25717850c26c9cd0d89d")));
}

#[test]
fn attributes_are_read_and_written() {
    assert_eq!(OpusInfo::default().to_bytes().unwrap(), hex("3004 a002 8000"));
    let full = OpusInfo { program_name: Some("Ж".into()), more_info: Some("a:b".into()) };
    let bytes = hex("300d a004 8002 0416 a105 8003 613a62");
    assert_eq!((OpusInfo::from_bytes(&bytes).as_ref(), full.to_bytes()), (Ok(&full), Ok(bytes)));
    assert!(OpusInfo { more_info: Some("é".into()), ..full }.to_bytes().is_err());
    assert_eq!(StatementType::default().to_bytes().unwrap(), hex("300c 060a2b060104018237020115"));
}

#[test]
fn the_signer_and_the_stamp_are_described() {
    let data = countersigned(sound(), &PKI.stamper, 2024);
    let signer = data.signer_certificate().unwrap();
    assert_eq!(signer.common_name(), Some("Test Publisher"));
    assert_eq!(signer.issuer(), "CN=Test CA, O=Example");
    assert_eq!(signer.not_after().to_string(), "2099-01-01T00:00:00Z");
    let stamp = data.timestamp().unwrap().unwrap();
    assert_eq!(stamp.time.to_string(), "2024-01-01T00:00:00Z");
    assert_eq!(stamp.certificate, Some(certificate(&PKI.stamper)));
}

#[test]
fn content_is_compared_only_in_the_form_of_its_generation() {
    use SignatureKind::{Legacy, V3};
    let legacy = signed_as(Legacy, &[&PKI.publisher]);
    assert_eq!(legacy.content_status(Legacy, PROJECT), ContentStatus::Intact);
    assert_eq!(legacy.content_status(Legacy, b"other"), ContentStatus::Modified);
    assert_eq!(legacy.content_status(V3, PROJECT), ContentStatus::Unknown);
    assert_eq!(sound().content_status(Legacy, PROJECT), ContentStatus::Unknown);
}

#[test]
fn a_damaged_store_does_not_hide_the_signature() {
    let bytes = sound_info().to_bytes().unwrap();
    let info = SignatureInfo::from_bytes(&bytes[..bytes.len() - 100]).unwrap();
    assert_eq!(info.signed_data(), Ok(&sound()));
    assert_eq!(
        info.problems().iter().map(|e| e.structure).collect::<Vec<_>>(),
        ["VBASigSerializedCertStore"]
    );
    let error = SignatureInfo::from_bytes(&bytes[..100]).unwrap_err();
    assert!(matches!(error.kind, ErrorKind::Overrun { have: 64, .. }), "{error}");
}

#[test]
fn the_number_and_size_of_certificates_are_limited() {
    let set = asn1::tlv(0xA0, &[&[0x30, 0].repeat(65)]);
    let fields =
        asn1::sequence(&[&hex("020101 3100 300b 06092a864886f70d010701"), &set, &hex("3100")]);
    let bytes = asn1::sequence(&[&asn1::oid("1.2.840.113549.1.7.2"), &asn1::tlv(0xA0, &[&fields])]);
    assert!(matches!(SignedData::from_bytes(&bytes).unwrap_err().kind, ErrorKind::Limit(_)));
    assert!(matches!(Certificate::from_bytes(&[0; 65_537]).unwrap_err().kind, ErrorKind::Limit(_)));
}

#[cfg(feature = "serde")]
#[test]
fn json_holds_fields_and_reads_back() {
    let info = sound_info();
    let mut json = serde_json::to_value(&info).unwrap();
    assert_eq!(
        json["signature"]["parsed"]["content"]["indirect_data"]["data_type"],
        "1.3.6.1.4.1.311.2.1.31"
    );
    assert_eq!(json["cert_store"]["parsed"]["end"]["marker"], "0000000000000000");
    assert_eq!(serde_json::from_value::<SignatureInfo>(json.clone()).unwrap(), info);
    json["signature"]["parsed"]["certificates"][0] = "3005".into();
    let error = serde_json::from_value::<SignatureInfo>(json).unwrap().to_bytes().unwrap_err();
    assert!(error.to_string().contains("a certificate is not one DER value"), "{error}");
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn reserved_fields_gaps_and_properties_survive(
        properties in vec((0x21u32..0x2_0000, vec(any::<u8>(), 0..9)), 0..4),
        gaps in vec(vec(any::<u8>(), 1..4), 4),
        trailing in vec(any::<u8>(), 0..4),
        name in "\\PC{0,5}",
        timestamp_flag: u32,
        wide: bool,
    ) {
        static SOUND: std::sync::LazyLock<SignatureInfo> = std::sync::LazyLock::new(sound_info);
        let cert_store = Buffer::Parsed(store(properties, vec![1]));
        let project_name = name.into();
        let info = SignatureInfo { cert_store, gaps, trailing, project_name, timestamp_flag, ..SOUND.clone() };
        let stream = OutlookSignature { prefix: 1, wide, info };
        prop_assert_eq!(OutlookSignature::from_bytes(&stream.to_bytes()?)?, stream);
    }
}
