//! Whether some files are all the shards of one search, each once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::ShardFile;

/// Missing shards that a message names.
const NAMED: usize = 20;

/// Why files cannot be merged: one sentence for each fault.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0.join("\n       "))]
pub struct ShardError(Vec<String>);

impl ShardError {
    pub(super) fn about(path: &Path, cause: impl AsRef<str>) -> Self {
        Self(vec![format!("{} {}", path.display(), cause.as_ref())])
    }
}

/// The shards in the order of their indices, or every fault of the set.
pub fn open_all(paths: &[PathBuf]) -> Result<Vec<ShardFile>, ShardError> {
    let mut faults = Vec::new();
    let mut files = Vec::new();
    for path in paths {
        match ShardFile::open(path) {
            Ok(file) => files.push(file),
            Err(ShardError(sentences)) => faults.extend(sentences),
        }
    }
    // The search that most files belong to is the one meant, so that the stranger is named and not the others.
    let search_of = |file: &ShardFile| (file.label().search.clone(), file.label().shards, file.columns().to_vec());
    let mut votes = BTreeMap::new();
    files.iter().for_each(|file| *votes.entry(search_of(file)).or_insert(0) += 1);
    let Some(meant) = files.iter().rev().map(search_of).max_by_key(|search| votes[search]) else {
        return Err(ShardError(if faults.is_empty() { vec!["there is no shard to merge".to_owned()] } else { faults }));
    };
    let (search, count, _) = &meant;

    let mut shards: BTreeMap<u32, ShardFile> = BTreeMap::new();
    for file in files {
        let name = file.path.display();
        let label = file.label();
        if search_of(&file) != meant {
            faults.push(format!(
                "{name} is from another search: it has `{}` in {} shards, the others `{}` in {count}",
                label.search.escape_debug(),
                label.shards,
                search.escape_debug()
            ));
        } else if let Some(twin) = shards.get(&label.index) {
            faults.push(format!("shard {}/{count} is doubled: {} and {name}", label.index, twin.path.display()));
        } else {
            shards.insert(label.index, file);
        }
    }
    let missing = (0..*count).filter(|index| !shards.contains_key(index));
    let named: Vec<String> = missing.take(NAMED).map(|index| format!("{index}/{count}")).collect();
    match *count as usize - shards.len() {
        0 => {}
        1 => faults.push(format!("shard {} is missing", named[0])),
        2..=NAMED => faults.push(format!("shards {} are missing", named.join(", "))),
        all => faults.push(format!("shards {} and {} more are missing", named.join(", "), all - NAMED)),
    }
    if faults.is_empty() { Ok(shards.into_values().collect()) } else { Err(ShardError(faults)) }
}
