use super::{Check, Findings};
use crate::{Bitmap, BitmapHeader, Icon};

impl Check for BitmapHeader {
    fn check_into(&self, findings: &mut Findings) {
        const SECTION: &str = "MS-OSHARED 2.3.1.2";
        if let Some(fault) = self.fault() {
            findings.error("toolbars.bitmap-format", SECTION, fault);
        }
        findings.value(self.signature == 40, SECTION, "bData", self.signature);
        findings.value(self.planes == 1, SECTION, "biPlanes", self.planes);
        for (field, value) in [
            ("biXPelsPerMeter", self.x_pixels_per_meter),
            ("biYPelsPerMeter", self.y_pixels_per_meter),
            ("biClrImportant", self.colors_important),
        ] {
            findings.value(value == 0, SECTION, field, value);
        }
        // Office stores the palette's length too, which means the same as 0.
        let is_whole_palette = [0, self.palette_length() as u64].contains(&self.colors_used.into());
        findings.value(is_whole_palette, SECTION, "biClrUsed", self.colors_used);
        if let Some(size @ 1..) = self.stated_size {
            let message = format!("biSizeImage is {size}, not 0 or {}", self.data_size());
            findings.warn("toolbars.wrong-size", SECTION, message);
        }
    }
}

impl Check for Bitmap {
    fn check_into(&self, findings: &mut Findings) {
        const SECTION: &str = "MS-OSHARED 2.3.1.1";
        self.header.check_into(findings);
        let (need, have) = (self.header.data_size(), self.data.len());
        if need != have && self.header.fault().is_none() {
            let message = format!("bitmapData has {have} bytes, and the header calls for {need}");
            if have < need {
                findings.error("toolbars.bitmap-short", SECTION, message);
            } else {
                findings.warn("toolbars.wrong-size", SECTION, message);
            }
        }
    }
}

impl Check for Icon {
    fn check_into(&self, findings: &mut Findings) {
        findings.within("icon", |findings| self.picture.check_into(findings));
        findings.within("icon mask", |findings| {
            self.mask.check_into(findings);
            let BitmapHeader { width, height, .. } = self.picture.header;
            let mask = &self.mask.header;
            if (mask.width, mask.height, mask.bit_count) != (width, height, 1) {
                let message = format!(
                    "the mask is {} x {} at {} bits, not {width} x {height} at 1",
                    mask.width, mask.height, mask.bit_count
                );
                findings.warn("toolbars.mask-format", "MS-OSHARED 2.3.1.17", message);
            }
        });
    }
}
