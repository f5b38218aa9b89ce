//! Where each host keeps the signatures of its project.

use super::AMBIGUOUS;
use super::signature::{LocatedSignature, UNREADABLE, Wrapper};
use crate::compound::Compound;
use crate::file::Container;
use crate::host::word::Fib;
use crate::package::Package;
use crate::{Error, Format, Found, OfficeFile, Problem, Result};
use binrw::binread;
use oleps_props::{PropertySetStream, SetKind};
use oshared_primitives::{Utf16String, binary, limits};
use oshared_vbasig::SignatureKind;

/// Each generation with the last step of its relationship type, and its variable in Word.
const GENERATIONS: [(SignatureKind, &str, &str); 3] = [
    (SignatureKind::Legacy, "vbaProjectSignature", "Sign"),
    (SignatureKind::Agile, "vbaProjectSignatureAgile", "SigAgile"),
    (SignatureKind::V3, "vbaProjectSignatureV3", "SigV3"),
];
const PROPERTY_STREAM: &str = "/\u{5}DocumentSummaryInformation";
const SIGNATURE_PROPERTY: u32 = 0x18;
const OUTLOOK_STREAM: &str = "/DigitalSignature";
/// The index of `fcStwUser` in `FibRgFcLcb`.
const WORD_VARIABLES: usize = 60;

/// The signatures of the project at `place`, with their content not yet compared.
pub(super) fn signatures(file: &mut OfficeFile, place: &str) -> Found<LocatedSignature> {
    let (mut found, format, is_encrypted) = (Found::default(), file.format(), file.is_encrypted());
    let searched = match (&mut file.container, format) {
        (Container::Package(package), _) => in_parts(package, place, &mut found),
        (Container::Compound(_), Format::Doc) if is_encrypted => Ok(()),
        (Container::Compound(file), Format::Doc) => in_variables(file, &mut found),
        (Container::Compound(file), Format::Otm) => in_stream(file, &mut found),
        (Container::Compound(file), _) => in_property(file, &mut found),
        (Container::Mailbox | Container::Bare(_), _) => Ok(()),
    };
    found.attempt(UNREADABLE, format_args!("the signatures of {place}"), searched);
    found
}

fn add(found: &mut Found<LocatedSignature>, signature: LocatedSignature) {
    signature
        .problems()
        .into_iter()
        .for_each(|problem| found.fail(UNREADABLE, &signature.place, problem));
    found.items.push(signature);
}

/// The first of the candidates for one generation. Which one Office would take is not known.
fn only<T>(
    kind: SignatureKind,
    mut all: impl Iterator<Item = T>,
    found: &mut Found<LocatedSignature>,
) -> Option<T> {
    let first = all.next()?;
    if all.next().is_some() {
        let message = format!("there is more than one {kind} signature; only the first is read");
        found.problems.push(Problem::error(AMBIGUOUS, message));
    }
    Some(first)
}

fn in_parts(
    package: &mut Package,
    project: &str,
    found: &mut Found<LocatedSignature>,
) -> Result<()> {
    let relationships = package.relationships(project)?;
    for (kind, type_name, _) in GENERATIONS {
        let Some(relationship) =
            only(kind, relationships.iter().filter(|each| each.is(type_name)), found)
        else {
            continue;
        };
        let read = match &relationship.part {
            Some(part) => package.read(part).map(|bytes| (part.clone(), bytes)),
            None => Err(Error::unreadable(
                project,
                format!("its {kind} signature is outside the package"),
            )),
        };
        if let Some((part, bytes)) = found.attempt(UNREADABLE, &relationship.target, read) {
            add(found, LocatedSignature::read(kind, part, Wrapper::None, bytes));
        }
    }
    Ok(())
}

/// `StwUser` (MS-DOC): a document's variables.
#[binread]
#[br(magic = 0xFFFFu16)]
struct Variables {
    #[br(temp)]
    count: u16,
    #[br(temp)]
    extra_size: u16,
    #[br(args { count: count.into(), inner: (extra_size,) })]
    names: Vec<Counted>,
    #[br(args { count: count.into(), inner: (0,) })]
    values: Vec<Counted>,
}

/// Counted UTF-16 units, which for a signature are not text.
#[binread]
#[br(import(extra_size: u16))]
struct Counted {
    length: u16,
    #[br(args(length.into()), pad_after = extra_size)]
    units: Utf16String,
}

fn in_variables(file: &mut Compound, found: &mut Found<LocatedSignature>) -> Result<()> {
    let Some(fib) = Fib::read(file)? else { return Ok(()) };
    let Some(table) = fib.table(file, WORD_VARIABLES)? else { return Ok(()) };
    let Variables { names, values } = binary::from_bytes("StwUser", &table)?;
    let names: Vec<_> = names.iter().map(|name| name.units.to_string()).collect();
    for (kind, _, variable) in GENERATIONS {
        // A user's own variable can have such a name too, but unlike a signature it holds no NUL.
        let named = names.iter().zip(&values).filter(|(name, _)| *name == variable);
        let candidates = named.map(|(_, value)| value).filter(|value| !is_plain_text(&value.units));
        if let Some(value) = only(kind, candidates, found) {
            let blob = [&value.length.to_le_bytes()[..], &value.units.to_le_bytes()].concat();
            add(
                found,
                LocatedSignature::read(
                    kind,
                    format!("document variable {variable}"),
                    Wrapper::Word,
                    blob,
                ),
            );
        }
    }
    Ok(())
}

fn is_plain_text(value: &Utf16String) -> bool {
    !value.units().contains(&0)
}

fn in_stream(file: &mut Compound, found: &mut Found<LocatedSignature>) -> Result<()> {
    let bytes =
        if file.has_stream(OUTLOOK_STREAM) { file.read(OUTLOOK_STREAM)? } else { Vec::new() };
    if bytes.iter().any(|&byte| byte != 0) {
        add(
            found,
            LocatedSignature::read(
                SignatureKind::Legacy,
                OUTLOOK_STREAM.into(),
                Wrapper::Outlook,
                bytes,
            ),
        );
    }
    Ok(())
}

fn in_property(file: &mut Compound, found: &mut Found<LocatedSignature>) -> Result<()> {
    if !file.has_stream(PROPERTY_STREAM) {
        return Ok(());
    }
    let stream = PropertySetStream::from_bytes(
        &file.read_under(PROPERTY_STREAM, limits::PROPERTY_STREAM_SIZE)?,
    )?;
    let Some(set) = stream.set(SetKind::DocumentSummary) else { return Ok(()) };
    let place = "document summary property 0x18";
    match set.vba_signature() {
        Some(blob) => add(
            found,
            LocatedSignature::read(
                SignatureKind::Legacy,
                place.into(),
                Wrapper::Property,
                blob.to_vec(),
            ),
        ),
        None if set.get(SIGNATURE_PROPERTY).is_some() => {
            return Err(Error::unreadable(place, "not a readable blob"));
        }
        None if set.entries().next().is_none() => {
            return set.problems().into_iter().next().map_or(Ok(()), |problem| Err(problem.into()));
        }
        None => {}
    }
    Ok(())
}
