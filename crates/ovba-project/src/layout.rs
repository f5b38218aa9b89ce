//! Whether the records of a `dir` stream can be read in one way only.
//!
//! Signatures leave out many records and sizes. Where two readers could disagree on those, the
//! code that was hashed need not be the code that runs, so each such case is a problem.

use crate::directory::{Directory, STRUCTURE, find};
use crate::record::{Part, Record, RecordId};
use oshared_primitives::{Error, binary};
use std::collections::BTreeSet;

pub(crate) fn problems(directory: &Directory) -> Vec<Error> {
    let records = directory.records.as_slice();
    let causes = [
        missing_end(directory),
        records
            .iter()
            .find(|record| record.id.part().is_none())
            .map(|record| format!("record {} is of an unknown kind", record.id)),
        records
            .iter()
            .find(|record| has_wrong_size(record))
            .map(|record| format!("the size of record {} does not fit its content", record.id)),
        out_of_order(records),
        header_fault(directory),
        directory.module_records().enumerate().find_map(|(index, records)| {
            Some(format!("module {}: {}", index + 1, module_fault(records)?))
        }),
    ];
    causes.into_iter().flatten().map(|cause| Error::malformed(STRUCTURE, cause)).collect()
}

fn missing_end(directory: &Directory) -> Option<String> {
    if directory.records.last().is_some_and(|last| last.id == RecordId::END) {
        return None;
    }
    let next = directory.records.len() + 1;
    Some(match binary::from_bytes::<Record>(STRUCTURE, &directory.trailing) {
        Err(error) if !directory.trailing.is_empty() => format!("record {next}: {}", error.kind),
        _ => "the terminator is missing".into(),
    })
}

fn has_wrong_size(record: &Record) -> bool {
    record.wrong_size.is_some() || record.size_field().is_err() || !record.lengths_agree()
}

fn out_of_order(records: &[Record]) -> Option<String> {
    let mut reached = Part::Information;
    for (id, part) in records.iter().filter_map(|record| Some((record.id, record.id.part()?))) {
        if part < reached || reached == Part::End {
            return Some(format!("record {id} is out of place"));
        }
        reached = part;
    }
    None
}

fn header_fault(directory: &Directory) -> Option<String> {
    let (header, _) = directory.split_at_modules();
    let once = header.iter().filter(|record| record.id.part() != Some(Part::References));
    repeated(once).or_else(|| missing(header, &[RecordId::NAME, RecordId::MODULE_COUNT])).or_else(
        || {
            let stated = u16::from_le_bytes(*find(header, RecordId::MODULE_COUNT)?.first_chunk()?);
            let found = directory.module_records().count();
            (usize::from(stated) != found)
                .then(|| format!("the count says {stated} modules, and {found} are listed"))
        },
    )
}

fn module_fault(records: &[Record]) -> Option<String> {
    use RecordId as Id;
    let required = [Id::MODULE_NAME, Id::MODULE_STREAM, Id::MODULE_OFFSET, Id::MODULE_END];
    let has = |id| find(records, id).is_some();
    repeated(records.iter()).or_else(|| missing(records, &required)).or_else(|| {
        (has(Id::MODULE_STANDARD) == has(Id::MODULE_CLASS))
            .then(|| "it does not have exactly one type record".into())
    })
}

fn repeated<'a>(mut records: impl Iterator<Item = &'a Record>) -> Option<String> {
    let mut seen = BTreeSet::new();
    let record = records.find(|record| !seen.insert(record.id))?;
    Some(format!("record {} occurs twice", record.id))
}

fn missing(records: &[Record], required: &[RecordId]) -> Option<String> {
    let id = required.iter().find(|&&id| find(records, id).is_none())?;
    Some(format!("record {id} is missing"))
}
