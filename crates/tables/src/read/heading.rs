//! Which column a heading means, to judge by its words.

use crate::number;

/// A column and the words for it.
struct Vocabulary {
    column: &'static str,
    /// The column's letter in the formulas.
    letter: &'static str,
    /// The words that name it. The first is its own name, folded.
    names: &'static [&'static str],
    /// Whole headings that may mean it, and may mean something else.
    hints: &'static [&'static str],
}

const VOCABULARIES: [Vocabulary; 12] = [
    Vocabulary {
        column: "multiplier",
        letter: "a",
        names: &["multiplier", "multipliers", "mult", "mul", "multiplikator", "multiplicateur", "multiplicador"],
        hints: &["constant", "factor", "coefficient"],
    },
    Vocabulary {
        column: "base",
        letter: "b",
        names: &["base", "radix", "basis"],
        hints: &[
            "logb",
            "log2b",
            "w",
            "bits",
            "word",
            "wordbits",
            "wordsize",
            "wordlength",
            "wordwidth",
            "width",
            "bitwidth",
        ],
    },
    Vocabulary { column: "short_lag", letter: "s", names: &["shortlag"], hints: &[] },
    Vocabulary { column: "lag", letter: "r", names: &["lag", "longlag"], hints: &["lags", "order", "delay"] },
    Vocabulary { column: "family", letter: "", names: &["family", "familie", "famille", "familia"], hints: &[] },
    Vocabulary {
        column: "coefficients",
        letter: "",
        names: &["coefficients", "coeffs", "coefs"],
        hints: &["polynomial"],
    },
    Vocabulary {
        column: "period",
        letter: "",
        names: &["period", "periods", "periode", "periodo", "periodlength", "periodenlänge", "cyclelength"],
        hints: &["cycle", "cyclelen", "length", "order", "orderb", "ord", "per", "rho", "ρ"],
    },
    Vocabulary {
        column: "primality",
        letter: "",
        names: &["primality"],
        hints: &["prime", "isprime", "mprime", "ismprime", "misprime", "safe", "issafe", "safeprime", "issafeprime"],
    },
    Vocabulary { column: "modulus", letter: "m", names: &["modulus", "moduli", "primemodulus"], hints: &[] },
    Vocabulary {
        column: "min",
        letter: "",
        names: &["min", "minimum", "minscore", "minimumscore", "leastscore", "fmin", "minf"],
        hints: &[],
    },
    Vocabulary { column: "harmonic", letter: "", names: &["harmonic", "harmonicscore", "harmonicmean"], hints: &[] },
    Vocabulary {
        column: "geometric",
        letter: "",
        names: &["geometric", "geometricscore", "geometricmean"],
        hints: &[],
    },
];

/// Words that leave the meaning of a heading as it is.
const FILLERS: [&str; 19] = [
    "claimed",
    "claim",
    "stated",
    "reported",
    "published",
    "printed",
    "quoted",
    "expected",
    "exact",
    "the",
    "of",
    "value",
    "generator",
    "rng",
    "prng",
    "mwc",
    "dec",
    "decimal",
    "parameter",
];

/// Words that make a heading one of remarks, whatever else it says.
const REMARKS: [&str; 9] = ["note", "notes", "comment", "comments", "remark", "remarks", "source", "ref", "reference"];

/// Words that make a heading the size of a period or a modulus, and not its value.
const MEASURES: [&str; 7] = ["log", "log2", "log10", "lg", "bits", "digits", "exponent"];

/// The columns of mwckit's own tables that have the name of another in theirs, folded. They are never claims.
const OWN: [&str; 9] = [
    "trueperiod",
    "trueprimality",
    "periodlog2",
    "seedperiod",
    "modulusbits",
    "lcgmultiplier",
    "multiplierhex",
    "alsolags",
    "shortlag",
];

/// A longer text is prose.
const MAX_HEADING_BYTES: usize = 80;

