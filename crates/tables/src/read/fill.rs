//! Columns that do not come from the file: those that its layout implies, and those that flags fill.

use mwckit_model::Family;

use super::cells::{self, Cells};
use super::error::Cause;
use super::header::Header;
use crate::claims::parse_primality;
use crate::gpu::Layout;
use crate::number::{self, excerpt};

/// What being listed in a GPU code's table says of a multiplier.
const IMPLIED: [(&str, &str); 5] =
    [("family", "mwc"), ("base", "2^32"), ("lag", "1"), ("period", "(m-1)/2"), ("primality", "safe-prime")];

/// Adds the columns to the header. A flag may repeat what a layout implies, but never overrides the file.
pub(super) fn fill(
    header: &mut Header,
    sample: &[Cells],
    layout: Option<Layout>,
    flags: &[(&str, String)],
) -> Result<(), Cause> {
    for (column, text) in flags {
        let flag = format!("--{}", column.replace('_', "-"));
        let meant = meaning(column, text).map_err(|error| Cause::Refused(format!("{flag}: {error}")))?;
        if let (Some(layout), Some((_, implied))) = (layout, IMPLIED.iter().find(|(name, _)| name == column)) {
            let has_same_modulus = *column == "family" && meant == Family::Fmc.name();
            if meaning(column, implied).as_ref() != Ok(&meant) && !has_same_modulus {
                let given = excerpt(text);
                return Err(Cause::Refused(format!(
                    "is a {layout} table, whose {column} is {implied} and not `{given}`: leave out {flag}"
                )));
            }
        }
        // A heading in other words may stand beside a flag that says what its cells say.
        let agrees = |position: usize| {
            let mut values = sample.iter().filter_map(|row| cells::value(row.get(position)?));
            header.exact_position(column).is_none() && values.all(|value| meaning(column, value).as_ref() == Ok(&meant))
        };
        if let Some(position) = header.position(column).filter(|&position| !agrees(position)) {
            let is_plain = header.exact_position(column).is_some();
            let heading = if is_plain { (*column).to_owned() } else { excerpt(&header.names()[position]) };
            return Err(Cause::Refused(format!(
                "has a column `{heading}`, and {flag} only fills a column that is missing: leave out one of them"
            )));
        }
        if header.position(column).is_none() {
            header.fill(column, text);
        }
    }
    for (column, text) in IMPLIED {
        if layout.is_some() && header.position(column).is_none() {
            header.fill(column, text);
        }
    }
    Ok(())
}

/// One spelling for each value. A bad flag is refused here, once, and not in every row.
fn meaning(column: &str, text: &str) -> Result<String, String> {
    let plain: String = text.chars().map(number::plain_twin).filter(|letter| *letter != ' ').collect();
    match column {
        _ if plain.is_empty() => Err("it is empty".to_owned()),
        "family" => plain.parse::<Family>().map(|family| family.to_string()).map_err(|error| error.to_string()),
        "base" | "lag" => number::parse(text).map(|value| format!("{value:x}")).map_err(|error| error.to_string()),
        "primality" => parse_primality(text).map(|claim| claim.to_string()),
        _ => Ok(plain),
    }
}
