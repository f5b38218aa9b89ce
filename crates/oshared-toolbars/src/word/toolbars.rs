use super::customization::CUSTOMIZATIONS;
use super::delta::{ControlArea, DELTA_SIZE};
use super::{Change, ControlPlace, Customization, Delta, Toolbar};
use crate::damage::{Input, Landmarks, List, read_list, stored_count, write_items, write_list};
use crate::macros::prefix;
use crate::menu::{self, Bar};
use crate::{Control, Damage, Error, Host, Menu, MenuOwner, Result};
use binrw::{BinRead, BinResult, BinWrite, Endian, binrw};
use oshared_primitives::binary;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

const DELTA_CONTROLS: Landmarks =
    Landmarks { structure: "TBC", starts_item: Control::starts, ends_list: |_| false };

/// From the start of a `CTBWRAPPER` to `rtbdc`.
const HEADER_SIZE: u64 = 16;

/// `CTBWRAPPER` (MS-DOC 2.9.49): all the toolbar customizations of a document or template.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[brw(magic = 0x12u8)] // reserved1, which is also its tag among the commands
#[br(import(input: &Input<'_>, origin: u64, is_alone: bool))]
#[bw(import(origin: u64))]
pub struct Toolbars {
    /// `reserved2` to `reserved5`
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub reserved: [u8; 7],
    /// `cbTBD`: 18.
    pub delta_size: u16,
    /// `cCust`
    #[bw(try_calc = stored_count("cCust", customizations, damage))]
    count: u16,
    /// `cbDTBC` and `rtbdc`
    #[br(temp, parse_with = read_delta_controls, args(input, origin))]
    #[bw(ignore)]
    stored: (List<Control>, ControlArea),
    #[br(temp, ignore)]
    #[bw(try_calc = LaidOut::new(delta_controls, delta_damage, origin))]
    laid_out: LaidOut,
    /// `rtbdc`: the controls that deltas add to built-in toolbars or change there.
    #[br(calc = stored.0.items)]
    #[bw(ignore)]
    pub delta_controls: Vec<Control>,
    /// What could not be read among `delta_controls`.
    #[br(calc = stored.0.damage)]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub delta_damage: Vec<Damage>,
    #[br(temp, parse_with = read_list, args(input, CUSTOMIZATIONS, Some(count.into()), (input, &stored.1)))]
    #[bw(ignore)]
    list: List<Customization>,
    /// `rCustomizations`: toolbars, menus and changes to built-in toolbars, flat.
    #[br(calc = list.items)]
    #[bw(write_with = write_list, args(damage.as_slice(), (&laid_out.area,)))]
    pub customizations: Vec<Customization>,
    /// What could not be read among `customizations`.
    #[br(calc = list.damage)]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub damage: Vec<Damage>,
    /// Bytes after the last customization, when the structure stands alone.
    #[br(if(is_alone), parse_with = binary::rest)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub trailing: Vec<u8>,
}

