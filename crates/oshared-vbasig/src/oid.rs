//! Object identifiers of content types and attributes.

pub const DATA: &str = "1.2.840.113549.1.7.1";
pub const SIGNED_DATA: &str = "1.2.840.113549.1.7.2";
pub const CONTENT_TYPE: &str = "1.2.840.113549.1.9.3";
pub const MESSAGE_DIGEST: &str = "1.2.840.113549.1.9.4";
pub const SIGNING_TIME: &str = "1.2.840.113549.1.9.5";
pub const COUNTERSIGNATURE: &str = "1.2.840.113549.1.9.6";
pub const TST_INFO: &str = "1.2.840.113549.1.9.16.1.4";
pub const INDIRECT_DATA: &str = "1.3.6.1.4.1.311.2.1.4";
pub const STATEMENT_TYPE: &str = "1.3.6.1.4.1.311.2.1.11";
pub const OPUS_INFO: &str = "1.3.6.1.4.1.311.2.1.12";
pub const INDIVIDUAL: &str = "1.3.6.1.4.1.311.2.1.21";
pub const COMMERCIAL: &str = "1.3.6.1.4.1.311.2.1.22";
pub const VBA_DATA: &str = "1.3.6.1.4.1.311.2.1.29";
pub const VBA_DATA_V2: &str = "1.3.6.1.4.1.311.2.1.31";
pub const TIMESTAMP_TOKEN: &str = "1.3.6.1.4.1.311.3.3.1";
