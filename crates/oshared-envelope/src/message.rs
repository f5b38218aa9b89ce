use crate::text::{CountedAnsi, read_text};
use crate::{
    AnsiString, AttachmentCollection, FlagStatus, Importance, IntroText, Minutes,
    RecipientCollection, SecurityFlags, Sensitivity, Text,
};
use binrw::binrw;
use oshared_primitives::{Error, Result, binary};

pub(crate) const NAME: &str = "MsoEnvelope";
const UNICODE: u32 = Message::VERSION_UNICODE;

/// `MsoEnvelope` (MS-OSHARED 2.3.8.2): the header of an e-mail message.
///
/// The lists and the introduction are `None` where the version has none, and from the first
/// damaged one on.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct Message {
    /// `Ver`: 6 or 8. Any other is read like 6.
    pub version: u32,
    /// `LastSentTime`
    pub last_sent_time: Minutes,
    /// `FlagStatus`
    pub flag_status: FlagStatus,
    /// `ReplyTime`
    pub reply_time: Minutes,
    /// `RequestStr`: the text of the follow-up flag.
    #[br(parse_with = read_text, args(version == UNICODE))]
    pub request: Text,
    #[bw(try_calc = binary::length("SentRepresentingEntryIdSize", sent_representing_entry_id.len()))]
    entry_id_size: u32,
    /// `SentRepresentingEntryId`
    #[br(parse_with = binary::bytes, args(entry_id_size.into()))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub sent_representing_entry_id: Vec<u8>,
    /// `SentRepresentingName`: on whose behalf the message is sent.
    #[br(parse_with = read_text, args(version == UNICODE))]
    pub sent_representing_name: Text,
    /// `InetAcctStamp`
    #[br(parse_with = read_text, args(version == UNICODE))]
    pub account_stamp: Text,
    /// `InetAcctName`
    #[br(parse_with = read_text, args(version == UNICODE))]
    pub account_name: Text,
    /// `ExpiryTime`
    pub expiry_time: Minutes,
    /// `DeferredDeliveryTime`
    pub deferred_delivery_time: Minutes,
    /// `DeleteAfterSubmit`: 0 or 1.
    pub delete_after_submit: u32,
    /// `SecurityFlags`
    pub security: SecurityFlags,
    /// `OriginatorDeliveryReportRequested`: 0 or 1.
    pub delivery_report_requested: u32,
    /// `ReadReceiptRequested`: 0 or 1.
    pub read_receipt_requested: u32,
    /// `CategoriesStr`
    #[br(parse_with = read_text, args(version == UNICODE))]
    pub categories: Text,
    /// `Sensitivity`
    pub sensitivity: Sensitivity,
    /// `Importance`
    pub importance: Importance,
    /// `Subject`
    #[br(parse_with = read_text, args(version == UNICODE))]
    pub subject: Text,
    /// `VotingOptions`: choices between semicolons, ANSI in both versions.
    #[br(map = CountedAnsi::into_inner)]
    #[bw(map = CountedAnsi::new)]
    pub voting_options: AnsiString,
    /// `ReplyRecipients`
    #[br(try)]
    pub reply_recipients: Option<RecipientCollection>,
    /// `ContactLinkRecipients`, in version 8 only.
    #[br(try, if(version == UNICODE && reply_recipients.is_some()))]
    pub contact_link_recipients: Option<RecipientCollection>,
    /// `Recipients`
    #[br(try, if(if version == UNICODE { &contact_link_recipients } else { &reply_recipients }.is_some()))]
    pub recipients: Option<RecipientCollection>,
    /// `Attachments`
    #[br(try, if(recipients.is_some()))]
    pub attachments: Option<AttachmentCollection>,
    /// `IntroText`, in version 8 only.
    #[br(try, if(version == UNICODE && attachments.is_some()))]
    pub intro_text: Option<IntroText>,
    /// The bytes after the last part that was read.
    #[br(parse_with = binary::rest)]
    #[cfg_attr(
        feature = "serde",
        serde(default, with = "oshared_primitives::hex", skip_serializing_if = "Vec::is_empty")
    )]
    pub trailing: Vec<u8>,
}

