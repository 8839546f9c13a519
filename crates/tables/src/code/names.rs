//! Users' text as identifiers that are valid and distinct in every language.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::Entry;

const MAX_NAME_LENGTH: usize = 48;

/// With one of these as its last word, a name and a suffix could spell another name and a longer suffix.
const SUFFIX_HEADS: [&str; 3] = ["short", "minus", "long"];

/// Hands out prefixes in `snake_case` that differ in more than their underscores: `stem`, then `stem_2` and so on. Every
/// identifier adds a suffix, so none is a keyword.
#[derive(Debug, Default)]
pub(super) struct Prefixes {
    /// For each stem, the number up to which its prefixes are taken. So rows that share a stem take no memory. The key is
    /// a hash of the stem without underscores: a collision could only add a number that is not needed.
    last_number: HashMap<u64, u64>,
}

impl Prefixes {
    pub(super) fn prefix(&mut self, name: Option<&str>, entry: &Entry) -> String {
        self.numbered(name.and_then(snake_case).or_else(|| snake_case(&entry.default_name())).unwrap_or_default())
    }

    fn numbered(&mut self, stem: String) -> String {
        let mut number = self.last_number.get(&key(&stem)).map_or(1, |last| last + 1);
        let with = |number| if number == 1 { stem.clone() } else { format!("{stem}_{number}") };
        while self.is_taken(&with(number).replace('_', "")) {
            number += 1;
        }
        self.last_number.insert(key(&stem), number);
        with(number)
    }

    /// Whether it is a known stem, alone or with one of that stem's numbers.
    fn is_taken(&self, prefix: &str) -> bool {
        let is_numbered = |place| {
            let (stem, digits) = prefix.split_at(place);
            let number = digits.parse::<u64>().ok().filter(|_| !digits.starts_with('0'));
            number.is_some_and(|number| {
                self.last_number.get(&key(stem)).is_some_and(|&last| (2..=last).contains(&number))
            })
        };
        self.last_number.contains_key(&key(prefix)) || (1..prefix.len()).any(is_numbered)
    }
}

fn key(stem: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(stem.replace('_', ""))
}

fn snake_case(name: &str) -> Option<String> {
    let name = name.chars().take(MAX_NAME_LENGTH).collect::<String>().to_ascii_lowercase();
    let mut words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.first()?.starts_with(|c: char| c.is_ascii_digit()) {
        words.insert(0, "rng");
    }
    if SUFFIX_HEADS.contains(words.last()?) {
        words.push("rng");
    }
    Some(words.join("_"))
}

pub(super) fn camel_case(prefix: &str) -> String {
    prefix.split('_').map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn each_prefix_is_the_first_that_a_set_of_all_earlier_ones_lacks() {
        let stems = ["a", "a_1", "a1", "a_2", "a12", "a_1_2", "a_0", "a02", "a_2_2", "a_30", "b"];
        let mut names = Prefixes::default();
        let mut taken = HashSet::new();
        let mut random = 1_u64;
        for _ in 0..2000 {
            random = random * 48271 % 0x7fff_ffff;
            let stem = stems[random as usize % stems.len()];
            let mut choices = [stem.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}_{number}")));
            let expected = choices.find(|prefix| taken.insert(prefix.replace('_', "")));
            assert_eq!(Some(names.numbered(stem.to_owned())), expected);
        }
        assert!(names.last_number.len() <= stems.len());
    }
}
