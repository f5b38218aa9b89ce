//! Hex for byte strings inside an `Option` or a `Vec`.

use oshared_primitives::hex;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize)]
struct Hex<T>(
    #[serde(
        with = "hex",
        bound(serialize = "T: AsRef<[u8]>", deserialize = "T: TryFrom<Vec<u8>>")
    )]
    T,
);

type Bytes = Vec<u8>;

pub mod optional {
    use super::*;

    pub fn serialize<S: Serializer>(value: &Option<Bytes>, to: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(Hex).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Bytes>, D::Error> {
        Ok(Option::deserialize(from)?.map(|Hex(bytes)| bytes))
    }
}

pub mod list {
    use super::*;

    pub fn serialize<S: Serializer>(value: &[Bytes], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(value.iter().map(Hex))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Bytes>, D::Error> {
        Ok(Vec::deserialize(from)?.into_iter().map(|Hex(bytes)| bytes).collect())
    }
}

pub mod optional_list {
    use super::*;

    pub fn serialize<S: Serializer>(value: &Option<Vec<Bytes>>, to: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(|list| list.iter().map(Hex).collect::<Vec<_>>()).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec<Bytes>>, D::Error> {
        let list = Option::<Vec<_>>::deserialize(from)?;
        Ok(list.map(|list| list.into_iter().map(|Hex(bytes)| bytes).collect()))
    }
}
