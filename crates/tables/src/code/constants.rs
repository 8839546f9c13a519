//! Parameters as constants.

use mwckit_model::{Family, Generator, Parameter};
use rug::Integer;
use rug::integer::Order;

use super::javascript::Arithmetic;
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

/// How constants are declared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Declarations {
    pub(super) language: Language,
    /// Whether each constant has the narrowest type that holds it.
    pub(super) is_narrow: bool,
}

impl Declarations {
    pub(super) fn of_one(self, entry: &Entry, prefix: &str) -> String {
        let generator = &entry.generator;
        let prefix = &prefix.to_ascii_uppercase();
        let mut text = format!("\n{}{}", self.language.provenance(entry), self.shape(generator, prefix));
        if let Some(multiplier) = generator.multiplier() {
            text += &self.number(generator, &format!("{prefix}_MULTIPLIER"), multiplier);
        }
        if let Some(short_lag) = generator.short_lag() {
            text += &self.count(&format!("{prefix}_SHORT_LAG"), "usize", short_lag);
        }
        if generator.family().parameter() == Parameter::Coefficients {
            for (index, coefficient) in generator.terms() {
                let sign = if coefficient.is_negative() { "MINUS_" } else { "" };
                text += &self.number(generator, &format!("{prefix}_{sign}A{index}"), &coefficient.as_abs());
            }
        }
        text
    }

    /// The start of an array of `length` multipliers of up to `bits` bits.
    pub(super) fn multipliers_start(self, first: &Generator, prefix: &str, length: usize, bits: u32) -> String {
        let prefix = prefix.to_ascii_uppercase();
        let family = first.family();
        let title =
            format!("{family}, base {}, lag {}; m = {}", first.base_text(), first.lag(), family.modulus_formula());
        let title = self.language.comment(&format!("Parameters: {title}"));
        let start = self.array_start(&format!("{prefix}_MULTIPLIERS"), length, self.type_bits(first, bits));
        format!("\n{title}{}{start}", self.shape(first, &prefix))
    }

    /// A line of that array.
    pub(super) fn multiplier_line(self, entry: &Entry, bits: u32) -> String {
        let multiplier = entry.generator.multiplier().expect("it is part of an array");
        let number = self.literal(multiplier, self.type_bits(&entry.generator, bits));
        let notes: Vec<String> = entry.notes.iter().map(|(label, text)| format!("{label}: {text}")).collect();
        let comment =
            if notes.is_empty() { "\n".to_owned() } else { format!("  {}", self.language.comment(&notes.join(". "))) };
        format!("    {number},{comment}")
    }

    pub(super) fn array_end(self) -> &'static str {
        match self.language {
            Language::JavaScript if self.is_narrow => "]);\n",
            Language::Rust | Language::JavaScript => "];\n",
            Language::C | Language::Cpp => "};\n",
            Language::Python => ")\n",
        }
    }

    /// The bits of the type for a value of `bits` bits. JavaScript cannot mix numbers with BigInts, so there a constant
    /// has the type of the generator's digits.
    fn type_bits(self, generator: &Generator, bits: u32) -> u32 {
        let least = match self.language {
            _ if self.is_narrow => 8,
            Language::JavaScript if generator.output_width() <= 32 => {
                return if bits <= f64::MANTISSA_DIGITS { 32 } else { 64 };
            }
            _ => 64,
        };
        bits.next_power_of_two().max(least)
    }

    fn literal(self, value: &Integer, type_bits: u32) -> String {
        match self.language {
            Language::JavaScript if type_bits <= 32 => Arithmetic::Exact.literal(value),
            language => language.literal(value),
        }
    }

    fn shape(self, generator: &Generator, prefix: &str) -> String {
        let base = if generator.base().is_power_of_two() {
            self.count(&format!("{prefix}_BASE_BITS"), "u32", generator.output_width() as usize)
        } else {
            self.number(generator, &format!("{prefix}_BASE"), generator.base())
        };
        base + &self.count(&format!("{prefix}_LAG"), "usize", generator.lag())
    }

    fn count(self, name: &str, rust_type: &str, value: usize) -> String {
        match self.language {
            Language::Rust => format!("pub const {name}: {rust_type} = {value};\n"),
            Language::C | Language::Cpp => format!("#define {name} {value}\n"),
            Language::Python => format!("{name}: Final = {value}\n"),
            Language::JavaScript => format!("export const {name} = {value};\n"),
        }
    }

    fn number(self, generator: &Generator, name: &str, value: &Integer) -> String {
        match (self.language, self.type_bits(generator, value.significant_bits())) {
            (Language::Python, _) => format!("{name}: Final = {value:#x}\n"),
            (Language::JavaScript, bits) => format!("export const {name} = {};\n", self.literal(value, bits)),
            (Language::Rust, bits @ ..=128) => format!("pub const {name}: u{bits} = {value:#x};\n"),
            (Language::C | Language::Cpp, bits @ ..=64) => format!("#define {name} UINT{bits}_C({value:#x})\n"),
            (language, _) => {
                let limbs = value.to_digits::<u64>(Order::Lsf);
                let limbs: Vec<String> = limbs.into_iter().map(|limb| language.literal(&limb.into())).collect();
                language.comment("In base 2^64, the least significant limb first.")
                    + &self.array_start(name, limbs.len(), 64)
                    + &array_lines(&limbs, 4)
                    + self.array_end()
            }
        }
    }

    fn array_start(self, name: &str, length: usize, bits: u32) -> String {
        match self.language {
            Language::Rust => format!("pub const {name}: [u{bits}; {length}] = [\n"),
            Language::C | Language::Cpp => format!("static const uint{bits}_t {name}[{length}] = {{\n"),
            Language::Python => format!("{name}: Final[tuple[int, ...]] = (\n"),
            Language::JavaScript if !self.is_narrow => format!("export const {name} = [\n"),
            Language::JavaScript if bits == 64 => format!("export const {name} = new BigUint64Array([\n"),
            Language::JavaScript => format!("export const {name} = new Uint{bits}Array([\n"),
        }
    }
}
