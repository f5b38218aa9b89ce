use crate::part::{Origin, Part, child_text, is_true, parse_bool, part_methods};
use crate::sequence::Sequence;
use crate::{Finding, Result, namespace};
use office_xml::{Edits, Element, NewElement};

/// `customXsn` (MS-OSHARED 2.3.6.1.2.6): the InfoPath form that edits a content type's values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
pub struct CustomXsn {
    /// `xsnLocation`: where the form is.
    pub location: String,
    /// `cached`: when true, the form at that location is not used.
    pub cached: bool,
    /// `openByDefault`: whether the form is shown when the document opens.
    pub open_by_default: bool,
    /// `xsnScope`: the base of the form's relative paths.
    pub scope: String,
    #[cfg_attr(feature = "serde", serde(skip))]
    origin: Origin,
}

part_methods!(CustomXsn);

const CHILDREN: Sequence = Sequence {
    section: CustomXsn::SECTION,
    single: &["xsnLocation", "cached", "openByDefault", "xsnScope"],
    repeated: None,
};

impl Part for CustomXsn {
    const ROOT: &str = "customXsn";
    const NAMESPACES: &[&str] = &[namespace::CUSTOM_XSN];
    const SECTION: &str = "MS-OSHARED 2.3.6.1.2.6";
    const PROLOG: &str = "<?mso-contentType?>";

    fn read(root: Element<'_>, origin: Origin) -> Self {
        Self {
            location: child_text(root, "xsnLocation"),
            cached: is_true(&child_text(root, "cached")),
            open_by_default: is_true(&child_text(root, "openByDefault")),
            scope: child_text(root, "xsnScope"),
            origin,
        }
    }

    fn skeleton(&self) -> NewElement {
        CHILDREN.build(namespace::CUSTOM_XSN, Self::ROOT, &["", "False", "False", ""])
    }

    fn write(&self, root: Element<'_>, edits: &mut Edits<'_>) -> Result<()> {
        CHILDREN.set(edits, root, "xsnLocation", &self.location)?;
        for (name, flag) in [("cached", self.cached), ("openByDefault", self.open_by_default)] {
            if flag != is_true(&child_text(root, name)) {
                CHILDREN.set(edits, root, name, if flag { "True" } else { "False" })?;
            }
        }
        CHILDREN.set(edits, root, "xsnScope", &self.scope)
    }

    fn inspect(&self, root: Element<'_>) -> Vec<Finding> {
        let mut findings = CHILDREN.check(root);
        for flag in ["cached", "openByDefault"].into_iter().filter_map(|name| root.child(name)) {
            if parse_bool(&flag.text()).is_none() {
                findings.push(Finding::warning(
                    "customxml.not-a-boolean",
                    "MS-OSHARED 2.3.6.1.2.1",
                    flag.name(),
                    format!("{:?} is neither True nor False, and counts as false", flag.text()),
                ));
            }
        }
        findings
    }
}