/// A list or the introduction.
struct Part {
    name: &'static str,
    in_version: bool,
    present: bool,
    /// Why the part cannot be read from the given bytes.
    fault: fn(&'static str, &[u8]) -> Option<Error>,
}

fn fault<T: for<'a> binrw::BinRead<Args<'a> = ()>>(
    name: &'static str,
    bytes: &[u8],
) -> Option<Error> {
    binary::from_bytes::<T>(name, bytes).err()
}

impl Message {
    /// The version with ANSI strings.
    pub const VERSION_ANSI: u32 = 6;
    /// The version with Unicode strings, contact links and an introduction.
    pub const VERSION_UNICODE: u32 = 8;

    /// A message of version 8 with empty lists.
    pub fn new(subject: &str) -> Self {
        Self {
            version: UNICODE,
            contact_link_recipients: Some(RecipientCollection::default()),
            intro_text: Some(IntroText::default()),
            ..Self::with_texts(subject.into(), "".into())
        }
    }

    /// A message of version 6 with empty lists.
    pub fn new_ansi(subject: AnsiString) -> Self {
        Self::with_texts(Text::Ansi(subject), Text::Ansi(AnsiString::default()))
    }

    fn with_texts(subject: Text, empty: Text) -> Self {
        Self {
            version: Self::VERSION_ANSI,
            last_sent_time: Minutes::UNSET,
            flag_status: FlagStatus::NOT_FLAGGED,
            reply_time: Minutes::UNSET,
            request: empty.clone(),
            sent_representing_entry_id: Vec::new(),
            sent_representing_name: empty.clone(),
            account_stamp: empty.clone(),
            account_name: empty.clone(),
            expiry_time: Minutes::UNSET,
            deferred_delivery_time: Minutes::UNSET,
            delete_after_submit: 0,
            security: SecurityFlags::empty(),
            delivery_report_requested: 0,
            read_receipt_requested: 0,
            categories: empty,
            sensitivity: Sensitivity::NORMAL,
            importance: Importance::NORMAL,
            subject,
            voting_options: AnsiString::default(),
            reply_recipients: Some(RecipientCollection::default()),
            contact_link_recipients: None,
            recipients: Some(RecipientCollection::default()),
            attachments: Some(AttachmentCollection::default()),
            intro_text: None,
            trailing: Vec::new(),
        }
    }

    fn parts(&self) -> [Part; 5] {
        let part = |name, in_version, present, fault| Part { name, in_version, present, fault };
        let (unicode, list) = (self.version == UNICODE, fault::<RecipientCollection>);
        [
            part("ReplyRecipients", true, self.reply_recipients.is_some(), list),
            part("ContactLinkRecipients", unicode, self.contact_link_recipients.is_some(), list),
            part("Recipients", true, self.recipients.is_some(), list),
            part("Attachments", true, self.attachments.is_some(), fault::<AttachmentCollection>),
            part("IntroText", unicode, self.intro_text.is_some(), fault::<IntroText>),
        ]
    }

    /// Why the first missing part is not in `trailing`, with an offset counted from there.
    pub(crate) fn problem(&self) -> Option<Error> {
        let part = self.parts().into_iter().find(|part| part.in_version && !part.present)?;
        (part.fault)(part.name, &self.trailing)
    }

    /// Refuses what would be read back as something else.
    pub(crate) fn validate(&self) -> Result<()> {
        let (version, unicode) = (self.version, self.version == UNICODE);
        let refuse = |cause| Err(Error::invalid_value(NAME, cause));
        for (name, text) in [
            ("RequestStr", &self.request),
            ("SentRepresentingName", &self.sent_representing_name),
            ("InetAcctStamp", &self.account_stamp),
            ("InetAcctName", &self.account_name),
            ("CategoriesStr", &self.categories),
            ("Subject", &self.subject),
        ] {
            if matches!(text, Text::Unicode(_)) != unicode {
                let form = if unicode { "Unicode" } else { "ANSI" };
                return refuse(format!("{name} must be {form} text in version {version}"));
            }
        }
        let mut missing = None;
        for Part { name, in_version, present, .. } in self.parts() {
            match (in_version, present, missing) {
                (false, true, _) => return refuse(format!("version {version} has no {name}")),
                (true, true, Some(gap)) => return refuse(format!("{name} needs {gap} before it")),
                (true, false, None) => missing = Some(name),
                _ => {}
            }
        }
        Ok(())
    }
}

impl Default for Message {
    fn default() -> Self {
        Self::new("")
    }
}
