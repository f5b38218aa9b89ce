use ovba_project::{Directory, Project, Storage, decompress};
use sha2::{Digest, Sha256};
use std::io::{Cursor, Read};
use std::path::Path;

type Compound = cfb::CompoundFile<Cursor<Vec<u8>>>;

fn load(file: &mut Compound, path: &Path) -> Storage {
    let mut storage = Storage::new();
    for entry in file.read_storage(path).unwrap().collect::<Vec<_>>() {
        if entry.is_stream() {
            let mut bytes = Vec::new();
            file.open_stream(entry.path()).unwrap().read_to_end(&mut bytes).unwrap();
            storage.insert(entry.name(), bytes);
        } else {
            storage.insert(entry.name(), load(file, entry.path()));
        }
    }
    storage
}

fn project(name: &str) -> Project {
    let package = test_support::read(test_support::corpus("vbasig").join(name));
    let mut package = zip::ZipArchive::new(Cursor::new(package)).unwrap();
    let folder = if name.ends_with("xlsm") { "xl" } else { "word" };
    let mut bytes = Vec::new();
    package.by_name(&format!("{folder}/vbaProject.bin")).unwrap().read_to_end(&mut bytes).unwrap();
    let mut file = Compound::open(Cursor::new(bytes)).unwrap();
    Project::from_storage(load(&mut file, Path::new("/"))).unwrap()
}

#[track_caller]
fn expect(bytes: &[u8], length: usize, sha256_start: &str) {
    let digest = oshared_primitives::hex::encode(&Sha256::digest(bytes));
    assert_eq!((bytes.len(), &digest[..16]), (length, sha256_start));
}

#[test]
#[ignore = "needs the corpus"]
fn signed_content_of_real_projects() {
    let content = |name| project(name).signed_content().unwrap();
    expect(content("macro04.xlsm").legacy(), 60, "c9b303d13d554f2d");
    expect(content("VBA_project.docm").legacy(), 201, "13f339f8781af85f");
    let workbook = content("SignedWorkbook1.xlsm");
    expect(workbook.legacy(), 138, "abe21939ebccaa7d");
    expect(&workbook.agile()[138..], 12276, "18fa047e336ea346");
    expect(&workbook.v3()[..2103], 2103, "7afaaa8443be9b82");
    expect(&workbook.v3()[2103..], 12510, "ef7bd56d6cd71a2a");
    let zotero = content("Zotero.dotm");
    expect(zotero.agile(), 11111, "b1f49e33d84caf6a");
    expect(&zotero.v3()[..12263], 12263, "8ea4ca5a6557589a");
    expect(&zotero.v3()[12263..], 165, "fd19563607d5db1a");
    let unsigned = content("SimpleMacro.xlsm");
    expect(unsigned.legacy(), 153, "0e43ed223fe00053");
    expect(&unsigned.v3()[..1074], 1074, "29a21c6e0f0f1219");
    expect(&unsigned.v3()[1074..], 151, "bc4d585da37dcd1c");
}

#[test]
#[ignore = "needs the corpus"]
fn real_directories_are_clean_and_written_back() {
    for name in ["SignedWorkbook1.xlsm", "VBA_project.docm", "Zotero.dotm", "macro04.xlsm"] {
        let project = project(name);
        assert_eq!(project.check(), [], "{name}");
        let stored = project.storage().storage("VBA").unwrap().stream("dir").unwrap();
        let directory = project.directory();
        assert_eq!(directory.to_bytes(), decompress(stored), "{name}");
        assert_eq!(&Directory::from_stream(&directory.to_stream().unwrap()).unwrap(), directory);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn protection_settings_are_obscured_as_office_does_it() {
    /// Undoes MS-OVBA 2.4.3, giving the project key and the data.
    fn reveal(project: &Project, key: &str) -> (u8, Vec<u8>) {
        let text = String::from_utf8_lossy(project.storage().stream("PROJECT").unwrap());
        let value = text.lines().find_map(|line| line.strip_prefix(key)).unwrap();
        let bytes = test_support::hex(value.trim_matches(['=', '"']));
        let key = bytes[0] ^ bytes[2];
        let plain = bytes[1..].windows(3).scan(key, |before, window| {
            *before = window[2] ^ window[0].wrapping_add(*before);
            Some(*before)
        });
        (key, plain.skip(usize::from(bytes[0] & 6) / 2).collect())
    }
    let real = project("SignedWorkbook1.xlsm");
    let id = std::str::from_utf8(&real.storage().stream("PROJECT").unwrap()[4..42]).unwrap();
    let built = ovba_project::ProjectBuilder::new("P").id(id.parse().unwrap()).build().unwrap();
    for key in ["CMG", "DPB", "GC"] {
        assert_eq!(reveal(&built, key), reveal(&real, key), "{key}");
    }
}