/// `origin` is the `fc` of the wrapper's first byte.
fn read_delta_controls<R: Read + Seek>(
    reader: &mut R,
    endian: Endian,
    (input, origin): (&Input<'_>, u64),
) -> BinResult<(List<Control>, ControlArea)> {
    let size = u64::from(u32::read_le(reader)?);
    let start = reader.stream_position()?;
    binary::slice("CTBWRAPPER", input.bytes, start, size).map_err(|e| binary::fail(start, e))?;

    // A control must not run past the area, and errors keep their offsets.
    let bounded = input.up_to(start + size);
    let mut inside = Cursor::new(bounded.bytes);
    inside.set_position(start);
    let args = (&bounded, DELTA_CONTROLS, None, (Host::Word,));
    let list: List<Control> = read_list(&mut inside, endian, args)?;
    reader.seek(SeekFrom::Start(start + size))?;
    let spans = list.spans.iter().map(|(at, size)| (at - start, *size)).collect();
    Ok((list, ControlArea { start: origin + HEADER_SIZE, size, spans }))
}

/// `cbDTBC` and `rtbdc`, written before the deltas that point into them.
#[derive(BinWrite, Default)]
struct LaidOut {
    size: u32,
    bytes: Vec<u8>,
    #[bw(ignore)]
    area: ControlArea,
}

impl LaidOut {
    fn new(controls: &[Control], damage: &[Damage], origin: u64) -> Result<Self> {
        let mut out = Cursor::new(Vec::new());
        let spans = write_items(controls, &mut out, damage, &(Host::Word,))
            .map_err(|error| binary::write_error("TBC", &error))?;
        let bytes = out.into_inner();
        let size: u32 =
            binary::length("cbDTBC", bytes.len()).map_err(|kind| Error::new("CTBWRAPPER", kind))?;
        let area = ControlArea { start: origin + HEADER_SIZE, size: size.into(), spans };
        Ok(Self { size, bytes, area })
    }
}

impl Toolbars {
    /// A set of custom `toolbars`, numbered in order.
    pub fn new(toolbars: Vec<Toolbar>) -> Self {
        let numbered =
            toolbars.into_iter().zip(0..).map(|(toolbar, index)| Toolbar { index, ..toolbar });
        Self {
            reserved: [0, 0, 7, 6, 0, 0x0C, 0],
            delta_size: DELTA_SIZE,
            delta_controls: Vec::new(),
            delta_damage: Vec::new(),
            customizations: numbered.map(Customization::from).collect(),
            damage: Vec::new(),
            trailing: Vec::new(),
        }
    }

    /// Reads the structure as `word/attachedToolbars.bin` holds it, with each `fc` counted from
    /// its start. See [`problems`](Self::problems) for what was damaged.
    ///
    /// # Errors
    /// The bytes do not open with a `CTBWRAPPER`, or end inside `rtbdc`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        prefix("CTBWRAPPER", bytes, (&Input::new(bytes), 0, true)).map(|(toolbars, _)| toolbars)
    }

    /// Writes the structure, with each `fc` counted from its start.
    ///
    /// # Errors
    /// A value does not fit its field, or contradicts another.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes_with("CTBWRAPPER", self, (0,))
    }

    /// Writes the structure among the commands, where its first byte has the `fc` `origin`.
    pub(super) fn write_at<W: Write + Seek>(&self, writer: &mut W, origin: u64) -> BinResult<()> {
        if !self.trailing.is_empty() {
            let cause = "it cannot have trailing bytes when other commands follow it";
            return Err(binary::fail(0, Error::invalid_value("CTBWRAPPER", cause)));
        }
        self.write_le_args(writer, (origin,))
    }

    /// The custom toolbars and menus, flat.
    pub fn toolbars(&self) -> impl Iterator<Item = &Toolbar> {
        self.customizations.iter().filter_map(Customization::toolbar)
    }

    /// The control that `delta` adds or changes, if it is readable.
    pub fn delta_control(&self, delta: &Delta) -> Option<&Control> {
        match delta.control? {
            ControlPlace::Index(index) => self.delta_controls.get(index),
            _ => None,
        }
    }

    /// Why each damaged toolbar or control could not be read.
    pub fn problems(&self) -> Vec<Error> {
        let of_deltas = self.delta_damage.iter().filter(|_| !self.has_filler());
        let controls = of_deltas.chain(self.toolbars().flat_map(|toolbar| &toolbar.damage));
        let customizations = self.damage.iter().map(|damage| damage.problem("Customization"));
        controls.map(|damage| damage.problem("TBC")).chain(customizations).collect()
    }

    /// Whether `rtbdc` is one byte repeated, as in templates from the Macintosh.
    pub(crate) fn has_filler(&self) -> bool {
        let is_uniform = |bytes: &[u8]| bytes.iter().all(|byte| Some(byte) == bytes.first());
        self.delta_controls.is_empty()
            && matches!(self.delta_damage.as_slice(), [all] if is_uniform(&all.bytes))
    }

    /// The toolbars with their menus under them, and what is added to built-in toolbars.
    /// Each toolbar and each control is in the result exactly once.
    pub fn menus(&self) -> Vec<Menu<'_>> {
        let mut unused: Vec<_> = self.delta_controls.iter().map(Some).collect();
        let mut indexes = 0..;
        let mut bars = Vec::new();
        for customization in &self.customizations {
            bars.push(match &customization.change {
                Change::Toolbar(toolbar) => Bar {
                    owner: MenuOwner::Custom {
                        index: indexes.next().unwrap_or_default(),
                        header: &toolbar.header,
                    },
                    controls: toolbar.controls.iter().collect(),
                },
                Change::Deltas(deltas) => {
                    let take = |delta: &Delta| match delta.control? {
                        ControlPlace::Index(index) => unused.get_mut(index)?.take(),
                        _ => None,
                    };
                    let controls = deltas.iter().filter_map(take).collect();
                    Bar { owner: MenuOwner::BuiltIn(customization.built_in_id), controls }
                }
            });
        }
        let controls: Vec<_> = unused.into_iter().flatten().collect();
        if !controls.is_empty() {
            bars.push(Bar { owner: MenuOwner::Unused, controls });
        }
        menu::tree(&bars)
    }
}

impl Default for Toolbars {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}
