use crate::part::{Origin, Part, child_text, part_methods};
use crate::sequence::Sequence;
use crate::{Finding, Guid, Result, namespace};
use office_xml::{Edits, Element, NewElement};

/// `CoverPageProperties` (MS-OSHARED 2.3.6.1.4.8): the values behind a Word cover page.
/// An unused field is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, deny_unknown_fields)
)]
pub struct CoverPage {
    /// `PublishDate`: usually like `2007-11-01T00:00:00`, but any text is allowed.
    pub publish_date: String,
    /// `Abstract`
    #[cfg_attr(feature = "serde", serde(rename = "abstract"))]
    pub abstract_text: String,
    /// `CompanyAddress`
    pub company_address: String,
    /// `CompanyPhone`
    pub company_phone: String,
    /// `CompanyFax`
    pub company_fax: String,
    /// `CompanyEmail`
    pub company_email: String,
    #[cfg_attr(feature = "serde", serde(skip))]
    origin: Origin,
}

/// A field of a [`CoverPage`], for choosing one by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum CoverField {
    /// `publish_date`
    PublishDate,
    /// `abstract`
    Abstract,
    /// `company_address`
    CompanyAddress,
    /// `company_phone`
    CompanyPhone,
    /// `company_fax`
    CompanyFax,
    /// `company_email`
    CompanyEmail,
}

impl CoverField {
    /// All fields, in stored order.
    pub const ALL: &[Self] = &[
        Self::PublishDate,
        Self::Abstract,
        Self::CompanyAddress,
        Self::CompanyPhone,
        Self::CompanyFax,
        Self::CompanyEmail,
    ];

    /// Its name in snake_case.
    pub fn name(self) -> &'static str {
        match self {
            Self::PublishDate => "publish_date",
            Self::Abstract => "abstract",
            Self::CompanyAddress => "company_address",
            Self::CompanyPhone => "company_phone",
            Self::CompanyFax => "company_fax",
            Self::CompanyEmail => "company_email",
        }
    }

    /// The field of this name. Case, spaces, hyphens and underscores make no difference.
    pub fn from_name(name: &str) -> Option<Self> {
        let letters = |name: &str| name.replace(['_', '-', ' '], "").to_ascii_lowercase();
        Self::ALL.iter().copied().find(|field| letters(field.name()) == letters(name))
    }
}

impl CoverPage {
    /// The item id that Word's built-in cover pages bind their controls to.
    pub const ITEM_ID: Guid = Guid::from_u128(0x55AF091B_3C7A_41E3_B477_F2FDAA23CFDA);

    /// The text of a field.
    pub fn get(&self, field: CoverField) -> &str {
        match field {
            CoverField::PublishDate => &self.publish_date,
            CoverField::Abstract => &self.abstract_text,
            CoverField::CompanyAddress => &self.company_address,
            CoverField::CompanyPhone => &self.company_phone,
            CoverField::CompanyFax => &self.company_fax,
            CoverField::CompanyEmail => &self.company_email,
        }
    }

    /// Changes the text of a field.
    pub fn set(&mut self, field: CoverField, text: impl Into<String>) {
        *match field {
            CoverField::PublishDate => &mut self.publish_date,
            CoverField::Abstract => &mut self.abstract_text,
            CoverField::CompanyAddress => &mut self.company_address,
            CoverField::CompanyPhone => &mut self.company_phone,
            CoverField::CompanyFax => &mut self.company_fax,
            CoverField::CompanyEmail => &mut self.company_email,
        } = text.into();
    }
}

part_methods!(CoverPage);

/// In the order of [`CoverField::ALL`].
const CHILDREN: Sequence = Sequence {
    section: CoverPage::SECTION,
    single: &[
        "PublishDate",
        "Abstract",
        "CompanyAddress",
        "CompanyPhone",
        "CompanyFax",
        "CompanyEmail",
    ],
    repeated: None,
};

impl Part for CoverPage {
    const ROOT: &str = "CoverPageProperties";
    const NAMESPACES: &[&str] = &[namespace::COVER_PAGE];
    const SECTION: &str = "MS-OSHARED 2.3.6.1.4.8";

    fn read(root: Element<'_>, origin: Origin) -> Self {
        let mut cover = Self { origin, ..Self::default() };
        for (field, name) in CoverField::ALL.iter().zip(CHILDREN.single) {
            cover.set(*field, child_text(root, name));
        }
        cover
    }

    fn skeleton(&self) -> NewElement {
        CHILDREN.build(namespace::COVER_PAGE, Self::ROOT, &[""; 6])
    }

    fn write(&self, root: Element<'_>, edits: &mut Edits<'_>) -> Result<()> {
        let mut fields = CoverField::ALL.iter().zip(CHILDREN.single);
        fields.try_for_each(|(field, name)| CHILDREN.set(edits, root, name, self.get(*field)))
    }

    fn inspect(&self, root: Element<'_>) -> Vec<Finding> {
        CHILDREN.check(root)
    }
}