/// A name without its letter case and punctuation.
pub(crate) fn fold_name(name: &str) -> String {
    folded(name).collect()
}

pub(super) fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|letter| letter.is_alphanumeric()).map(|letter| match letter {
        '₀'..='₉' => char::from(b'0' + (u32::from(letter) - u32::from('₀')) as u8),
        _ => number::plain_twin(letter),
    })
}

/// The letter of the formulas that serves as a column's name where the full one is absent.
pub(super) fn letter_of(column: &str) -> Option<&'static str> {
    let is_named = |vocabulary: &&Vocabulary| folded(column).eq(vocabulary.names[0].chars());
    VOCABULARIES.iter().find(is_named).map(|vocabulary| vocabulary.letter).filter(|letter| !letter.is_empty())
}

/// The column that a heading plainly means, as `Claimed period`, `Base b` and `a (hex)` do.
pub(super) fn plain_meaning(heading: &str) -> Option<&'static str> {
    let mut words = words(heading);
    let count = words.len();
    words.retain(|word| word != "hex" && word != "hexadecimal");
    let means = |vocabulary: &&Vocabulary| {
        let name: String = words.iter().map(String::as_str).filter(|word| *word != vocabulary.letter).collect();
        vocabulary.names.contains(&name.as_str()) || (name.is_empty() && !words.is_empty())
    };
    match VOCABULARIES.iter().find(means)?.column {
        "multiplier" if words.len() < count => Some("multiplier_hex"),
        column => (words.len() == count).then_some(column),
    }
}

/// Whether a heading may mean a column: it has a name of it among other words, or misspelt, or a loose word for it.
pub(super) fn may_mean(heading: &str, column: &str) -> bool {
    let Some(vocabulary) = VOCABULARIES.iter().find(|vocabulary| vocabulary.column == column) else { return false };
    let words = words(heading);
    let has = |list: &[&str]| words.iter().any(|word| list.contains(&word.as_str()));
    if OWN.contains(&fold_name(heading).as_str()) || has(&REMARKS) || (has(&MEASURES) && column != "base") {
        return false;
    }
    let whole = words.concat();
    let name = vocabulary.names[0];
    has(vocabulary.names)
        || vocabulary.hints.contains(&whole.as_str())
        || (name.len() > 4 && whole.contains(name))
        || words.iter().any(|word| is_misspelling(word, name))
}

/// Whether it is a word for a kind of thing, under which the family may stand.
pub(super) fn names_a_kind(heading: &str) -> bool {
    let kinds = ["", "type", "typ", "kind", "variant", "class", "algorithm", "method", "recurrence"];
    !heading.is_empty() && kinds.contains(&words(heading).concat().as_str())
}

/// One letter off a short word is too often another word, so there only two letters may be swapped.
fn is_misspelling(word: &str, name: &str) -> bool {
    match (name.len(), strsim::osa_distance(word, name)) {
        (..=4, distance) => distance == 1 && strsim::levenshtein(word, name) == 2,
        (5..=8, distance) => distance == 1,
        (_, distance) => distance <= 2,
    }
}

/// The words in lower case, without fillers, footnote marks, and a formula after `=`.
fn words(heading: &str) -> Vec<String> {
    if heading.len() > MAX_HEADING_BYTES {
        return Vec::new();
    }
    let mut heading = heading.split('=').next().unwrap_or_default();
    if let Some((before, mark)) = heading.strip_suffix(']').and_then(|rest| rest.rsplit_once('['))
        && mark.bytes().all(|byte| byte.is_ascii_digit() || byte == b'^')
    {
        heading = before;
    }
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in heading.chars() {
        if previous.is_lowercase() && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(match number::plain_twin(letter) {
            'é' | 'É' => 'e',
            'í' => 'i',
            plain if plain.is_alphabetic() || plain.is_ascii_digit() => plain,
            _ => ' ',
        });
        previous = letter;
    }
    spaced.split_whitespace().filter(|word| !FILLERS.contains(word)).map(str::to_owned).collect()
}
