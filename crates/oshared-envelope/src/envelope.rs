use crate::{Message, message};
use binrw::BinWrite;
use oshared_primitives::{Error, Guid, Result, binary};

const NAME: &str = "MsoEnvelopeCLSID";

/// `MsoEnvelopeCLSID` (MS-OSHARED 2.3.8.1): an envelope as host files store it.
#[derive(BinWrite, Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Envelope {
    /// An envelope of the class [`Self::CLSID`].
    #[bw(magic = b"\x1A\xF0\x06\0\0\0\0\0\xC0\0\0\0\0\0\0\x46")]
    Message(Box<Message>),
    /// An envelope of another mail program, which the specification leaves out.
    Other {
        /// `CLSID`
        clsid: Guid,
        /// `EnvelopeData`
        #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
        data: Vec<u8>,
    },
}

impl Envelope {
    /// The class whose data is a [`Message`].
    pub const CLSID: Guid = Guid::from_u128(0x0006F01A_0000_0000_C000_000000000046);

    /// An envelope around `message`.
    pub fn new(message: Message) -> Self {
        Self::Message(Box::new(message))
    }

    /// Reads a CLSID and the data after it. See also [`problems`](Self::problems).
    ///
    /// # Errors
    /// The data ends before a message's first list of recipients.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let reader = &mut std::io::Cursor::new(bytes);
        Ok(match binary::read(NAME, reader, ())? {
            Self::CLSID => Self::new(binary::read(message::NAME, reader, ())?),
            clsid => Self::Other { clsid, data: bytes.get(16..).unwrap_or_default().to_vec() },
        })
    }

    /// Writes the CLSID and the data.
    ///
    /// # Errors
    /// A value is too long for its field, or does not suit the message's version.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::Message(message) => message.validate()?,
            Self::Other { clsid: Self::CLSID, .. } => {
                return Err(Error::invalid_value(NAME, "data of this class must be a message"));
            }
            Self::Other { .. } => {}
        }
        binary::to_bytes(message::NAME, self)
    }

    /// `CLSID`
    pub fn clsid(&self) -> Guid {
        match self {
            Self::Message(_) => Self::CLSID,
            Self::Other { clsid, .. } => *clsid,
        }
    }

    /// The message, unless the envelope is of another class.
    pub fn message(&self) -> Option<&Message> {
        match self {
            Self::Message(message) => Some(message),
            Self::Other { .. } => None,
        }
    }

    /// The message, to change it.
    pub fn message_mut(&mut self) -> Option<&mut Message> {
        match self {
            Self::Message(message) => Some(message),
            Self::Other { .. } => None,
        }
    }

    /// The list or introduction that could not be read. Its bytes are in [`Message::trailing`].
    pub fn problems(&self) -> Vec<Error> {
        let Some(message) = self.message() else { return Vec::new() };
        let Some(mut error) = message.problem() else { return Vec::new() };
        let start = self.to_bytes().ok().map(|all| (all.len() - message.trailing.len()) as u64);
        error.offset = start.map(|start| start + error.offset.unwrap_or(0));
        vec![error]
    }
}

impl Default for Envelope {
    fn default() -> Self {
        Self::new(Message::default())
    }
}
