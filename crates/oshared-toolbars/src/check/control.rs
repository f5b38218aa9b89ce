use super::{Check, Findings};
use crate::{
    ButtonData, ComboData, Control, ControlData, ControlHeader, ControlSettings, ExtraInfo,
    GeneralInfo, MenuData, SpecificData,
};

/// `fChgAccel` is listed with these, but Word sets it on its ordinary macro buttons.
const BUILT_IN_ONLY: ControlSettings = ControlSettings::OWNER_DRAW
    .union(ControlSettings::ALLOW_RESIZE)
    .union(ControlSettings::ONE_STATE)
    .union(ControlSettings::NO_SET_CURSOR)
    .union(ControlSettings::NO_ACCELERATOR)
    .union(ControlSettings::ALWAYS_ENABLED)
    .union(ControlSettings::ALWAYS_VISIBLE)
    .union(ControlSettings::NO_CHANGE_LABEL)
    .union(ControlSettings::NO_QUERY_TOOLTIP);

impl Check for Control {
    fn check_into(&self, findings: &mut Findings) {
        self.header.check_into(findings);
        let Some(data) = &self.data else { return };
        data.check_into(findings);
        let GeneralInfo { caption, description, tooltip, .. } = &data.general;
        let has_strings = [caption, description, tooltip].iter().any(|text| text.is_some())
            || self.button_data().is_some_and(|button| button.accelerator.is_some());
        if has_strings && !self.header.settings.contains(ControlSettings::SAVE_UI_STRINGS) {
            let message =
                "a caption, tooltip or accelerator is stored, and fSaveUIStrings is clear";
            findings.warn("toolbars.unannounced-strings", "MS-OSHARED 2.3.1.15", message);
        }
    }
}

impl Check for ControlHeader {
    fn check_into(&self, findings: &mut Findings) {
        const SECTION: &str = "MS-OSHARED 2.3.1.10";
        findings.value(self.version == 1, SECTION, "bVersion", self.version);
        findings.value(self.priority <= 7, SECTION, "bPriority", self.priority);
        if !self.control_type.is_known() {
            let message =
                format!("tct is {}, so the control's layout is not known", self.control_type);
            findings.error("toolbars.unknown-control-type", SECTION, message);
        }
        findings.reserved("MS-OSHARED 2.3.1.11", "bFlagsTCR", self.flags.bits() & 0x80);
        findings.reserved("MS-OSHARED 2.3.1.12", "tbct", self.settings.bits() & 1 << 31);
        let misplaced = (self.settings & BUILT_IN_ONLY).bits();
        if self.is_custom() && misplaced != 0 {
            let message =
                format!("tbct has the bits {misplaced:#x}, which are for built-in controls");
            findings.warn("toolbars.built-in-settings", "MS-OSHARED 2.3.1.12", message);
        }
    }
}

impl Check for ControlData {
    fn check_into(&self, findings: &mut Findings) {
        self.general.check_into(findings);
        match &self.specific {
            Some(SpecificData::Button(button)) => button.check_into(findings),
            Some(SpecificData::Menu(menu)) => menu.check_into(findings),
            Some(SpecificData::Combo(combo)) => combo.check_into(findings),
            None => {}
        }
    }
}

impl Check for GeneralInfo {
    fn check_into(&self, findings: &mut Findings) {
        findings.string("customText", &self.caption);
        findings.string("descriptionText", &self.description);
        findings.string("tooltip", &self.tooltip);
        if let Some(extra) = &self.extra {
            extra.check_into(findings);
        }
    }
}

impl Check for ExtraInfo {
    fn check_into(&self, findings: &mut Findings) {
        const SECTION: &str = "MS-OSHARED 2.3.1.16";
        findings.string("wstrHelpFile", &self.help_file);
        findings.string("wstrTag", &self.tag);
        findings.string("wstrOnAction", &self.on_action);
        findings.string("wstrParam", &self.parameter);
        findings.value(self.ole_usage.is_known(), SECTION, "tbcu", self.ole_usage);
        findings.value(self.menu_group.is_known(), SECTION, "tbmg", self.menu_group);
    }
}

impl Check for ButtonData {
    fn check_into(&self, findings: &mut Findings) {
        const SECTION: &str = "MS-OSHARED 2.3.1.18";
        findings.value(self.state.is_known(), SECTION, "state", self.state);
        findings.value(self.hyperlink.is_known(), SECTION, "fHyperlinkType", self.hyperlink);
        findings.string("wstrAcc", &self.accelerator);
        if let Some(icon) = &self.icon {
            icon.check_into(findings);
        }
    }
}

impl Check for ComboData {
    fn check_into(&self, findings: &mut Findings) {
        const SECTION: &str = "MS-OSHARED 2.3.1.20";
        // An empty list passes: a text box has no other.
        let is_item = usize::try_from(self.selected).is_ok_and(|index| index < self.items.len());
        findings.value(self.selected == -1 || is_item, SECTION, "iSel", self.selected);
        findings.value(self.recent_count >= -1, SECTION, "cwstrMRU", self.recent_count);
        findings.value(self.lines >= 0, SECTION, "cLines", self.lines);
        findings.value(self.width >= -1, SECTION, "dxWidth", self.width);
        self.items.iter().for_each(|item| findings.string("wstrList", item));
        findings.string("wstrEdit", &self.text);
    }
}

impl Check for MenuData {
    fn check_into(&self, findings: &mut Findings) {
        findings.value(self.toolbar_id >= 0, "MS-OSHARED 2.3.1.21", "tbid", self.toolbar_id);
        findings.string("the menu's name", &self.name);
    }
}
