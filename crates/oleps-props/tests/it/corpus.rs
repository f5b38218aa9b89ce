//! Real files.

use crate::bytes::listing;
use oleps_props::{PropertySetStream, Severity, Value};
use std::io::Read;
use std::path::Path;
use test_support::{codes, corpus, corpus_files};

fn streams(path: &Path) -> Vec<Vec<u8>> {
    let Ok(mut file) = cfb::open(path) else { return Vec::new() };
    let is_set = |entry: &cfb::Entry| {
        entry.name().starts_with('\u{5}') || entry.name().ends_with("Information")
    };
    let paths: Vec<_> = file.walk().filter(is_set).map(|entry| entry.path().to_owned()).collect();
    let read = |path| {
        let mut bytes = Vec::new();
        file.open_stream(path).ok()?.read_to_end(&mut bytes).ok()?;
        bytes.starts_with(&[0xFE, 0xFF]).then_some(bytes)
    };
    paths.iter().filter_map(read).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_stream_is_read_whole_and_written_back() {
    let mut count = 0;
    for path in ["props", "customxml", "embedded", "vbasig"].into_iter().flat_map(corpus_files) {
        for bytes in streams(&path) {
            let mut stream = PropertySetStream::from_bytes(&bytes).unwrap();
            assert_eq!(stream.problems(), [], "{path:?}");
            assert!(stream.to_bytes().unwrap() == bytes, "{path:?}");
            let errors =
                stream.check().into_iter().filter(|found| found.severity == Severity::Error);
            assert_eq!(errors.collect::<Vec<_>>(), [], "{path:?}");
            #[cfg(feature = "serde")]
            {
                let json = serde_json::to_string(&stream).unwrap();
                let again: PropertySetStream = serde_json::from_str(&json).unwrap();
                assert!(again.to_bytes().unwrap() == bytes, "{path:?}");
            }
            for set in stream.sets_mut() {
                if let Some(links) = set.hyperlinks() {
                    let blob = Value::Blob(links.unwrap().to_bytes().unwrap());
                    assert_eq!(set.named("_PID_HLINKS"), Some(&blob), "{path:?}");
                }
                if set.code_page().is_some() {
                    set.move_to_utf8().unwrap_or_else(|error| panic!("{path:?}: {error}"));
                }
            }
            let moved = PropertySetStream::from_bytes(&stream.to_bytes().unwrap()).unwrap();
            assert_eq!(moved.sets(), stream.sets(), "{path:?}");
            count += 1;
        }
    }
    println!("{count} streams");
    assert!(count > 500);
}

#[test]
#[ignore = "needs the corpus"]
fn known_breaches_are_found() {
    let mut missed = Vec::new();
    for (name, code) in [
        ("Test_Humor-Generation.ppt", "props.set-count"),
        ("LibreOfficeBlankSample_v25.8.ppt", "props.stream-size"),
        ("TestInvertedClassID.doc", "props.swapped-fmtid"),
        ("ProblemExtracting.doc", "props.set-order"),
        ("44770.ppt", "props.missing-code-page"),
        ("NoGutsRecords.xls", "props.set-size"),
        ("bug55505.xls", "props.set-size"),
        ("42726.xls", "props.set-size"),
        ("1900DateWindowing.xls", "props.unaligned-size"),
        ("54206.xls", "props.unaligned-offset"),
        ("TestCorel.shw", "props.offset-order"),
        ("TestCorel.shw", "props.wrong-type"),
        ("biff5-rich-text-string.xls", "props.property-count"),
        ("TestSolidWorks.sldprt", "props.clsid"),
        ("TestSolidWorks.sldprt", "props.unexpected-dictionary"),
        ("documentProperties.doc", "props.unexpected-dictionary"),
        ("47304.doc", "props.os-type"),
        ("WrongFormulaRecordType.xls", "props.unknown-code-page"),
        ("NoGutsRecords.xls", "props.unicode-string"),
        ("TestVisioWithCodepage.vsd", "props.string-terminator"),
        ("44501.vsd", "props.string-terminator"),
        ("44501.vsd", "props.wrong-type"),
        ("TestZeroLengthCodePage.mpp", "props.padding"),
        ("Bug44431.doc", "props.missing-dictionary"),
        ("Bug44431.doc", "props.thumbnail-format"),
        ("WithLinks.ppt", "props.thumbnail-format"),
        ("TestBug44375.xls", "props.not-a-dictionary"),
        ("Bug47958.doc", "props.reserved-id"),
        ("Bug47958.doc", "props.unknown-id"),
        ("TestGermanWord90.doc", "props.bool-value"),
        ("Bug45877.doc", "props.standard-value"),
        ("minimal.msi", "props.standard-value"),
    ] {
        let finds = |bytes: &Vec<u8>| {
            codes(&PropertySetStream::from_bytes(bytes).unwrap().check()).contains(&code)
        };
        if !streams(&corpus(&format!("props/{name}"))).iter().any(finds) {
            missed.push((name, code));
        }
    }
    assert_eq!(missed, []);
}

#[test]
#[ignore = "needs the corpus"]
fn the_example_of_ms_oshared_gives_its_values() {
    let bytes = streams(&corpus("spec-examples/oshared-docsummary.cfb")).pop().unwrap();
    let stream = PropertySetStream::from_bytes(&bytes).unwrap();
    let [document, custom] = stream.sets() else { panic!("two sets") };
    for expected in [
        "category=Tutorials",
        "manager=Paula Doe",
        "company=BigCorp",
        "content_status=Draft",
        "line_count=31",
        "paragraph_count=29",
        "character_count_with_spaces=902",
        "application_version=786432",
        "scale_crop=false",
        "links_dirty=false",
        "shared_document=false",
        "hyperlinks_changed=false",
        "heading_pairs=Title, 1, Headings, 8",
    ] {
        assert!(listing(document).contains(&expected.into()), "{expected}");
    }
    let pairs = document.heading_pairs().unwrap();
    assert_eq!(pairs[0].parts, ["Invoice Approval Procedures"]);
    assert_eq!(pairs[1].parts[7], "    Skip-level Verification");

    let named = [
        "Department=Accounting",
        "Document number=5",
        "Approved=false",
        "CriticalSection=Sign the approval form",
    ];
    assert_eq!(listing(custom)[2..], named);
    assert_eq!(
        (custom.link(7), custom.link_base()),
        (Some("SkipLevelVerificationStart"), Some(String::new()))
    );
    let links = custom.hyperlinks().unwrap().unwrap().links;
    let rows = links.iter().map(|l| {
        format!(
            "{:08x} {} {:x} {} {}#{}",
            l.hash,
            l.app,
            l.shape_id,
            l.info,
            l.target(),
            l.location()
        )
    });
    let expected = [
        "00670069 12 0 5 #SkipLevelVerificationStart",
        "003c0014 9 0 5 C:\\MicrosoftOfficeOrgChart.vsd#",
        "00320064 6 0 5 http://www.wingtiptoys.com/#",
        "0041004a 3 0 5 #_Verification_Steps",
        "0025003e 0 0 5 http://en.adatum.com/accounting/managerlist.html#emailAddresses",
        "006b0028 -1 402 4 #_Skip-level_Verification",
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}
