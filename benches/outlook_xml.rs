//! Category lists, dictionaries and working hours.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oxocfg_config::{
    Category, CategoryList, Color, Dictionary, FileTime, TimeZone, Transition, Weekday,
    WorkingHours,
};

const NOW: FileTime = FileTime(133_537_590_000_000_000);
const DAY: u64 = 86_400 * FileTime::TICKS_PER_SECOND;

fn categories(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("categories");
    for size in [100, 1000] {
        let names: Vec<_> = (0..size).map(|number| format!("Category {number}")).collect();
        let mut built = CategoryList::default();
        for name in &names {
            built.add(Category::new(name, Color::RED), NOW).unwrap();
        }
        let bytes = built.to_bytes().unwrap();
        let list = CategoryList::from_bytes(&bytes).unwrap();
        let id = |name| BenchmarkId::new(name, size);
        group.throughput(Throughput::Elements(size));
        group.bench_function(id("read"), |b| b.iter(|| CategoryList::from_bytes(&bytes).unwrap()));
        group.bench_function(id("write"), |b| b.iter(|| built.to_bytes().unwrap()));
        group.bench_function(id("check"), |b| b.iter(|| list.check()));
        group.bench_function(id("edit"), |b| {
            b.iter(|| {
                let mut list = list.clone();
                for [first, second] in names.as_chunks().0 {
                    list.set_color(first, Color::BLUE, NOW).unwrap();
                    list.remove(second, NOW).unwrap();
                }
                list.merge(&built, NOW).unwrap();
                list.to_bytes().unwrap()
            });
        });
    }
}

fn dictionary(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("dictionary");
    for size in [100, 1000] {
        let fill = |mut dictionary: Dictionary, value: i32| {
            for number in 0..size {
                dictionary.set(format!("piSetting{number}"), value);
            }
            dictionary
        };
        let built = fill(Dictionary::default(), 1);
        let bytes = built.to_bytes().unwrap();
        let read = Dictionary::from_bytes(&bytes).unwrap();
        let id = |name| BenchmarkId::new(name, size);
        group.throughput(Throughput::Elements(size));
        group.bench_function(id("read"), |b| b.iter(|| Dictionary::from_bytes(&bytes).unwrap()));
        group.bench_function(id("write"), |b| b.iter(|| built.to_bytes().unwrap()));
        group.bench_function(id("check"), |b| b.iter(|| read.check()));
        group.bench_function(id("edit"), |b| b.iter(|| fill(read.clone(), 2).to_bytes().unwrap()));
    }
}

fn working_hours(criterion: &mut Criterion) {
    let change = |bias, month, nth| {
        Transition::yearly(bias, month, nth, Weekday::Sunday, "2:00".parse().unwrap())
    };
    let mut hours = WorkingHours::default();
    hours.time_zone = TimeZone::new(480, change(0, 11, 1), change(-60, 3, 2));
    let sydney = TimeZone::new(-600, change(0, 4, 1), change(-60, 10, 1));
    let bytes = hours.to_bytes().unwrap();

    let mut group = criterion.benchmark_group("working_hours");
    group.bench_function("read", |b| b.iter(|| WorkingHours::from_bytes(&bytes).unwrap()));
    group.bench_function("write", |b| b.iter(|| hours.to_bytes().unwrap()));
    group.bench_function("check", |b| b.iter(|| hours.check()));
    for days in [100, 1000] {
        group.throughput(Throughput::Elements(days));
        group.bench_function(BenchmarkId::new("translate", days), |b| {
            b.iter(|| hours.translate(&sydney, NOW..FileTime(NOW.0 + days * DAY)).last());
        });
    }
}

criterion_group!(benches, categories, dictionary, working_hours);
criterion_main!(benches);
