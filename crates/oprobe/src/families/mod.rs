//! The families of structures: each one's part of a report, and what it extracts.

pub(crate) mod custom_xml;
pub(crate) mod envelope;
pub(crate) mod hyperlinks;
pub(crate) mod outlook;
pub(crate) mod properties;
pub(crate) mod ref_edits;
pub(crate) mod signatures;
pub(crate) mod smart_tags;
pub(crate) mod toolbars;

use crate::commands::check::Findings;
use crate::commands::codec::Codec;
use crate::commands::extract::Extracted;
use crate::output::csv::Rows;
use crate::output::page::Page;
use office_files::{OfficeFile, Problem};
use schemars::JsonSchema;
use serde::Serialize;

/// One family's keys in the JSON of `show`, and its part in the other commands.
pub(crate) trait Family: Default + Serialize + JsonSchema {
    /// Its binary KINDs, for `--as`, `decode` and `encode`.
    const CODECS: &[Codec] = &[];

    fn read(file: &mut OfficeFile, problems: &mut Vec<Problem>) -> Self;

    /// Writes nothing when nothing was found.
    fn write_text(&self, page: &mut Page);

    fn write_csv(&self, rows: &mut Rows<'_>) {
        rows.flatten("", "", self);
    }

    fn extract(file: &mut OfficeFile, extracted: &mut Extracted);
}

macro_rules! families {
    ($($module:ident :: $family:ident $name:literal $check:ident,)*) => {
        /// A value of `--only`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
        pub(crate) enum Name {
            $(#[value(name = $name)] $family,)*
        }

        /// All that was found in one file.
        #[derive(Default, Serialize, JsonSchema)]
        pub(crate) struct Families {
            $(#[serde(flatten)] $module: $module::$family,)*
        }

        impl Families {
            pub(crate) fn read(file: &mut OfficeFile, only: &Only, problems: &mut Vec<Problem>) -> Self {
                let mut families = Self::default();
                $(if only.has(Name::$family) {
                    families.$module = Family::read(file, problems);
                })*
                families
            }

            /// Empties each family that `keep`, given its name and it alone, turns down.
            pub(crate) fn retain(&mut self, mut keep: impl FnMut(&'static str, &Self) -> bool) {
                $(
                    let alone = Self { $module: std::mem::take(&mut self.$module), ..Self::default() };
                    if keep($name, &alone) {
                        self.$module = alone.$module;
                    }
                )*
            }

            pub(crate) fn write_text(&self, page: &mut Page) {
                $(self.$module.write_text(page);)*
            }

            pub(crate) fn write_csv(&self, rows: &mut Rows<'_>) {
                $(
                    rows.family = $name;
                    self.$module.write_csv(rows);
                )*
            }

            pub(crate) fn check(file: &mut OfficeFile, only: &Only, findings: &mut Findings) {
                $(if only.has(Name::$family) {
                    findings.add(file.$check());
                })*
            }

            pub(crate) fn extract(file: &mut OfficeFile, only: &Only, extracted: &mut Extracted) {
                $(if only.has(Name::$family) {
                    <$module::$family>::extract(file, extracted);
                })*
            }

            pub(crate) fn codecs() -> impl Iterator<Item = &'static Codec> {
                [$(<$module::$family>::CODECS),*].into_iter().flatten()
            }
        }
    };
}

families! {
    properties::Properties "properties" check_properties,
    custom_xml::CustomXml "custom-xml" check_custom_xml,
    hyperlinks::Hyperlinks "hyperlinks" check_hyperlinks,
    toolbars::Toolbars "toolbars" check_toolbars,
    smart_tags::SmartTags "smart-tags" check_smart_tags,
    envelope::Envelope "envelope" check_envelope,
    ref_edits::RefEdits "ref-edits" check_ref_edits,
    signatures::Signatures "signatures" check_signatures,
    outlook::Outlook "outlook" check_outlook,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Only {
    /// Read only these families of structures
    #[arg(long, value_name = "FAMILY,...", value_delimiter = ',', ignore_case = true)]
    only: Vec<Name>,
}

impl Only {
    fn has(&self, name: Name) -> bool {
        self.only.is_empty() || self.only.contains(&name)
    }
}
