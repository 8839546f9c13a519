//! A JSON value as the text of a cell. No tree of values is built, as that would take many times the text's memory.

use std::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

/// Appends the next value to a text.
pub(super) struct CellText<'t> {
    text: &'t mut String,
    /// Whether the value stays JSON, as everything inside an object does.
    as_json: bool,
    /// Whether the value is an item of a list.
    is_item: bool,
}

impl<'t> CellText<'t> {
    /// A string without its quotes, nothing for `null`, and a list with semicolons between its items.
    pub(super) fn plain(text: &'t mut String) -> Self {
        Self { text, as_json: false, is_item: false }
    }

    pub(super) fn json(text: &'t mut String) -> Self {
        Self { text, as_json: true, is_item: false }
    }

    fn push<E>(self, value: impl Into<Value>) -> Result<(), E> {
        self.text.push_str(&value.into().to_string());
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for CellText<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        if self.as_json || self.is_item {
            return parser.deserialize_any(self);
        }
        // The last zeros of `0.900` say how many digits a score claims.
        let raw = Box::<RawValue>::deserialize(parser)?;
        match raw.get().strip_prefix("0.") {
            Some(decimals) if decimals.bytes().all(|byte| byte.is_ascii_digit()) => self.text.push_str(raw.get()),
            _ => raw.deserialize_any(self).map_err(D::Error::custom)?,
        }
        Ok(())
    }
}

impl<'de> Visitor<'de> for CellText<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        if self.as_json { self.push(Value::Null) } else { Ok(()) }
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.push(value)
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.push(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.push(value)
    }

    fn visit_f64<E>(self, value: f64) -> Result<(), E> {
        self.push(value)
    }

    fn visit_str<E>(self, value: &str) -> Result<(), E> {
        if self.as_json {
            return self.push(value);
        }
        self.text.push_str(value.trim());
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let Self { text, as_json, .. } = self;
        let (open, separator, close) = if as_json { ("[", ",", "]") } else { ("", "; ", "") };
        text.push_str(open);
        let mut end = text.len();
        while list.next_element_seed(CellText { text, as_json, is_item: true })?.is_some() {
            end = text.len();
            text.push_str(separator);
        }
        text.truncate(end);
        text.push_str(close);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        let text = self.text;
        text.push('{');
        let mut end = text.len();
        while object.next_key_seed(CellText::json(text))?.is_some() {
            text.push(':');
            object.next_value_seed(CellText::json(text))?;
            end = text.len();
            text.push(',');
        }
        text.truncate(end);
        text.push('}');
        Ok(())
    }
}
