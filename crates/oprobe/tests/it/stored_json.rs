//! `decode` JSON that users have stored keeps its meaning. The files in `tests/version-1` are frozen:
//! if one fails, mend the code.

use crate::support::{Folder, Run};
use std::collections::BTreeSet;
use std::path::Path;
use test_support::{files_under, fixture, read};

#[test]
fn version_1_of_every_kind_still_encodes_to_the_same_bytes() {
    let (folder, mut kinds) = (Folder::new(), BTreeSet::new());
    for json in files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version-1")) {
        let stem = json.file_stem().unwrap().to_str().unwrap();
        let (_, kind) = stem.split_once('.').unwrap();
        let mut outputs = vec![("--output", format!("{stem}.bin"))];
        if kind == "view" {
            outputs.push(("--strings", format!("{stem}-strings.bin")));
        }
        let flags = outputs.iter().flat_map(|(flag, name)| [*flag, name]);
        Run::of(folder.command().args(["encode", kind]).arg(&json).args(flags)).exits(0);
        for (_, name) in &outputs {
            assert!(folder.read(name) == read(fixture(&format!("structures/{name}"))), "{name}");
        }
        kinds.insert(kind.to_owned());
    }
    let refusal = folder.oprobe(["decode", "no-such-kind", "file"]).exits(2).stderr;
    let (_, listed) = refusal.split_once("[possible values:").unwrap();
    let listed = listed.split_once(']').unwrap().0.split(',').map(|kind| kind.trim().to_owned());
    assert_eq!(kinds, listed.collect(), "each KIND has its frozen JSON");
}
