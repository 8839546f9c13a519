//! Projections on sets of coordinates that need not be successive (lacunary indices; L'Ecuyer and Couture 1997), and
//! their notation.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use rug::Integer;

use crate::{Dimensions, Error, MAX_DIMENSION, Result};

/// Far more than can be scored for each candidate of a search, and few enough to hold in memory.
const MAX_PROJECTIONS: usize = 100_000;

/// A rising set of coordinates, counted from 1 and written `{1,4,7}`. Coordinate i has the weight A^(i-1).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Projection {
    coordinates: Vec<u64>,
    /// The exact values of the last coordinates, as many as exceed 64 bits.
    large: Vec<Integer>,
}

impl Projection {
    fn of_words(coordinates: Vec<u64>) -> Self {
        Self { coordinates, large: Vec::new() }
    }

    /// The coordinates as words. One that exceeds 64 bits, which only [`Projections::parse_with`] lets in, shows as
    /// `u64::MAX`; [`Self::indices`] has it in full.
    pub fn coordinates(&self) -> &[u64] {
        &self.coordinates
    }

    /// The coordinates, of any size.
    pub fn indices(&self) -> impl Iterator<Item = Integer> {
        let words = &self.coordinates[..self.coordinates.len() - self.large.len()];
        words.iter().map(|&word| word.into()).chain(self.large.iter().cloned())
    }

    /// How many there are: from 2 to [`MAX_DIMENSION`].
    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }
}

impl fmt::Display for Projection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<String> = self.indices().map(|index| index.to_string()).collect();
        write!(out, "{{{}}}", coordinates.join(","))
    }
}

/// A list of projections, written as items between commas.
///
/// | item | meaning |
/// |---|---|
/// | `{1,4,7}` | that set |
/// | `5:8` | every set of 5 of the first 8 coordinates that holds coordinate 1 |
/// | `3..4:10` | `3:10,4:10` |
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Projections {
    items: Vec<String>,
    sets: Vec<Projection>,
}

impl Projections {
    /// Reads a list whose sets may hold expressions of any size, as in `{1,2,2^64+1}`. `evaluate` gets the text between
    /// two braces, unless that is plain 64-bit numbers, and gives its values or the reason why it has none.
    pub fn parse_with(
        text: &str,
        evaluate: impl Fn(&str) -> std::result::Result<Vec<Integer>, String>,
    ) -> Result<Self> {
        let mut list = Self::default();
        let mut rest = text.trim_matches(is_separator);
        while !rest.is_empty() {
            let end = if rest.starts_with('{') { rest.find('}').map(|at| at + 1) } else { rest.find(is_separator) };
            let (item, after) = rest.split_at(end.unwrap_or(rest.len()));
            let added = match item.strip_prefix('{').map(|open| open.strip_suffix('}')) {
                Some(Some(inside)) => {
                    words_in(inside).map_or_else(|| evaluate(inside), Ok).and_then(|set| list.add_set(set))
                }
                Some(None) => Err("the closing brace is missing".into()),
                None => list.add_family(item),
            };
            added.map_err(|cause| Error::Projections { text: item.to_owned(), cause })?;
            rest = after.trim_start_matches(is_separator);
        }
        let mut seen = HashSet::new();
        list.sets.retain(|set| seen.insert(set.clone()));
        Ok(list)
    }

    /// Each set once, in the order written.
    pub fn sets(&self) -> &[Projection] {
        &self.sets
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    /// Each set with its gaps in the reverse order.
    #[doc(hidden)]
    pub fn mirrored(&self) -> Self {
        Self::of_sets(self.sets.iter().map(|set| {
            let indices = Vec::from_iter(set.indices());
            let ends = Integer::from(&indices[0] + &indices[indices.len() - 1]);
            indices.into_iter().map(|index| &ends - index).collect()
        }))
    }

    /// The set at this place alone.
    #[doc(hidden)]
    pub fn only(&self, place: usize) -> Self {
        Self::of_sets([self.sets[place].indices().collect()])
    }

    fn of_sets(sets: impl IntoIterator<Item = Vec<Integer>>) -> Self {
        let mut list = Self::default();
        sets.into_iter().for_each(|set| list.add_set(set).expect("it was a set of a list"));
        list
    }

    fn add_set(&mut self, mut coordinates: Vec<Integer>) -> std::result::Result<(), String> {
        coordinates.sort_unstable();
        if coordinates.first().is_some_and(|first| *first < 1) {
            return Err("coordinates are whole numbers, counted from 1".into());
        }
        if coordinates.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err("a coordinate is there twice".into());
        }
        if !(2..=MAX_DIMENSION).contains(&coordinates.len()) {
            return Err(format!("a set has 2 to {MAX_DIMENSION} coordinates"));
        }
        let words = coordinates.iter().map(|index| index.to_u64().unwrap_or(u64::MAX)).collect();
        coordinates.retain(|index| *index > u64::MAX);
        let set = Projection { coordinates: words, large: coordinates };
        self.items.push(set.to_string());
        self.push(set)
    }

    fn add_family(&mut self, item: &str) -> std::result::Result<(), String> {
        let form = "write SIZES:WINDOW, such as 3..4:10, or a set in quotes, such as '{1,4,7}'";
        let (sizes, window) = item.split_once(':').ok_or(form)?;
        let sizes: Dimensions = sizes.parse().map_err(|_| format!("a set has 2 to {MAX_DIMENSION} coordinates"))?;
        let window: u64 = window.parse().map_err(|_| form)?;
        if window < sizes.last() as u64 {
            return Err(format!("the first {window} coordinates hold no set of {}", sizes.last()));
        }
        for size in sizes.iter() {
            let mut set: Vec<u64> = (1..=size as u64).collect();
            self.push(Projection::of_words(set.clone()))?;
            while let Some(moved) = (1..size).rfind(|&i| set[i] < window - (size - 1 - i) as u64) {
                set[moved] += 1;
                (moved + 1..size).for_each(|i| set[i] = set[i - 1] + 1);
                self.push(Projection::of_words(set.clone()))?;
            }
        }
        let sizes = if sizes.first() == sizes.last() { sizes.first().to_string() } else { sizes.to_string() };
        self.items.push(format!("{sizes}:{window}"));
        Ok(())
    }

    fn push(&mut self, set: Projection) -> std::result::Result<(), String> {
        if self.sets.len() == MAX_PROJECTIONS {
            return Err(format!("that makes more than {MAX_PROJECTIONS} sets; choose a smaller window"));
        }
        self.sets.push(set);
        Ok(())
    }
}

fn words_in(text: &str) -> Option<Vec<Integer>> {
    let words = text.split(is_separator).filter(|word| !word.is_empty());
    words.map(|word| word.parse::<u64>().ok().map(Integer::from)).collect()
}

fn is_separator(character: char) -> bool {
    character == ',' || character == ';' || character.is_whitespace()
}

impl FromStr for Projections {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, |_| Err("coordinates here are plain whole numbers below 2^64, counted from 1".into()))
    }
}

impl fmt::Display for Projections {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.items.join(","))
    }
}
