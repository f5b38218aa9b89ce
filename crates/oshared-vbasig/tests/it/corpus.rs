//! Signatures that Office wrote.

use oshared_vbasig::*;
use std::io::Read;
use std::path::Path;
use test_support::{corpus, corpus_files, read};

fn parts(path: &Path) -> Vec<Vec<u8>> {
    let Ok(mut package) = zip::ZipArchive::new(std::io::Cursor::new(read(path))) else {
        return vec![];
    };
    let count = package.len();
    let signature = |index| {
        let (mut part, mut bytes) = (package.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(part.name_raw()).contains("/vbaProjectSignature").then_some(bytes)
    };
    (0..count).filter_map(signature).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_signature_part_is_sound_and_is_written_back_exactly() {
    let all: Vec<_> = corpus_files("vbasig").iter().flat_map(|path| parts(path)).collect();
    assert!(all.len() > 20);
    for bytes in all {
        let info = SignatureInfo::from_bytes(&bytes).unwrap();
        assert_eq!((info.problems(), info.check()), (vec![], vec![]));
        assert!(info.to_bytes().unwrap() == bytes);
        #[cfg(feature = "verify")]
        {
            let verdict = Verifier::new(FileTime(0)).verify(
                info.signed_data().unwrap(),
                SignatureKind::V3,
                None,
            );
            assert_eq!(verdict.signature.status, SignatureStatus::Valid, "{verdict:?}");
            assert_ne!(verdict.timestamp.status, TimestampStatus::Invalid, "{verdict:?}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn both_outlook_streams_are_read_and_written_back() {
    for (name, digest) in
        [("x86", "4b3ebdf2f007e9f99d2fe77d7b6da8bc"), ("x64", "f3c8598afcecb47acc3a4da66140d196")]
    {
        let mut file = cfb::open(corpus(&format!("vbasig/{name}-VbaProject.OTM"))).unwrap();
        let mut bytes = Vec::new();
        file.open_stream("DigitalSignature").unwrap().read_to_end(&mut bytes).unwrap();
        let stream = OutlookSignature::from_bytes(&bytes).unwrap();
        assert_eq!(
            stream.info.signed_data().unwrap().stored_digest(),
            Some(test_support::hex(digest))
        );
        assert!(stream.to_bytes().unwrap() == bytes);
    }
}

/// Only what cannot be computed is taken over: certificates, hashes, the RSA value, the store's
/// properties and the junk at the end.
#[test]
#[ignore = "needs the corpus"]
fn the_writer_rebuilds_signatures_from_their_parts() {
    let all = ["macro04.xlsm", "SignedWorkbook1.xlsm"]
        .map(|name| parts(&corpus("vbasig").join(name)))
        .concat();
    assert_eq!(all.len(), 4);
    for bytes in all {
        let real = SignatureInfo::from_bytes(&bytes).unwrap();
        let data = real.signed_data().unwrap();
        let (stored, signer) = (data.indirect_data().unwrap(), data.signer_certificate().unwrap());
        let kind = if stored.is_v2() { SignatureKind::Agile } else { SignatureKind::Legacy };
        let algorithm = stored.digest_algorithm.digest_algorithm().unwrap();
        let mut content = IndirectData::new(kind, algorithm, b"").unwrap();
        if stored.is_v2() {
            let hashes = SignatureData::from_bytes(&stored.digest).unwrap();
            content.digest =
                SignatureData { algorithm: algorithm.oid().into(), ..hashes }.to_bytes().unwrap();
        } else {
            (content.value, content.digest) = (stored.value.clone(), stored.digest.clone());
        }
        let value = |_: &[u8]| Ok(data.signers[0].signature.clone());
        let signature =
            SignedData::new(content, &signer, &data.x509_certificates(), value).unwrap();
        let mut store = CertStore::new(&signer);
        store.group.properties = real.cert_store.parsed().unwrap().group.properties.clone();
        let rebuilt = SignatureInfo {
            trailing: real.trailing.clone(),
            ..SignatureInfo::new(signature, store)
        };
        assert!(rebuilt.to_bytes().unwrap() == bytes);
    }
}
