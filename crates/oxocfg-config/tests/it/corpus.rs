//! Real property values, and the specification's examples as it prints them.

use crate::now;
use oxocfg_config::*;
use test_support::{corpus_files, read};

fn documents() -> impl Iterator<Item = (String, Vec<u8>)> {
    let files = ["outlook/blobs", "spec-examples"].into_iter().flat_map(corpus_files);
    files.map(|path| (path.file_name().unwrap().to_string_lossy().into_owned(), read(path)))
}

#[test]
#[ignore = "reads the corpus"]
fn every_value_is_sound_and_is_rewritten_byte_for_byte() {
    let mut count = 0;
    for (name, bytes) in documents() {
        macro_rules! rewrite {
            ($type:ty) => {{
                let value = <$type>::from_bytes(&bytes).unwrap();
                (value.to_bytes().unwrap(), value.check(), value.problems())
            }};
        }
        let result = match DocumentKind::detect(&bytes) {
            Some(DocumentKind::Dictionary) => rewrite!(Dictionary),
            Some(DocumentKind::WorkingHours) => rewrite!(WorkingHours),
            Some(DocumentKind::CategoryList) => rewrite!(CategoryList),
            _ if name.contains("folder-flags") => rewrite!(FolderFlags),
            _ => {
                assert!(name.contains("view") || name.starts_with("oshared"), "{name}");
                continue;
            }
        };
        assert_eq!(result, (bytes, vec![], vec![]), "{name}");
        count += 1;
    }
    println!("{count} values");
    assert!(count > 0);
}

#[test]
#[ignore = "reads the corpus"]
fn recolouring_changes_the_colour_and_two_times() {
    let lists: Vec<_> = documents().filter(|(name, _)| name.contains("categor")).collect();
    assert!(!lists.is_empty());
    for (name, bytes) in lists {
        let mut list = CategoryList::from_bytes(&bytes).unwrap();
        list.set_color("Green Category", Color::DARK_TEAL, now()).unwrap();
        let (old, new) = (String::from_utf8(bytes).unwrap(), crate::text(list.to_bytes()));
        let (old, new): (Vec<_>, Vec<_>) = (old.split('"').collect(), new.split('"').collect());
        assert_eq!(old.len(), new.len());
        let changed = (0..old.len()).filter(|&index| old[index] != new[index]);
        let changed: Vec<_> =
            changed.map(|index| old[index - 1].split_whitespace().last().unwrap()).collect();
        assert_eq!(changed, ["lastSavedTime=", "color=", "lastTimeUsed="], "{name}");
    }
}

#[test]
#[ignore = "reads the corpus"]
fn what_is_built_from_nothing_has_outlooks_own_bytes() {
    let bytes = read(test_support::corpus("outlook/blobs/pstconv_outlook.working-hours.1.xml"));
    let mut hours = WorkingHours::default();
    hours.update_from(&WorkingHours::from_bytes(&bytes).unwrap());
    assert_eq!(hours.to_bytes().unwrap(), bytes);

    let bytes = read(test_support::corpus("outlook/blobs/SampleOstFile.dictionary.1.xml"));
    let mut dictionary = Dictionary::new("Outlook.14");
    for entry in Dictionary::from_bytes(&bytes).unwrap().entries() {
        dictionary.set(entry.key.clone(), entry.value.clone());
    }
    assert_eq!(dictionary.to_bytes().unwrap(), bytes);
}
