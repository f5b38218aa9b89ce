use crate::{LAYOUTS, NAME, names, open};
use outlook_store::{CodePage, Encoding, FileKind, FileTime, Layout, Store};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use std::io::{Cursor, Read, Seek, SeekFrom};
use test_mailbox::{Mailbox, ROOT, binary, integer, text, time};

#[test]
fn every_layout_is_read_in_every_encoding() {
    let large = b"a value that takes several blocks. ".repeat(900);
    let layouts = LAYOUTS.into_iter().zip([Layout::Ansi, Layout::Unicode, Layout::Unicode4k]);
    for (written, layout) in layouts {
        for (method, encoding) in (0..).zip([Encoding::Plain, Encoding::Permute, Encoding::Cyclic])
        {
            let mut mailbox = Mailbox::new(written, method);
            let top = mailbox.folder(ROOT, &[text(NAME, "Top")]);
            mailbox.node(mailbox.next_id(3), ROOT, &[(NAME, 0x001E, b"N\xE3o lidas".into())]);
            let calendar = mailbox.folder(top, &[text(NAME, "予定表")]);
            mailbox.node(mailbox.next_id(4), calendar, &[text(0x37, "ordinary mail")]);
            let values = [integer(1, -2), time(2, 3), binary(3, large.clone()), binary(4, [])];
            let message = mailbox.associated(calendar, &values);
            let file = mailbox.finish().bytes;
            assert_eq!(file.len() < large.len(), layout == Layout::Unicode4k && method < 2);

            let mut store = open(file);
            assert_eq!((store.layout(), store.encoding()), (layout, encoding));
            assert_eq!(store.kind() == FileKind::Ost, layout == Layout::Unicode4k);
            assert_eq!(names(&mut store), ["Top", "予定表", "Não lidas"]);
            let folders = store.folders();
            let shape = folders.iter().map(|f| (f.depth, f.is_search_folder(), f.associated.len()));
            assert!(shape.eq([(0, false, 0), (1, false, 0), (2, false, 1), (1, true, 0)]));
            assert_eq!(folders[2].associated[0].id(), message);
            let read = store.properties(folders[2].associated[0], |_| true).unwrap();
            assert_eq!((read.integer(1), read.time(2)), (Some(-2), Some(FileTime(3))));
            assert_eq!((read.binary(3), read.binary(4)), (Some(&large[..]), Some(&[][..])));
            assert_eq!((read.binary(1), read.text(3, CodePage::UTF_8)), (None, None));
            assert_eq!((store.problems(), store.bad_checksums()), (vec![], vec![]));
        }
    }
}

struct Counting<'a>(Cursor<Vec<u8>>, &'a mut usize);

impl Read for Counting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(buffer).inspect(|count| *self.1 += count)
    }
}

impl Seek for Counting<'_> {
    fn seek(&mut self, to: SeekFrom) -> std::io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn mail_and_unwanted_values_are_not_read() {
    let mut mailbox = Mailbox::new(test_mailbox::Layout::Unicode, 1);
    let inbox = mailbox.folder(ROOT, &[text(NAME, "Inbox"), binary(1, [7; 100_000])]);
    mailbox.node(mailbox.next_id(4), inbox, &[binary(1, [7; 100_000])]);
    let mut count = 0;
    let mut store =
        Store::from_reader(Counting(Cursor::new(mailbox.finish().bytes), &mut count)).unwrap();
    assert_eq!(names(&mut store), ["Inbox"]);
    drop(store);
    assert!(count < 4000, "{count} bytes were read");
}

#[test]
fn a_4k_page_holds_more_entries_than_a_small_one_and_a_block_more_bytes() {
    let mut mailbox = Mailbox::new(test_mailbox::Layout::Unicode4k, 0);
    mailbox.block_size = 65_000;
    let expected: Vec<String> = (0..300).map(|n| format!("{n} ").repeat(n * 10)).collect();
    for name in &expected {
        mailbox.folder(ROOT, &[text(NAME, name)]);
    }
    let file = mailbox.finish();
    assert_eq!(file.node_pages.len(), 4);
    assert!(names(&mut open(file.bytes)) == expected);
}

#[test]
fn a_store_can_move_to_another_thread() {
    let store = open(Mailbox::new(LAYOUTS[0], 0).finish().bytes);
    assert_eq!(std::thread::spawn(move || store.folders().len()).join().unwrap(), 1);
}

proptest! {
    #![proptest_config(test_support::seeded())]

    /// Small blocks and lists make every tree several levels deep.
    #[test]
    fn what_is_generated_is_read_back(
        layout in 0..3usize,
        encoding in 0..3u8,
        messages in vec(btree_map(any::<u16>(), prop_oneof![vec(any::<u8>(), 0..32), vec(any::<u8>(), 0..600)], 0..14), 1..5),
    ) {
        let mut mailbox = Mailbox::new(LAYOUTS[layout], encoding);
        (mailbox.fan_out, mailbox.block_size) = (3, 128);
        for values in &messages {
            let values: Vec<_> = values.iter().map(|(id, value)| binary(*id, value.clone())).collect();
            mailbox.associated(ROOT, &values);
        }
        let mut store = open(mailbox.finish().bytes);
        let nodes = store.folders().remove(0).associated;
        prop_assert_eq!(nodes.len(), messages.len());
        for (node, values) in nodes.into_iter().zip(&messages) {
            let read = store.properties(node, |_| true).unwrap();
            prop_assert!(read.iter().map(|p| (&p.id, &p.bytes)).eq(values), "{:?}", read.unreadable());
        }
        prop_assert_eq!(store.problems(), []);
    }
}
