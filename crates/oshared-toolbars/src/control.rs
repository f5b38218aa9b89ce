use crate::macros::{prefix, whole};
use crate::specific::SpecificKind;
use crate::{
    ButtonData, ComboData, ControlData, ControlHeader, ControlType, ExtraInfo, GeneralInfo, Icon,
    MenuData, Result, SpecificData, TextIcon, WString,
};
use binrw::binrw;
use oshared_primitives::binary;

/// The application that stores a [`Control`]. It decides which controls have a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Host {
    /// MS-DOC 2.9.309.
    Word,
    /// MS-XLS 2.6.4.
    Excel,
}

impl Host {
    fn stores_command(self, header: &ControlHeader) -> bool {
        match self {
            Self::Word => !matches!(header.id, 0x0001 | 0x1051),
            Self::Excel => {
                !matches!(header.id, 0x0001 | 0x03D8 | 0x03EC | 0x06CC | 0x1051)
                    && matches!(header.control_type.0, 0x01..=0x0A | 0x0C..=0x0F | 0x15)
            }
        }
    }
}

/// `TBC` (MS-DOC 2.9.309, MS-XLS 2.6.4): a button, list or popup on a toolbar.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[brw(import(host: Host))]
#[bw(assert(self.mismatch(host).is_none(), "{}", self.mismatch(host).unwrap_or_default()))]
pub struct Control {
    /// `tbch`
    pub header: ControlHeader,
    /// What a built-in control does. In Word it is a `Cid`: see
    /// [`CommandId`](crate::word::CommandId). In Excel it is a `TBCCmd`, whose low half is the
    /// command's number.
    #[br(if(host.stores_command(&header)))]
    pub command: Option<u32>,
    /// `tbcd`. Only an ActiveX control has none.
    #[br(if(header.control_type != ControlType::ACTIVE_X), args(&header))]
    pub data: Option<ControlData>,
}

impl Control {
    /// A custom control with no caption.
    pub fn new(control_type: ControlType) -> Self {
        let header = ControlHeader::new(control_type);
        let specific = SpecificKind::of(&header).map(SpecificKind::empty);
        let data = ControlData { general: GeneralInfo::default(), specific };
        Self {
            header,
            command: None,
            data: (control_type != ControlType::ACTIVE_X).then_some(data),
        }
    }

    /// A button that shows `caption` and runs the macro `on_action`.
    pub fn button(caption: &str, on_action: &str) -> Self {
        let extra = ExtraInfo { on_action: on_action.into(), ..ExtraInfo::default() };
        let button = SpecificData::Button(ButtonData::default());
        let mut control = Self::captioned(ControlType::BUTTON, caption, Some(extra), button);
        control.header.text_icon = TextIcon::TEXT_AND_ICON;
        control
    }

    /// A popup that shows `caption` and drops the custom menu called `menu`.
    pub fn popup(caption: &str, menu: &str) -> Self {
        Self::captioned(ControlType::POPUP, caption, None, SpecificData::Menu(MenuData::new(menu)))
    }

    fn captioned(
        control_type: ControlType,
        caption: &str,
        extra: Option<ExtraInfo>,
        specific: SpecificData,
    ) -> Self {
        let general =
            GeneralInfo { caption: Some(caption.into()), extra, ..GeneralInfo::default() };
        let data = Some(ControlData { general, specific: Some(specific) });
        Self { header: ControlHeader::new(control_type), command: None, data }
    }

    /// Reads a control as `host` stores it. It must fill `bytes`.
    ///
    /// # Errors
    /// The bytes are not a control, end early or go on after it.
    pub fn from_bytes_with(bytes: &[u8], host: Host) -> Result<Self> {
        whole("TBC", bytes, Self::from_prefix_with(bytes, host)?)
    }

    /// Reads a control from the start of `bytes`, and gives its size too.
    ///
    /// # Errors
    /// The bytes are not a control, or end early.
    pub fn from_prefix_with(bytes: &[u8], host: Host) -> Result<(Self, usize)> {
        prefix("TBC", bytes, (host,))
    }

    /// Writes the control as `host` stores it.
    ///
    /// # Errors
    /// A value does not fit its field, or `command` or `data` is not what the header calls for.
    pub fn to_bytes_with(&self, host: Host) -> Result<Vec<u8>> {
        binary::to_bytes_with("TBC", self, (host,))
    }

    /// The custom caption, unless it is empty. An `&` marks the accelerator key.
    pub fn caption(&self) -> Option<&WString> {
        self.data.as_ref()?.general.caption.as_ref().filter(|text| !text.is_empty())
    }

    /// The macro that the control runs, if it names one.
    pub fn on_action(&self) -> Option<&WString> {
        let extra = self.data.as_ref()?.general.extra.as_ref()?;
        Some(&extra.on_action).filter(|text| !text.is_empty())
    }

    /// The custom icon.
    pub fn icon(&self) -> Option<&Icon> {
        self.button_data()?.icon.as_deref()
    }

    /// The state and icon, if it is a button or an expanding grid.
    pub fn button_data(&self) -> Option<&ButtonData> {
        match self.specific()? {
            SpecificData::Button(button) => Some(button),
            _ => None,
        }
    }

    /// The menu that it drops, if it is a popup.
    pub fn menu_data(&self) -> Option<&MenuData> {
        match self.specific()? {
            SpecificData::Menu(menu) => Some(menu),
            _ => None,
        }
    }

    /// The items and text, if it is a custom text box or list.
    pub fn combo_data(&self) -> Option<&ComboData> {
        match self.specific()? {
            SpecificData::Combo(combo) => Some(combo),
            _ => None,
        }
    }

    fn specific(&self) -> Option<&SpecificData> {
        self.data.as_ref()?.specific.as_ref()
    }

    /// The header alone tells a reader what follows, so the two must agree.
    fn mismatch(&self, host: Host) -> Option<String> {
        let ControlHeader { control_type, id, .. } = self.header;
        let needs = |needed: bool| if needed { "needs" } else { "cannot have" };
        let has_command = host.stores_command(&self.header);
        let has_data = control_type != ControlType::ACTIVE_X;
        let kind = SpecificKind::of(&self.header);
        let fault = if has_command != self.command.is_some() {
            format!("{} a command in {host:?}", needs(has_command))
        } else if has_data != self.data.is_some() {
            format!("{} data", needs(has_data))
        } else if kind != self.specific().map(SpecificData::kind) {
            format!(
                "{} {} data",
                needs(kind.is_some()),
                kind.map_or("specific", SpecificKind::name)
            )
        } else {
            return None;
        };
        Some(format!("a control of type {control_type} with id {id} {fault}"))
    }

    /// Whether `bytes` open with a likely header: where reading resumes after damage.
    pub(crate) fn starts(bytes: &[u8]) -> bool {
        matches!(bytes, &[3, 1, ..0x80, control_type, low, high @ ..0x80, _, _, _, ..0x80, ..=7, ..]
            if ControlType(control_type).is_known() && [low, high] != [0, 0])
    }
}
