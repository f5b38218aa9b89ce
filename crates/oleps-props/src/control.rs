use binrw::binrw;
use oshared_primitives::{Finding, Guid, Result, binary};

/// The control stream of a file whose property sets are alternate streams (MS-OLEPS 2.24.3).
#[binrw]
#[brw(magic = 0u16)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct ControlStream {
    /// `Reserved2`
    pub reserved: u16,
    /// `ApplicationState`
    pub application_state: u32,
    /// `CLSID`
    #[br(try)]
    pub clsid: Option<Guid>,
}

impl ControlStream {
    /// The name of the alternate stream.
    pub const NAME: &'static str = "{4c8cc155-6c1e-11d1-8e41-00c04fb9386d}";

    /// Reads the stream.
    ///
    /// # Errors
    /// It is shorter than 8 bytes, or `Reserved1` is not zero.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        binary::from_bytes("Control Stream", bytes)
    }

    /// Writes the stream.
    ///
    /// # Errors
    /// None at present.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes("Control Stream", self)
    }

    /// Lists the breaches of MS-OLEPS.
    pub fn check(&self) -> Vec<Finding> {
        let message = format!("must be 0, is {:#x}", self.reserved);
        let finding = Finding::warning("props.padding", "MS-OLEPS 2.24.3", "Reserved2", message);
        Vec::from_iter((self.reserved != 0).then_some(finding))
    }
}
