//! Users' text as comments that it cannot break out of.

use super::{Entry, Language};

const MAX_COMMENT_LENGTH: usize = 300;

impl Language {
    /// One line of comment. Only letters, digits and ASCII signs are kept, so that no line break or change of writing
    /// direction gets in; in C a backslash, or its trigraph, would continue the comment over the next line.
    pub(super) fn comment(self, text: &str) -> String {
        let is_plain = |c: char| c.is_alphanumeric() || (c.is_ascii_graphic() && c != '\\');
        let mut text = text.split(|c| !is_plain(c)).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = text.char_indices().nth(MAX_COMMENT_LENGTH) {
            text.replace_range(text[..end].rfind(' ').unwrap_or(end).., " ...");
        }
        while text.contains("??") {
            text = text.replace("??", "?");
        }
        format!("{} {text}\n", if self == Self::Python { "#" } else { "//" })
    }

    /// The comments above an entry's code.
    pub(super) fn provenance(self, entry: &Entry) -> String {
        let formula = entry.generator.family().modulus_formula();
        let name = entry.name.iter().map(|name| format!("Name: {name}"));
        let parameters = format!("Parameters: {}; m = {formula}", entry.generator);
        let notes = entry.notes.iter().map(|(label, text)| format!("{label}: {text}"));
        name.chain([parameters]).chain(notes).map(|line| self.comment(&line)).collect()
    }
}

/// Numbers for an array, four to a line.
pub(super) fn array_lines(numbers: &[String], indent: usize) -> String {
    numbers.chunks(4).map(|line| format!("{:indent$}{},\n", "", line.join(", "))).collect()
}
