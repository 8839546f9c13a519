//! Parameters as constants.

use mwckit_model::{Family, Generator, Parameter};
use rug::Integer;
use rug::integer::Order;

use super::text::array_lines;
use super::{Entry, Language, Outline, Writer};

/// A file with the parameters of each entry: `NAME_BASE_BITS` (or `NAME_BASE`), `NAME_LAG`, and `NAME_MULTIPLIER`,
/// `NAME_SHORT_LAG` or the nonzero coefficients `NAME_A3` and `NAME_MINUS_A0`.
///
/// Entries without names that differ only in a multiplier of one word, as a search's do, make one array,
/// `NAME_MULTIPLIERS`. There, and for other entries without a name, `name` stands in.
pub fn constants(entries: &[Entry], language: Language, name: Option<&str>) -> String {
    let mut outline = Outline::default();
    entries.iter().for_each(|entry| outline.add(entry));
    Writer::constants(language, name, outline).text_of(entries).expect("the outline is that of these entries")
}

/// The family, base and lag, which the entries of one array share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ArrayShape(Family, Integer, usize);

impl ArrayShape {
    /// The array that an entry can be part of.
    pub(super) fn of(Entry { name, generator, .. }: &Entry) -> Option<Self> {
        let fits = name.is_none() && generator.multiplier()?.to_u64().is_some();
        fits.then(|| Self(generator.family(), generator.base().clone(), generator.lag()))
    }
}

pub(super) fn of_one(entry @ Entry { generator, .. }: &Entry, language: Language, prefix: &str) -> String {
    let prefix = &prefix.to_ascii_uppercase();
    let mut text = format!("\n{}{}", language.provenance(entry), shape(generator, language, prefix));
    if let Some(multiplier) = generator.multiplier() {
        text += &language.number(&format!("{prefix}_MULTIPLIER"), multiplier);
    }
    if let Some(short_lag) = generator.short_lag() {
        text += &language.count(&format!("{prefix}_SHORT_LAG"), "usize", short_lag);
    }
    if generator.family().parameter() == Parameter::Coefficients {
        for (index, coefficient) in generator.terms() {
            let sign = if coefficient.is_negative() { "MINUS_" } else { "" };
            text += &language.number(&format!("{prefix}_{sign}A{index}"), &coefficient.as_abs());
        }
    }
    text
}

fn shape(generator: &Generator, language: Language, prefix: &str) -> String {
    let base = if generator.base().is_power_of_two() {
        language.count(&format!("{prefix}_BASE_BITS"), "u32", generator.output_width() as usize)
    } else {
        language.number(&format!("{prefix}_BASE"), generator.base())
    };
    base + &language.count(&format!("{prefix}_LAG"), "usize", generator.lag())
}

pub(super) fn array_start(first: &Generator, language: Language, prefix: &str, length: usize) -> String {
    let prefix = prefix.to_ascii_uppercase();
    let family = first.family();
    let title = format!("{family}, base {}, lag {}; m = {}", first.base_text(), first.lag(), family.modulus_formula());
    let title = language.comment(&format!("Parameters: {title}"));
    let start = language.array_start(&format!("{prefix}_MULTIPLIERS"), length);
    format!("\n{title}{}{start}", shape(first, language, &prefix))
}

pub(super) fn array_line(entry: &Entry, language: Language) -> String {
    let number = language.literal(entry.generator.multiplier().expect("it is part of an array"));
    let notes: Vec<String> = entry.notes.iter().map(|(label, text)| format!("{label}: {text}")).collect();
    let comment = if notes.is_empty() { "\n".to_owned() } else { format!("  {}", language.comment(&notes.join(". "))) };
    format!("    {number},{comment}")
}

impl Language {
    /// An unsigned number; in Rust and C, of at most 64 bits.
    pub(super) fn literal(self, value: &Integer) -> String {
        let suffix = if matches!(self, Self::C | Self::Cpp) { "u" } else { "" };
        if *value < 1 << 16 { format!("{value}{suffix}") } else { format!("{value:#x}{suffix}") }
    }

    fn count(self, name: &str, rust_type: &str, value: usize) -> String {
        match self {
            Self::Rust => format!("pub const {name}: {rust_type} = {value};\n"),
            Self::C | Self::Cpp => format!("#define {name} {value}\n"),
            Self::Python => format!("{name}: Final = {value}\n"),
        }
    }

    fn number(self, name: &str, value: &Integer) -> String {
        match (self, value.significant_bits()) {
            (Self::Python, _) => format!("{name}: Final = {value:#x}\n"),
            (Self::Rust, ..=64) => format!("pub const {name}: u64 = {value:#x};\n"),
            (Self::Rust, ..=128) => format!("pub const {name}: u128 = {value:#x};\n"),
            (Self::C | Self::Cpp, ..=64) => format!("#define {name} UINT64_C({value:#x})\n"),
            _ => {
                let limbs = value.to_digits::<u64>(Order::Lsf);
                let limbs: Vec<String> = limbs.into_iter().map(|limb| self.literal(&limb.into())).collect();
                self.comment("In base 2^64, the least significant limb first.")
                    + &self.array_start(name, limbs.len())
                    + &array_lines(&limbs, 4)
                    + self.array_end()
            }
        }
    }

    fn array_start(self, name: &str, length: usize) -> String {
        match self {
            Self::Rust => format!("pub const {name}: [u64; {length}] = [\n"),
            Self::C | Self::Cpp => format!("static const uint64_t {name}[{length}] = {{\n"),
            Self::Python => format!("{name}: Final[tuple[int, ...]] = (\n"),
        }
    }

    pub(super) fn array_end(self) -> &'static str {
        match self {
            Self::Rust => "];\n",
            Self::C | Self::Cpp => "};\n",
            Self::Python => ")\n",
        }
    }
}
