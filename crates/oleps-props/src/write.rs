//! Placing sets and values in a stream: where they were, or afresh.

use crate::layout::StreamLayout;
use crate::packets::{PropertyLocation, SetHeader, SetLocation, StreamHeader, padding};
use crate::stream::STREAM;
use crate::{PropertySet, PropertySetStream, Value};
use oshared_primitives::{Error, Result, binary, limits};
use std::borrow::Cow;

/// The bytes of each property of one set.
type Values<'a> = Vec<Cow<'a, [u8]>>;

pub(crate) fn stream(stream: &PropertySetStream) -> Result<Vec<u8>> {
    let values = stream.sets.iter().map(|set| {
        set.properties.iter().map(|property| property.bytes(set.form(property.id))).collect()
    });
    let values = values.collect::<Result<Vec<Values<'_>>>>()?;
    match stream.unedited_layout().and_then(|layout| as_before(stream, layout, &values)) {
        Some(bytes) => Ok(bytes),
        None => afresh(stream, &values),
    }
}

fn narrow(number: usize) -> Result<u32> {
    binary::length("a 32-bit field", number).map_err(|kind| Error::new(STREAM, kind))
}

fn header(stream: &PropertySetStream, version: u16, offsets: &[u32]) -> Result<Vec<u8>> {
    let &PropertySetStream { system_identifier, clsid, .. } = stream;
    let set_count = narrow(stream.sets.len())?;
    let locations = stream.sets.iter().zip(offsets);
    let locations: Vec<SetLocation> =
        locations.map(|(set, &offset)| SetLocation { fmtid: set.fmtid, offset }).collect();
    let header = StreamHeader { version, system_identifier, clsid, set_count };
    binary::to_bytes(STREAM, &(header, locations))
}

/// `None` if the pieces no longer fit their places, as after a change to the serialized form.
fn as_before(
    stream: &PropertySetStream,
    layout: &StreamLayout,
    values: &[Values<'_>],
) -> Option<Vec<u8>> {
    limits::PROPERTY_STREAM_SIZE.check(STREAM, layout.length).ok()?;
    let mut pieces: Vec<(usize, Cow<'_, [u8]>)> =
        layout.slack.iter().map(|slack| (slack.offset, slack.bytes.as_slice().into())).collect();
    let mut offsets = Vec::new();
    for (set, values) in stream.sets.iter().zip(values) {
        let place = set.layout?;
        offsets.push(place.offset);
        if set.unreadable.is_some() && set.properties.is_empty() {
            continue;
        }
        let mut table = Vec::new();
        for (property, bytes) in set.properties.iter().zip(values) {
            let at = property.layout.as_ref().filter(|at| at.length == bytes.len())?;
            table.push(PropertyLocation { id: property.id, offset: at.offset });
            pieces.push((place.start().saturating_add(at.offset as usize), bytes.as_ref().into()));
            pieces.push((place.start().saturating_add(at.end()), at.junk().into()));
        }
        let count = narrow(table.len()).ok()?.checked_add(place.excess_count)?;
        let header = SetHeader { size: place.size, count };
        pieces.push((place.start(), binary::to_bytes(STREAM, &(header, table)).ok()?.into()));
    }
    pieces.push((0, header(stream, stream.version, &offsets).ok()?.into()));
    pieces.retain(|(_, bytes)| !bytes.is_empty());

    let mut out = vec![0; layout.length];
    for (offset, bytes) in &pieces {
        out.get_mut(*offset..)?.get_mut(..bytes.len())?.copy_from_slice(bytes);
    }
    let survived = |(offset, bytes): &(usize, Cow<'_, [u8]>)| {
        out.get(*offset..).is_some_and(|written| written.starts_with(bytes))
    };
    pieces.iter().all(survived).then_some(out)
}

fn afresh(stream: &PropertySetStream, values: &[Values<'_>]) -> Result<Vec<u8>> {
    let header_size = StreamHeader::SIZE + stream.sets.len() * SetLocation::SIZE;
    let (mut offsets, mut body) = (Vec::new(), Vec::new());
    for (each, values) in stream.sets.iter().zip(values) {
        offsets.push(narrow(header_size + body.len())?);
        body.append(&mut set(each, values)?);
        limits::PROPERTY_STREAM_SIZE.check(STREAM, header_size + body.len())?;
    }
    let least_version = stream.sets.iter().any(PropertySet::needs_version_1).into();
    let mut out = header(stream, stream.version.max(least_version), &offsets)?;
    out.append(&mut body);
    Ok(out)
}

fn set(set: &PropertySet, values: &Values<'_>) -> Result<Vec<u8>> {
    if let Some(cause) = &set.unreadable {
        let cause = format!("the {} set is unreadable ({cause}) and would be lost", set.kind());
        return Err(Error::invalid_value(STREAM, cause));
    }
    // An entry that pointed nowhere has nothing to keep.
    let is_present = |value: &Value| !matches!(value, Value::Damaged(bytes) if bytes.is_empty());
    let present = || set.properties.iter().zip(values).filter(|(each, _)| is_present(&each.value));
    let table_end = SetHeader::SIZE + present().count() * PropertyLocation::SIZE;
    let (mut table, mut body) = (Vec::new(), Vec::new());
    for (property, bytes) in present() {
        table.push(PropertyLocation { id: property.id, offset: narrow(table_end + body.len())? });
        body.extend_from_slice(bytes);
        let kept = property.layout.filter(|at| at.length == bytes.len()).map(|at| at.padding);
        body.extend(kept.unwrap_or_default().iter().take(padding(bytes.len())));
    }
    let header = SetHeader { size: narrow(table_end + body.len())?, count: narrow(table.len())? };
    binary::to_bytes(STREAM, &(header, table, body))
}
