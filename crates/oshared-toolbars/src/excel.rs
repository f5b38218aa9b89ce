//! Excel's toolbars: the stream `XCB`, or the part `xl/attachedToolbars.bin` (MS-XLS 2.6).

use crate::damage::{Input, Landmarks, List, read_list, stored_count, write_list};
use crate::macros::prefix;
use crate::menu::{self, Bar};
use crate::{Control, Damage, Error, Host, Menu, MenuOwner, Result, ToolbarHeader, VisualData};
use binrw::binrw;
use oshared_primitives::binary;

const TOOLBARS: Landmarks =
    Landmarks { structure: "CTB", starts_item: Toolbar::starts, ends_list: |_| false };
const CONTROLS: Landmarks =
    Landmarks { structure: "TBC", starts_item: Control::starts, ends_list: Toolbar::starts };

/// Normal, full screen and in-place editing.
pub(crate) const VIEW_COUNT: u16 = 3;

/// `CTBWRAPPER` and its `CTBS` (MS-XLS 2.6.1, 2.6.2): all the toolbars attached to a workbook.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[brw(magic = 1u8)] // bSignature
#[br(import(input: &Input<'_>))]
pub struct Toolbars {
    /// `bVersion`: 1.
    pub version: u8,
    /// `reserved1` to `reserved3`
    pub reserved: [u16; 3],
    /// `ctb`
    #[bw(try_calc = stored_count("ctb", toolbars, damage))]
    count: u16,
    /// `ctbViews`: 3. Every toolbar has this many `views`.
    pub view_count: u16,
    /// `ictbView`: the view that was in use.
    pub current_view: u16,
    #[br(temp, parse_with = read_list, args(input, TOOLBARS, Some(count.into()), (input, view_count)))]
    #[bw(ignore)]
    list: List<Toolbar>,
    /// `rCTB`: toolbars and menus, flat.
    #[br(calc = list.items)]
    #[bw(write_with = write_list, args(damage.as_slice(), (*view_count,)))]
    pub toolbars: Vec<Toolbar>,
    /// What could not be read among `toolbars`.
    #[br(calc = list.damage)]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub damage: Vec<Damage>,
    /// Bytes after the last toolbar.
    #[br(parse_with = binary::rest)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub trailing: Vec<u8>,
}

impl Toolbars {
    /// A set of `toolbars`.
    pub fn new(toolbars: Vec<Toolbar>) -> Self {
        let (reserved, damage, trailing) = Default::default();
        let view_count = VIEW_COUNT;
        Self { version: 1, reserved, view_count, current_view: 0, toolbars, damage, trailing }
    }

    /// Reads a whole stream or part. See [`problems`](Self::problems) for what was damaged.
    ///
    /// # Errors
    /// The bytes do not open with a `CTBS`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        prefix("CTBS", bytes, (&Input::new(bytes),)).map(|(toolbars, _)| toolbars)
    }

    /// Writes the stream or part.
    ///
    /// # Errors
    /// A value does not fit its field, or contradicts another.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes("CTBWRAPPER", self)
    }

    /// Why each damaged toolbar or control could not be read.
    pub fn problems(&self) -> Vec<Error> {
        let controls = self.toolbars.iter().flat_map(|toolbar| &toolbar.damage);
        let toolbars = self.damage.iter().map(|damage| damage.problem("CTB"));
        controls.map(|damage| damage.problem("TBC")).chain(toolbars).collect()
    }

    /// The toolbars with their menus under them. Each toolbar is in the result exactly once.
    pub fn menus(&self) -> Vec<Menu<'_>> {
        let bars = self.toolbars.iter().enumerate().map(|(index, toolbar)| Bar {
            owner: MenuOwner::Custom { index, header: &toolbar.header },
            controls: toolbar.controls.iter().collect(),
        });
        menu::tree(&bars.collect::<Vec<_>>())
    }
}

impl Default for Toolbars {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

/// `CTB` (MS-XLS 2.6.3): one toolbar or menu.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[br(import(input: &Input<'_>, view_count: u16))]
#[bw(import(view_count: u16))]
#[bw(assert(
    views.len() == usize::from(view_count),
    "the toolbar {:?} has {} views, and view_count is {}", header.name, views.len(), view_count
))]
#[bw(assert(
    header.stated_count.is_none_or(|count| count < 0 && controls.is_empty() && damage.is_empty()),
    "the toolbar {:?} cannot have a stated_count: its controls are counted", header.name
))]
pub struct Toolbar {
    #[br(temp)]
    #[bw(ignore)]
    stored_header: ToolbarHeader,
    #[br(temp, calc = stored_header.stated_count.unwrap_or(-1))]
    #[bw(ignore)]
    count: i16,
    /// `tb`
    #[br(calc = ToolbarHeader { stated_count: (count < 0).then_some(count), ..stored_header })]
    #[bw(write_with = write_header, args(stored_count("cCL", controls, damage)))]
    pub header: ToolbarHeader,
    /// `rVisualData`: its place in each view.
    #[br(count = view_count)]
    pub views: Vec<VisualData>,
    /// `ectbid`: 0xFFF.
    pub excel_id: u32,
    #[br(temp, parse_with = read_list)]
    #[br(args(input, CONTROLS, Some(u32::try_from(count).unwrap_or(0)), (Host::Excel,)))]
    #[bw(ignore)]
    list: List<Control>,
    /// `rTBC`
    #[br(calc = list.items)]
    #[bw(write_with = write_list, args(damage.as_slice(), (Host::Excel,)))]
    pub controls: Vec<Control>,
    /// What could not be read among `controls`.
    #[br(calc = list.damage)]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub damage: Vec<Damage>,
}

#[binrw::writer(writer)]
fn write_header(
    header: &ToolbarHeader,
    count: Result<i16, crate::ErrorKind>,
) -> binrw::BinResult<()> {
    let count = count.map_err(|cause| binary::fail(0, cause))?;
    binrw::BinWrite::write_le_args(header, writer, (Some(count),))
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
        let views = vec![VisualData::initial(&header); VIEW_COUNT.into()];
        Self { header, views, excel_id: 0xFFF, controls: Vec::new(), damage: Vec::new() }
    }

    /// Whether `bytes` open with the signature, version, id and type of a custom toolbar.
    fn starts(bytes: &[u8]) -> bool {
        matches!(bytes, [2, 1, _, ..0x80, 1, 0, 0, 0, _, _, 0, 0 | 2, _, 0, _, 0, ..])
    }
}
