//! PST and OST files: the node index alone, then every folder and associated message.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use outlook_store::Store;
use std::hint::black_box;
use std::io::Cursor;
use test_mailbox::{Layout, Mailbox, ROOT, binary, text};

/// A file of `folders` folders, each with an associated message.
fn mailbox(layout: Layout, encoding: u8, folders: u64) -> Vec<u8> {
    let mut mailbox = Mailbox::new(layout, encoding);
    for number in 0..folders {
        let folder = mailbox.folder(ROOT, &[text(0x3001, &format!("Folder {number}"))]);
        mailbox.associated(folder, &[binary(0x7C08, b"<setting/>".repeat(50))]);
    }
    mailbox.finish().bytes
}

fn all_from_bytes(bytes: &[u8]) {
    let mut store = Store::from_reader(Cursor::new(bytes)).unwrap();
    for folder in store.folders() {
        for node in folder.node.into_iter().chain(folder.associated) {
            black_box(store.properties(node, |_| true).unwrap());
        }
    }
}

fn mailboxes(criterion: &mut Criterion) {
    let kinds = [
        ("ansi_cyclic", Layout::Ansi, 2),
        ("unicode_permute", Layout::Unicode, 1),
        ("4k_compressed", Layout::Unicode4k, 0),
    ];
    for (name, layout, encoding) in kinds {
        let mut group = criterion.benchmark_group(format!("mailbox_{name}"));
        for size in [100, 1000] {
            let (bytes, id) =
                (mailbox(layout, encoding, size), |name| BenchmarkId::new(name, size));
            let open = || Store::from_reader(Cursor::new(&bytes)).unwrap();
            group.throughput(Throughput::Elements(size));
            group.bench_function(id("open"), |bencher| bencher.iter(open));
            group.bench_function(id("read"), |bencher| bencher.iter(|| all_from_bytes(&bytes)));
        }
        group.finish();
    }
}

criterion_group!(benches, mailboxes);
criterion_main!(benches);
