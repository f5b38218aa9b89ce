//! `oprobe decode` and `oprobe encode`

use crate::failure::{Failure, Result};
use crate::families::Families;
use crate::output::{self, json};
use crate::{text_file, write};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use office_files::{CodePage, Format, Kind, OfficeFile};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// The version of the JSON. Users store it, so every later release must read this one.
const VERSION: u32 = 1;

pub(crate) type CodecResult<T> = Result<T, Box<dyn std::error::Error>>;
/// From a structure to its JSON, noting any problems.
type Decode = fn(&Bytes, Option<CodePage>, &mut Vec<String>) -> CodecResult<Vec<u8>>;

/// A structure's bytes.
#[derive(Debug, Default)]
pub(crate) struct Bytes {
    pub(crate) structure: Vec<u8>,
    /// A view keeps its strings in a property of their own.
    pub(crate) strings: Option<Vec<u8>>,
}

/// A structure that goes to JSON and back with every field.
pub(crate) trait Structure: Serialize + DeserializeOwned {
    const KIND: Kind;
    const HAS_STRINGS: bool = false;

    /// `code_page` is that of `--code-page`. Damage that the value keeps as bytes goes to `problems`.
    fn decode(
        bytes: &Bytes,
        code_page: Option<CodePage>,
        problems: &mut Vec<String>,
    ) -> CodecResult<Self>;

    fn encode(&self) -> CodecResult<Bytes>;
}

/// A [`Structure`], chosen at run time.
#[derive(Debug)]
pub(crate) struct Codec {
    pub(super) kind: Kind,
    has_strings: bool,
    decode: Decode,
    encode: fn(&str) -> CodecResult<Bytes>,
}

#[derive(Serialize, Deserialize)]
struct Document<T> {
    kind: String,
    version: u32,
    value: T,
}

impl Codec {
    pub(crate) const fn of<T: Structure>() -> Self {
        Self {
            kind: T::KIND,
            has_strings: T::HAS_STRINGS,
            decode: |bytes, code_page, problems| {
                let value = T::decode(bytes, code_page, problems)?;
                Ok(json::pretty(&Document { kind: T::KIND.to_string(), version: VERSION, value })?)
            },
            encode: |text| serde_json::from_str::<Document<T>>(text)?.value.encode(),
        }
    }

    fn allow_strings(&self, path: Option<&Path>) -> Result {
        match path {
            Some(_) if !self.has_strings => {
                Err(Failure::usage(format!("--strings does not apply to {}", self.kind)))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn read_strings(&self, path: Option<&Path>) -> Result<Option<Vec<u8>>> {
        self.allow_strings(path)?;
        path.map(text_file::read_bytes).transpose()
    }

    fn encode(&self, text: &str) -> CodecResult<Bytes> {
        let Document { kind, version, value: IgnoredAny } = serde_json::from_str(text)
            .map_err(|error| format!("not the JSON that `oprobe decode` writes: {error}"))?;
        if kind != self.kind.as_str() {
            return Err(format!("its kind is {kind:?}, not \"{}\"", self.kind).into());
        }
        if !(1..=VERSION).contains(&version) {
            return Err(
                format!("its version is {version}, and this oprobe reads up to {VERSION}").into()
            );
        }
        (self.encode)(text)
    }
}

/// Parses a KIND.
pub(super) fn parser() -> impl TypedValueParser<Value = &'static Codec> {
    PossibleValuesParser::new(Families::codecs().map(|codec| codec.kind.as_str())).try_map(|name| {
        Families::codecs()
            .find(|codec| codec.kind.as_str().eq_ignore_ascii_case(&name))
            .ok_or("unknown KIND")
    })
}

/// Print a bare binary structure as JSON, with every field
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  oprobe decode hyperlink fixtures/structures/web.hyperlink.bin")]
pub(crate) struct DecodeArgs {
    /// What the file holds
    #[arg(value_name = "KIND", value_parser = parser(), ignore_case = true)]
    codec: &'static Codec,
    /// The structure, as `extract` writes it, or - for standard input
    file: PathBuf,
    /// For a view: the file that holds its strings
    #[arg(long, value_name = "FILE")]
    strings: Option<PathBuf>,
    /// The code page of text whose own is missing or unknown [default: 1252]
    #[arg(long, value_name = "N", value_parser = super::reading::parse_code_page)]
    code_page: Option<CodePage>,
}

impl DecodeArgs {
    pub(crate) fn run(self) -> Result {
        let strings = self.codec.read_strings(self.strings.as_deref())?;
        let (bytes, mut problems) =
            (Bytes { structure: text_file::read_bytes(&self.file)?, strings }, Vec::new());
        if let Some(format) = container_format(&bytes.structure) {
            let cause =
                format!("this is a whole {format} file; `oprobe extract` takes its structures out");
            return Err(Failure::file(&self.file, cause));
        }
        let json = (self.codec.decode)(&bytes, self.code_page, &mut problems)
            .map_err(|error| Failure::file(&self.file, error))?;
        problems
            .iter()
            .for_each(|problem| output::message(&format!("{}: {problem}", self.file.display())));
        output::print(json)
    }
}

fn container_format(bytes: &[u8]) -> Option<Format> {
    let format = OfficeFile::from_bytes(bytes.to_vec()).ok()?.format();
    (!matches!(format, Format::Structure(_))).then_some(format)
}

/// Build a bare binary structure from the JSON of `decode`
///
/// Lengths, counts and offsets are computed, so any field can be changed.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  oprobe decode hyperlink fixtures/structures/web.hyperlink.bin > link.json
  oprobe encode hyperlink link.json --output link.bin")]
pub(crate) struct EncodeArgs {
    /// What the JSON describes
    #[arg(value_name = "KIND", value_parser = parser(), ignore_case = true)]
    codec: &'static Codec,
    /// The JSON, or - for standard input
    #[arg(value_name = "FILE.json")]
    file: PathBuf,
    /// Where to write the structure, or - for standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// For a view: where to write its strings
    #[arg(long, value_name = "FILE")]
    strings: Option<PathBuf>,
    /// Replace an existing file
    #[arg(long)]
    force: bool,
}

impl EncodeArgs {
    pub(crate) fn run(self) -> Result {
        self.codec.allow_strings(self.strings.as_deref())?;
        let bytes = self
            .codec
            .encode(&text_file::read_text(&self.file)?)
            .map_err(|error| Failure::file(&self.file, error))?;
        write::ensure_free(&self.output, self.force)?;
        match (&self.strings, &bytes.strings) {
            (Some(path), Some(strings)) => write::write_file(path, strings, self.force)?,
            (Some(_), None) => {
                return Err(Failure::file(&self.file, "it holds no strings for --strings"));
            }
            (None, Some(_)) => {
                output::message("the view's strings are written only with --strings FILE")
            }
            (None, None) => {}
        }
        write::write_file(&self.output, &bytes.structure, self.force)
    }
}
