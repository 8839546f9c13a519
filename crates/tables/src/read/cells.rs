//! The cells of a row in one piece of text, so that a row costs two allocations however wide it is.

#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    text: String,
    /// Where each cell but the first starts. A row of one cell, as in a list, allocates nothing here.
    starts: Vec<usize>,
    count: usize,
}

impl Cells {
    pub(super) fn with_capacity(count: usize, bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), starts: Vec::with_capacity(count.saturating_sub(1)), count: 0 }
    }

    pub(super) fn push(&mut self, cell: &str) {
        if self.count > 0 {
            self.starts.push(self.text.len());
        }
        self.text.push_str(cell);
        self.count += 1;
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    pub(super) fn get(&self, position: usize) -> Option<&str> {
        (position < self.count).then(|| {
            let start = position.checked_sub(1).map_or(0, |previous| self.starts[previous]);
            &self.text[start..self.starts.get(position).copied().unwrap_or(self.text.len())]
        })
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.count).filter_map(|position| self.get(position))
    }

    pub(super) fn to_vec(&self) -> Vec<String> {
        self.iter().map(str::to_owned).collect()
    }

    /// The bytes that it has allocated.
    pub(super) fn capacity(&self) -> usize {
        self.text.capacity() + self.starts.capacity() * size_of::<usize>()
    }
}

impl<T: AsRef<str>> FromIterator<T> for Cells {
    fn from_iter<I: IntoIterator<Item = T>>(texts: I) -> Self {
        let mut cells = Self::default();
        texts.into_iter().for_each(|text| cells.push(text.as_ref()));
        cells
    }
}

/// What people and programs put in a cell that has no value.
const BLANKS: [&str; 13] = ["", "-", "--", "---", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"];

/// A cell's value: none if it is empty or says so.
pub(super) fn value(text: &str) -> Option<&str> {
    if text.as_bytes().first()?.is_ascii_digit() {
        return Some(text);
    }
    // `'123` and `="123"` are how people keep a spreadsheet from rounding.
    let bare = text.strip_prefix("=\"").and_then(|text| text.strip_suffix('"')).or(text.strip_prefix('\''));
    Some(bare.unwrap_or(text)).filter(|text| !BLANKS.iter().any(|blank| text.eq_ignore_ascii_case(blank)))
}
