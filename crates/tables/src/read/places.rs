//! Some of the lines of a file, for a message, in constant memory.

/// The lines that are named. The others are counted.
const NAMED: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Places {
    first: Vec<usize>,
    count: u64,
}

impl Places {
    pub(super) fn add(&mut self, line: usize) {
        self.count += 1;
        if self.first.len() < NAMED {
            self.first.push(line);
        }
    }

    /// `line 3`, `lines 3 and 5` or `lines 3, 5, 8 and 2 more`; none if there is none.
    pub(super) fn text(&self, unit: &str) -> Option<String> {
        let mut items: Vec<String> = self.first.iter().map(usize::to_string).collect();
        if self.count > NAMED as u64 {
            items.push(format!("{} more", self.count - NAMED as u64));
        }
        let last = items.pop()?;
        Some(match &items[..] {
            [] => format!("{unit} {last}"),
            _ => format!("{} {} and {last}", plural(unit), items.join(", ")),
        })
    }
}

/// `line 3` or `lines 3..5`.
pub(super) fn span(unit: &str, first: usize, last: usize) -> String {
    if first == last { format!("{unit} {first}") } else { format!("{} {first}..{last}", plural(unit)) }
}

/// `1 row` or `3 rows`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    if count == 1 { format!("1 {noun}") } else { format!("{count} {}", plural(noun)) }
}

fn plural(noun: &str) -> String {
    if noun == "entry" { "entries".to_owned() } else { format!("{noun}s") }
}
