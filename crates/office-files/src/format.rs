use std::fmt;

/// One byte layout of a structure outside any container, such as `property-set`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind(pub(crate) &'static str);

impl Kind {
    /// Its stable name.
    pub fn as_str(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

macro_rules! formats {
    ($($variant:ident $name:literal $description:literal $($content_type:literal)?,)*) => {
        /// What a file is, told by its content.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = concat!("`", $name, "`: ", $description, ".")] $variant,)*
            /// One structure with no container around it.
            Structure(Kind),
        }

        impl Format {
            /// Its stable name: the usual extension, or the structure's kind.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Structure(kind) => kind.as_str(),
                }
            }

            /// Its name in plain words.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => $description,)*
                    Self::Structure(kind) => kind.as_str(),
                }
            }

            /// The package format whose main part has this content type.
            pub(crate) fn of_main_part(content_type: &str) -> Self {
                let lower = content_type.to_ascii_lowercase();
                let name = lower.trim_start_matches("application/vnd.");
                let name = name.trim_start_matches("openxmlformats-officedocument.");
                match name.trim_end_matches("+xml").trim_end_matches(".main") {
                    $($($content_type => Self::$variant,)?)*
                    _ => Self::Package,
                }
            }
        }
    };
}

formats! {
    Doc "doc" "Word binary document",
    Xls "xls" "Excel binary workbook",
    Ppt "ppt" "PowerPoint binary presentation",
    Vsd "vsd" "Visio binary drawing",
    Pub "pub" "Publisher publication",
    Mpp "mpp" "Project plan",
    Msg "msg" "Outlook message",
    Otm "otm" "Outlook macro project",
    Msi "msi" "Windows Installer package",
    EncryptedPackage "encrypted-ooxml" "encrypted OOXML document",
    Compound "cfb" "compound file",
    Docx "docx" "Word document" "wordprocessingml.document",
    Docm "docm" "Word macro-enabled document" "ms-word.document.macroenabled",
    Dotx "dotx" "Word template" "wordprocessingml.template",
    Dotm "dotm" "Word macro-enabled template" "ms-word.template.macroenabledtemplate",
    Xlsx "xlsx" "Excel workbook" "spreadsheetml.sheet",
    Xlsm "xlsm" "Excel macro-enabled workbook" "ms-excel.sheet.macroenabled",
    Xlsb "xlsb" "Excel workbook with binary parts" "ms-excel.sheet.binary.macroenabled",
    Xltx "xltx" "Excel template" "spreadsheetml.template",
    Xltm "xltm" "Excel macro-enabled template" "ms-excel.template.macroenabled",
    Xlam "xlam" "Excel add-in" "ms-excel.addin.macroenabled",
    Pptx "pptx" "PowerPoint presentation" "presentationml.presentation",
    Pptm "pptm" "PowerPoint macro-enabled presentation" "ms-powerpoint.presentation.macroenabled",
    Potx "potx" "PowerPoint template" "presentationml.template",
    Potm "potm" "PowerPoint macro-enabled template" "ms-powerpoint.template.macroenabled",
    Ppsx "ppsx" "PowerPoint show" "presentationml.slideshow",
    Ppsm "ppsm" "PowerPoint macro-enabled show" "ms-powerpoint.slideshow.macroenabled",
    Ppam "ppam" "PowerPoint add-in" "ms-powerpoint.addin.macroenabled",
    Vsdx "vsdx" "Visio drawing" "ms-visio.drawing",
    Vsdm "vsdm" "Visio macro-enabled drawing" "ms-visio.drawing.macroenabled",
    Package "opc" "OOXML package",
    Pst "pst" "Outlook data file",
    Ost "ost" "Outlook offline data file",
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
