//! The first lines that a user of a complete generator writes.

use std::path::Path;

use super::names::{Prefixes, camel_case};
use super::{Entry, Language};

/// How to load the file at `path`, which holds this one generator, seed it and draw an output. Each piece of code stands
/// between backticks.
#[doc(hidden)]
pub fn usage(entry: &Entry, language: Language, path: &Path) -> String {
    let name = Prefixes::default().prefix(entry.name.as_deref(), entry);
    let class = camel_case(&name) + "Rng";
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let [load, seed, draw] = match language {
        Language::Rust => [
            format!("include!({file:?});"),
            format!("let mut rng = {name}_rng::Rng::from_seed(42);"),
            "rng.next_word()".to_owned(),
        ],
        Language::C => [
            format!("#include {file:?}"),
            format!("{name}_rng rng; {name}_seed(&rng, 42);"),
            format!("{name}_next(&rng)"),
        ],
        Language::Cpp => [format!("#include {file:?}"), format!("{class} rng(42);"), "rng()".to_owned()],
        Language::JavaScript => [
            format!("import {{ {class} }} from {:?};", format!("./{file}")),
            format!("const rng = new {class}(42);"),
            "rng.next()".to_owned(),
        ],
        Language::Python => {
            let module = path.file_stem().unwrap_or_default().to_string_lossy();
            [format!("from {module} import {class}"), format!("rng = {class}(42)"), "next(rng)".to_owned()]
        }
    };
    format!("Load it with `{load}`, seed it with `{seed}`, and draw with `{draw}`.")
}
