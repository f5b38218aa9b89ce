use super::delta::ControlArea;
use super::{CommandStrings, Delta};
use crate::damage::{Input, Landmarks, List, read_list, stored_count, write_list};
use crate::{Control, Damage, Host, ToolbarHeader, Utf16String, VisualData};
use binrw::{BinRead, BinResult, BinWrite, binrw};
use oshared_primitives::binary::length;

pub(super) const CUSTOMIZATIONS: Landmarks = Landmarks {
    structure: "Customization",
    starts_item: Customization::starts_toolbar,
    ends_list: CommandStrings::starts,
};
const CONTROLS: Landmarks = Landmarks {
    structure: "TBC",
    starts_item: Control::starts,
    ends_list: |bytes| Customization::starts_toolbar(bytes) || CommandStrings::starts(bytes),
};

/// `Customization` (MS-DOC 2.9.50): a custom toolbar, or the changes to a built-in one.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[br(import(input: &Input<'_>, area: &ControlArea))]
#[bw(import(area: &ControlArea))]
#[bw(assert(
    (*built_in_id == 0) == matches!(change, Change::Toolbar(_)),
    "built_in_id is 0 for a custom toolbar and for nothing else"
))]
pub struct Customization {
    /// `tbidForTBD`: the built-in toolbar that is changed, or 0 for a custom toolbar.
    pub built_in_id: i32,
    /// `reserved1`
    pub reserved: u16,
    /// `ctbds`
    #[bw(try_calc = match change {
        Change::Deltas(deltas) => length("ctbds", deltas.len()),
        Change::Toolbar(_) => Ok(stated_count.unwrap_or(0)),
    })]
    count: u16,
    /// `ctbds` of a custom toolbar, where it is not 0.
    #[br(calc = (built_in_id == 0 && count != 0).then_some(count))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub stated_count: Option<u16>,
    /// `customizationData`
    #[br(parse_with = read_change, args(input, area, (built_in_id != 0).then_some(count)))]
    #[bw(args(area))]
    pub change: Change,
}

/// `customizationData` (MS-DOC 2.9.50).
#[derive(BinWrite, Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields, rename_all = "snake_case"))]
#[bw(import(area: &ControlArea))]
pub enum Change {
    /// A custom toolbar or menu.
    Toolbar(Box<Toolbar>),
    /// Changes to a built-in toolbar.
    Deltas(#[bw(args(area))] Vec<Delta>),
}

fn read_change<R: std::io::Read + std::io::Seek>(
    reader: &mut R,
    _: binrw::Endian,
    (input, area, deltas): (&Input<'_>, &ControlArea, Option<u16>),
) -> BinResult<Change> {
    Ok(match deltas {
        None => Change::Toolbar(Box::new(Toolbar::read_le_args(reader, (input,))?)),
        Some(count) => {
            let deltas = (0..count).map(|_| Delta::read_le_args(reader, (area,)));
            Change::Deltas(deltas.collect::<BinResult<_>>()?)
        }
    })
}

impl Customization {
    /// Changes to the built-in toolbar `built_in_id`. The menu bar is 0x25.
    pub fn of_built_in(built_in_id: i32, deltas: Vec<Delta>) -> Self {
        Self { built_in_id, reserved: 0, stated_count: None, change: Change::Deltas(deltas) }
    }

    /// The custom toolbar, if it is one.
    pub fn toolbar(&self) -> Option<&Toolbar> {
        match &self.change {
            Change::Toolbar(toolbar) => Some(toolbar),
            Change::Deltas(_) => None,
        }
    }

    /// The changes to a built-in toolbar; none for a custom one.
    pub fn deltas(&self) -> &[Delta] {
        match &self.change {
            Change::Toolbar(_) => &[],
            Change::Deltas(deltas) => deltas,
        }
    }

    /// Whether `bytes` open with eight zeros, a name, a size and the start of a `TB`.
    fn starts_toolbar(bytes: &[u8]) -> bool {
        let [0, 0, 0, 0, 0, 0, 0, 0, name_length, 0, rest @ ..] = bytes else { return false };
        let after_name = rest.get(2 * usize::from(*name_length)..);
        matches!(after_name, Some([_, _, 0, 0, 2, 1, 0xFF, 0xFF, ..]))
    }
}

impl From<Toolbar> for Customization {
    fn from(toolbar: Toolbar) -> Self {
        let change = Change::Toolbar(Box::new(toolbar));
        Self { built_in_id: 0, reserved: 0, stated_count: None, change }
    }
}

/// `CTB` (MS-DOC 2.9.48): one custom toolbar or menu.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[br(import(input: &Input<'_>))]
pub struct Toolbar {
    #[bw(try_calc = length("the name of a CTB", self.first_name().len()))]
    name_length: u16,
    /// `name`
    #[br(args(name_length.into()))]
    #[bw(calc = self.first_name().clone())]
    name: Utf16String,
    /// `cbTBData`
    #[bw(calc = stated_size.unwrap_or(data_size(header)))]
    size: u32,
    /// `tb`
    pub header: ToolbarHeader,
    /// The first of the two stored names, where it differs from the header's.
    #[br(calc = (name != *header.name).then_some(name))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub other_name: Option<Utf16String>,
    /// `cbTBData`, where it is not the size that it should be.
    #[br(calc = (size != data_size(&header)).then_some(size))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub stated_size: Option<u32>,
    /// `rVisualData`: its place in each view.
    pub views: [VisualData; 5],
    /// `iWCTB`: meant to be its index among the customizations, and not to be relied on.
    pub index: i32,
    /// `reserved`
    pub reserved: u16,
    /// `unused`
    pub unused: u16,
    /// `cCtls`
    #[bw(try_calc = stored_count("cCtls", controls, damage))]
    count: u32,
    #[br(temp, parse_with = read_list, args(input, CONTROLS, Some(count), (Host::Word,)))]
    #[bw(ignore)]
    list: List<Control>,
    /// `rTBC`
    #[br(calc = list.items)]
    #[bw(write_with = write_list, args(damage.as_slice(), (Host::Word,)))]
    pub controls: Vec<Control>,
    /// What could not be read among `controls`.
    #[br(calc = list.damage)]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub damage: Vec<Damage>,
}

/// From `cbTBData` itself up to `cCtls`: 112 bytes, and a `TB` of 17 and its name.
fn data_size(header: &ToolbarHeader) -> u32 {
    112 + 17 + 2 * u32::from(u8::try_from(header.name.len()).unwrap_or(u8::MAX))
}

impl Toolbar {
    /// An empty toolbar, docked at the top.
    pub fn new(name: &str) -> Self {
        Self::with_header(ToolbarHeader::new(name))
    }

    /// An empty menu, which a [popup control](Control::popup) drops by `name`.
    pub fn menu(name: &str) -> Self {
        Self::with_header(ToolbarHeader::menu(name))
    }

    fn with_header(header: ToolbarHeader) -> Self {
        Self {
            views: [VisualData::initial(&header); 5],
            header,
            other_name: None,
            stated_size: None,
            index: 0,
            reserved: 0,
            unused: 0,
            controls: Vec::new(),
            damage: Vec::new(),
        }
    }

    fn first_name(&self) -> &Utf16String {
        self.other_name.as_ref().unwrap_or(&self.header.name)
    }
}
