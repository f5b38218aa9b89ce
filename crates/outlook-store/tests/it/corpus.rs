use crate::open;
use outlook_store::{Encoding, FileKind, Properties};
use test_support::{corpus, corpus_files, read};

/// Every property of every folder and associated message, which must all be sound.
fn everything(bytes: Vec<u8>) -> Vec<Properties> {
    let mut store = open(bytes);
    let nodes = store.folders().into_iter().flat_map(|f| f.node.into_iter().chain(f.associated));
    let all: Vec<_> = nodes.map(|node| store.properties(node, |_| true).unwrap()).collect();
    all.iter().for_each(|properties| assert_eq!(properties.unreadable(), []));
    assert_eq!((store.problems(), store.bad_checksums()), (vec![], vec![]));
    all
}

#[test]
#[ignore = "needs the corpus"]
fn real_files_are_read_whole_with_right_checksums() {
    let files = corpus_files("outlook").into_iter().map(read);
    let stores: Vec<_> = files.filter(|bytes| FileKind::detect(bytes).is_some()).collect();
    assert!(stores.len() >= 12);
    stores.into_iter().for_each(|bytes| assert!(everything(bytes).len() > 3));
}

#[test]
#[ignore = "needs the corpus"]
fn the_three_encodings_of_one_file_agree() {
    let permuted = everything(read(corpus("outlook/passworded.pst")));
    for (name, encoding) in [("none", Encoding::Plain), ("cyclic", Encoding::Cyclic)] {
        let bytes = read(corpus(&format!("outlook/derived/passworded.crypt-{name}.pst")));
        assert_eq!(open(bytes.clone()).encoding(), encoding);
        assert_eq!(everything(bytes), permuted);
    }
}
