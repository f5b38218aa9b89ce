//! Excel's toolbars, at two sizes ten times apart.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_toolbars::Control;
use oshared_toolbars::excel::{Toolbar, Toolbars};

/// Each toolbar has five buttons, and a popup that drops the next.
fn toolbars(count: u64) -> Toolbars {
    let toolbar = |number| {
        let mut controls = vec![Control::button("Insert citation", "Citations.Insert"); 5];
        controls.push(Control::popup("More", &format!("Menu {}", number + 1)));
        Toolbar { controls, ..Toolbar::menu(&format!("Menu {number}")) }
    };
    Toolbars::new((0..count).map(toolbar).collect())
}

fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("excel_toolbars");
    for count in [400, 4000] {
        let set = toolbars(count);
        let bytes = set.to_bytes().unwrap();
        let id = |name| BenchmarkId::new(name, count);
        group.throughput(Throughput::Elements(count));
        group.bench_function(id("read"), |b| b.iter(|| Toolbars::from_bytes(&bytes).unwrap()));
        group.bench_function(id("write"), |b| b.iter(|| set.to_bytes().unwrap()));
        group.bench_function(id("check"), |b| b.iter(|| set.check()));
        group.bench_function(id("menus"), |b| b.iter(|| set.menus()));
    }
    group.finish();
}

criterion_group!(benches, bench);
criterion_main!(benches);
