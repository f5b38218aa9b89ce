use crate::control::RESERVED_BIT;
use crate::{Finding, RefEdit};

const SECTION: &str = "MS-OSHARED 2.3.5";
const MORPH_DATA: &str = "MS-OFORMS 2.2.5";

/// `fmDisplayStyleText`
const TEXT_BOX: u8 = 1;

impl RefEdit {
    /// The breaches of the specification in this control.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        let mut warn =
            |code, section, message| findings.push(Finding::warning(code, section, "", message));
        let stored = |value: Option<u8>| value.map_or("absent".into(), |value| value.to_string());
        if self.show_drop_button_when != Some(Self::SHOW_ALWAYS) {
            let found = stored(self.show_drop_button_when);
            let message = format!("ShowDropButtonWhen is {found}, not 2 (always)");
            warn("refedit.drop-button-hidden", SECTION, message);
        }
        if self.drop_button_style != Some(Self::STYLE_REDUCE) {
            let message =
                format!("DropButtonStyle is {}, not 3 (reduce)", stored(self.drop_button_style));
            warn("refedit.drop-button-style", SECTION, message);
        }
        if let Some(style) = self.display_style.filter(|&style| style != TEXT_BOX) {
            let message = format!("DisplayStyle is {style}, not 1 (text box)");
            warn("refedit.not-a-text-box", SECTION, message);
        }
        if self.reserved_bits != RESERVED_BIT {
            let bits = self.reserved_bits;
            let message = format!("the mask's reserved bits are {bits:#x}, not {RESERVED_BIT:#x}");
            warn("refedit.reserved-bits", MORPH_DATA, message);
        }
        let unused = self.surplus.len() + self.font.surplus.len() + self.trailing.len();
        if unused > 0 {
            warn(
                "refedit.unused-bytes",
                MORPH_DATA,
                format!("{unused} bytes belong to no property"),
            );
        }
        findings
    }
}
