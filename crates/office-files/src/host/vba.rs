//! Where each host keeps its VBA project. Projects of embedded objects are not the file's own.

use super::powerpoint::{self, Record};
use super::presentation::{Presentation, children};
use crate::compound::{Compound, join};
use crate::file::Container;
use crate::package::{self, Package};
use crate::{Error, Format, OfficeFile, Result, Severity};
use flate2::bufread::ZlibDecoder;
use oshared_primitives::{binary, limits};
use std::io::Read;

/// Word's, Excel's, Outlook's, Publisher's, and that of a PowerPoint add-in or a bare project.
const ROOTS: [&str; 5] = ["/Macros", "/_VBA_PROJECT_CUR", "/OutlookVbaData", "/VBA", "/"];
/// Excel 5 and 95 keep an older format here.
pub(crate) const OLD_EXCEL_ROOT: &str = "/_VBA_PROJECT";
pub(crate) const USUAL_PART: &str = "vbaproject.bin";

const DOCUMENT_INFO: u16 = 0x07D0;
const VBA_INFO: u16 = 0x03FF;
const VBA_INFO_ATOM: u16 = 0x0400;
const PROJECT_STORAGE: u16 = 0x1011;

/// The place of a project, which may yet turn out to be unreadable.
pub(crate) struct Site {
    /// The storage, part or stream, for messages.
    pub(crate) place: String,
    /// Why Office might load another project than this one.
    pub(crate) doubt: Option<String>,
    holder: Holder,
}

enum Holder {
    /// The storage `place` of the file itself.
    Storage,
    /// The part `place`.
    Part,
    /// The compound file in a PowerPoint record.
    Record(Result<Vec<u8>>),
}

/// An open compound file, and the storage in it that has the children `VBA` and `PROJECT`.
pub(crate) struct ProjectStorage<'a> {
    pub(crate) root: String,
    pub(crate) place: String,
    file: Opened<'a>,
}

enum Opened<'a> {
    Outer(&'a mut Compound),
    Nested(Box<Compound>),
}

impl ProjectStorage<'_> {
    pub(crate) fn file(&mut self) -> &mut Compound {
        match &mut self.file {
            Opened::Outer(file) => file,
            Opened::Nested(file) => file,
        }
    }
}

/// `None` if the file has no project; an error if that cannot be told.
pub(crate) fn find(file: &mut OfficeFile) -> Result<Option<Site>> {
    // Word and Excel leave the project in clear when a password encrypts the rest.
    let hides_project = file.is_encrypted() && !matches!(file.format(), Format::Doc | Format::Xls);
    match &mut file.container {
        _ if hides_project => Err(Error::Encrypted),
        Container::Compound(compound) => in_compound(compound),
        Container::Package(package) => in_package(package),
        Container::Mailbox | Container::Bare(_) => Ok(None),
    }
}

impl Site {
    pub(crate) fn open(self, file: &mut OfficeFile) -> Result<ProjectStorage<'_>> {
        let place = self.place;
        let bytes = match (self.holder, &mut file.container) {
            (Holder::Record(bytes), _) => bytes?,
            (_, Container::Package(package)) => package.read(&place)?,
            (_, Container::Compound(file)) => {
                return Ok(ProjectStorage {
                    root: place.clone(),
                    place,
                    file: Opened::Outer(file),
                });
            }
            _ => return Err(Error::unreadable(place, "not in this file")),
        };
        let nested =
            Compound::from_bytes(bytes).map_err(|error| Error::unreadable(&place, error))?;
        Ok(ProjectStorage { root: "/".into(), place, file: Opened::Nested(Box::new(nested)) })
    }
}

/// Why entries of `file` may be missing or renamed.
pub(crate) fn damage(file: &Compound) -> Option<String> {
    let problem = file.problems().iter().find(|problem| problem.severity == Severity::Error)?;
    Some(problem.message.clone())
}

fn in_compound(file: &mut Compound) -> Result<Option<Site>> {
    let site = |root: &str| Site { place: root.into(), doubt: None, holder: Holder::Storage };
    let mut sites: Vec<_> =
        ROOTS.into_iter().filter(|root| is_root(file, root)).map(site).collect();
    sites.extend(in_presentation(file)?);
    if sites.is_empty() && file.has_stream(&join(OLD_EXCEL_ROOT, "dir")) {
        sites.push(site(OLD_EXCEL_ROOT));
    }
    match (first_of(sites), damage(file)) {
        (Some(site), _) => Ok(Some(site)),
        (None, Some(_)) => Err(Error::unreadable("compound file", "damage may hide a VBA project")),
        (None, None) if file.has_stream("/\tDRMContent") => Err(Error::Encrypted),
        (None, None) => Ok(None),
    }
}

