pub(crate) const CONTENT_TYPE: &str =
    "http://schemas.microsoft.com/office/2006/metadata/contentType";
pub(crate) const CORE_PROPERTIES: &str =
    "http://schemas.openxmlformats.org/package/2006/metadata/core-properties";
pub(crate) const COVER_PAGE: &str = "http://schemas.microsoft.com/office/2006/coverPageProps";
pub(crate) const CUSTOM_XSN: &str = "http://schemas.microsoft.com/office/2006/metadata/customXsn";
pub(crate) const DATA_STORE: &str =
    "http://schemas.openxmlformats.org/officeDocument/2006/customXml";
pub(crate) const DATA_STORE_STRICT: &str = "http://purl.oclc.org/ooxml/officeDocument/customXml";
pub(crate) const FIELD_TYPES: &str =
    "http://schemas.microsoft.com/office/2006/documentManagement/types";
pub(crate) const LONG_PROPERTIES: &str =
    "http://schemas.microsoft.com/office/2006/metadata/longProperties";
pub(crate) const META: &str =
    "http://schemas.microsoft.com/office/2006/metadata/properties/metaAttributes";
pub(crate) const PARTNER_CONTROLS: &str =
    "http://schemas.microsoft.com/office/infopath/2007/PartnerControls";
pub(crate) const PROPERTIES: &str = "http://schemas.microsoft.com/office/2006/metadata/properties";
pub(crate) const PROPERTY_EDITORS: &str =
    "http://schemas.microsoft.com/office/2006/customDocumentInformationPanel";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema";
pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