/// A project that has lost its `dir` stream is damaged, not absent. An empty storage is no
/// project: Publisher leaves one in files without macros.
fn is_root(file: &Compound, root: &str) -> bool {
    let has_streams =
        |path| file.has_storage(path) && file.descendants(path).any(|entry| entry.is_stream);
    match root {
        "/" => has_streams("/VBA") && !file.has_storage("/VBA/VBA"),
        "/VBA" => file.has_storage("/VBA/VBA") && has_streams(root),
        _ => has_streams(root),
    }
}

fn first_of(sites: Vec<Site>) -> Option<Site> {
    let mut sites = sites.into_iter();
    let first = sites.next()?;
    let doubt =
        sites.next().map(|other| format!("there is a second VBA project, in {}", other.place));
    Some(Site { doubt, ..first })
}

fn in_presentation(file: &mut Compound) -> Result<Vec<Site>> {
    let Some(presentation) = Presentation::read(file)? else { return Ok(Vec::new()) };
    let atoms = presentation
        .document_records(DOCUMENT_INFO)
        .flat_map(|info| children(info, VBA_INFO))
        .flat_map(|info| children(info, VBA_INFO_ATOM));
    let mut sites = Vec::new();
    for atom in atoms {
        let [persist_id, has_macros]: [u32; 2] = binary::from_bytes("VBAInfoAtom", atom.data)?;
        let bytes = match presentation.object(persist_id, PROJECT_STORAGE) {
            Some(record) => unpack(record),
            None if has_macros == 0 => continue,
            None => Err(Error::unreadable(
                powerpoint::MAIN_STREAM,
                "the VBA project's record is missing",
            )),
        };
        sites.push(Site {
            place: powerpoint::MAIN_STREAM.into(),
            doubt: None,
            holder: Holder::Record(bytes),
        });
        if sites.len() > 1 {
            break;
        }
    }
    Ok(sites)
}

/// `VbaProjectStg`: a compound file, with instance 1 as its size and a zlib stream.
fn unpack(record: Record<'_>) -> Result<Vec<u8>> {
    const STRUCTURE: &str = "VbaProjectStg";
    if record.instance == 0 {
        return Ok(record.data.to_vec());
    }
    let size: u32 = binary::from_bytes(STRUCTURE, record.data)?;
    limits::STREAM_SIZE.check(STRUCTURE, size)?;
    // Reading stops at the stated size, so a stream that lacks its final block still serves.
    let mut inflater = ZlibDecoder::new(record.data.get(4..).unwrap_or_default()).take(size.into());
    let mut bytes = Vec::new();
    let cause = match inflater.read_to_end(&mut bytes) {
        Ok(_) if inflater.limit() == 0 => return Ok(bytes),
        Ok(count) => format!("it inflates to {count} bytes, not {size}"),
        Err(error) => error.to_string(),
    };
    Err(Error::unreadable(powerpoint::MAIN_STREAM, format!("{STRUCTURE}: {cause}")))
}

/// The part that holds the project.
pub(crate) fn project_part(package: &mut Package) -> Result<Option<String>> {
    Ok(in_package(package)?.map(|site| site.place))
}

fn in_package(package: &mut Package) -> Result<Option<Site>> {
    let related = related_parts(package);
    let mut parts = related.as_ref().cloned().unwrap_or_default();
    // With its relationship lost or unreadable, a project is still worth a reviewer's look.
    let first = parts.first().cloned().unwrap_or_default();
    parts.extend(package.parts().into_iter().filter(|part| {
        let name = part.rsplit('/').next().unwrap_or_default();
        name.eq_ignore_ascii_case(USUAL_PART) && !part.eq_ignore_ascii_case(&first)
    }));
    let site = first_of(
        parts.into_iter().map(|place| Site { place, doubt: None, holder: Holder::Part }).collect(),
    );
    let doubt = match related {
        Err(error) => Some(error.to_string()),
        Ok(_) if package.has_duplicate_names() => {
            Some("two entries of the ZIP archive have the same name".into())
        }
        Ok(_) => None,
    };
    match (site, doubt) {
        (Some(site), doubt) => Ok(Some(Site { doubt: site.doubt.or(doubt), ..site })),
        (None, Some(doubt)) => {
            Err(Error::unreadable("package", format!("damage may hide a VBA project ({doubt})")))
        }
        (None, None) => Ok(None),
    }
}

fn related_parts(package: &mut Package) -> Result<Vec<String>> {
    let Some(main) = package.main_part()? else { return Ok(Vec::new()) };
    let roots = package.relationships(package::ROOT)?;
    let mut mains = roots.iter().filter(|each| each.is("officeDocument") || each.is("document"));
    if mains.any(|each| !each.leads_to(&main)) {
        return Err(Error::unreadable("_rels/.rels", "it names more than one main part"));
    }
    let relationships = package.relationships(&main)?;
    let projects = relationships.iter().filter(|relationship| relationship.is("vbaProject"));
    let outside = || Error::unreadable(&main, "its VBA project is outside the package");
    projects.map(|project| project.part.clone().ok_or_else(outside)).collect()
}
