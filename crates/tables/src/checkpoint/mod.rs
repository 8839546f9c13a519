//! The checkpoint of `verify`: the state of each long modular power, and in a journal beside it the finished rows.

mod answers;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use mwckit_model::Generator;
use mwckit_numtheory::{ChainState, ChainStore};
use mwckit_runtime::{Journal, JournalError};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub use answers::Answer;
use answers::Answers;

use crate::number::excerpt;
use crate::read::{ReadError, read_bytes};
use crate::write::Destination;

const FORMAT: &str = "mwckit-verify-checkpoint";
const VERSION: u32 = 1;

/// Why a checkpoint cannot be used. The file is left as it is.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum CheckpointError {
    #[error(
        "the checkpoint {0} is damaged, or is no checkpoint of `verify` or `certify`: remove it, or name another file"
    )]
    Damaged(String),
    #[error("the checkpoint {name} has format version {version}, and this mwckit reads version {VERSION}")]
    Version { name: String, version: u32 },
    #[error(
        "the checkpoint {name} belongs to other parameters, or to a file that has changed ({subject}): name another file"
    )]
    OtherSubject { name: String, subject: String },
    #[error("the checkpoint {0} is no regular file")]
    NotAFile(String),
    #[error("the checkpoint {name} {cause}")]
    Unusable { name: String, cause: String },
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Write(#[from] io::Error),
}

#[derive(Deserialize)]
struct Envelope {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    format: String,
    version: u32,
    /// The first generator, for people.
    subject: String,
    /// SHA-256 of all the generators.
    fingerprint: String,
    chains: Vec<ChainState>,
}

/// A [`ChainStore`] that rewrites its file, atomically, at each save. The default one keeps no file.
#[derive(Default)]
pub struct Checkpoint {
    file: Option<File>,
    chains: Mutex<BTreeMap<String, ChainState>>,
    failure: Mutex<Option<io::Error>>,
}

struct File {
    path: PathBuf,
    subject: String,
    fingerprint: String,
    /// They hold the lock.
    answers: Mutex<Answers>,
}

/// The generators that a checkpoint belongs to, as a hash.
#[derive(Default)]
pub struct Fingerprint {
    hash: Sha256,
    first: Option<String>,
}

impl Fingerprint {
    /// Adds the next generator.
    pub fn add(&mut self, generator: &Generator) {
        self.hash.update(format!("{generator}\n"));
        self.first.get_or_insert_with(|| excerpt(&generator.to_string()));
    }
}

impl Checkpoint {
    /// Locks the file, and resumes from it if it exists, or else creates it. It must belong to these generators.
    pub fn open(path: &Path, generators: impl IntoIterator<Item = Generator>) -> Result<Self, CheckpointError> {
        let mut fingerprint = Fingerprint::default();
        for generator in generators {
            fingerprint.add(&generator);
        }
        Self::open_for(path, fingerprint)
    }

    /// As [`Checkpoint::open`], for generators that came one by one.
    pub fn open_for(path: &Path, Fingerprint { hash, first }: Fingerprint) -> Result<Self, CheckpointError> {
        let name = path.display().to_string();
        let journal =
            if path == Path::new("-") { Err(JournalError::NotAFile) } else { Journal::open(path, answers::MARK) };
        let journal = journal.map_err(|error| match error {
            JournalError::NotAFile => CheckpointError::NotAFile(name.clone()),
            JournalError::Io(error) => io::Error::new(error.kind(), format!("cannot write {name}: {error}")).into(),
            other => CheckpointError::Unusable { name: name.clone(), cause: other.to_string() },
        })?;
        let fingerprint = format!("{:x}", hash.finalize());
        let chains = path.exists().then(|| read(path, &fingerprint)).transpose()?;
        let answers =
            Answers::open(journal, chains.is_some()).map_err(|cause| CheckpointError::Unusable { name, cause })?;
        let file =
            File { path: path.to_owned(), subject: first.unwrap_or_default(), fingerprint, answers: answers.into() };
        let chains = chains.unwrap_or_default();
        // An hour's work should not be the first to find out that the file cannot be written.
        file.write(&chains)?;
        Ok(Self { file: Some(file), chains: Mutex::new(chains), failure: Mutex::default() })
    }

    /// The answer that was kept for this question, unless other `limits` might give a better one.
    pub fn answer(&self, question: &str, limits: &str) -> Option<Answer> {
        lock(&self.file.as_ref()?.answers).find(question, limits)
    }

    /// Keeps the answer of a finished row. It is in the file after the next [`Checkpoint::flush`].
    pub fn keep(&self, question: &str, limits: &str, answer: &Answer) {
        if let Some(file) = &self.file {
            lock(&file.answers).add(question, limits, answer);
        }
    }

    /// Writes the answers that were kept since the last call.
    pub fn flush(&self) {
        if let Some(Err(error)) = self.file.as_ref().map(|file| lock(&file.answers).flush()) {
            *lock(&self.failure) = Some(error);
        }
    }

    /// The error of a save that failed since the last call.
    pub fn take_failure(&self) -> Option<io::Error> {
        lock(&self.failure).take()
    }
}

impl ChainStore for Checkpoint {
    fn load(&self, key: &str) -> Option<ChainState> {
        lock(&self.chains).get(key).cloned()
    }

    fn save(&self, state: ChainState) {
        let mut chains = lock(&self.chains);
        chains.insert(state.key().to_owned(), state);
        if let Some(Err(error)) = self.file.as_ref().map(|file| file.write(&chains)) {
            *lock(&self.failure) = Some(error);
        }
    }
}

fn read(path: &Path, fingerprint: &str) -> Result<BTreeMap<String, ChainState>, CheckpointError> {
    let name = path.display().to_string();
    let damaged = || CheckpointError::Damaged(name.clone());
    let bytes = read_bytes(path)?;
    let envelope = serde_json::from_slice::<Envelope>(&bytes).ok().filter(|envelope| envelope.format == FORMAT);
    let version = envelope.ok_or_else(damaged)?.version;
    if version != VERSION {
        return Err(CheckpointError::Version { name, version });
    }
    let contents: Contents = serde_json::from_slice(&bytes).map_err(|_| damaged())?;
    if !contents.chains.iter().all(ChainState::is_intact) {
        return Err(damaged());
    }
    if contents.fingerprint != fingerprint {
        return Err(CheckpointError::OtherSubject { name, subject: excerpt(&contents.subject) });
    }
    Ok(contents.chains.into_iter().map(|chain| (chain.key().to_owned(), chain)).collect())
}

impl File {
    fn write(&self, chains: &BTreeMap<String, ChainState>) -> io::Result<()> {
        let contents = Contents {
            format: FORMAT.to_owned(),
            version: VERSION,
            subject: self.subject.clone(),
            fingerprint: self.fingerprint.clone(),
            chains: chains.values().cloned().collect(),
        };
        let mut destination = Destination::create_as(&self.path, false)?;
        serde_json::to_writer_pretty(&mut destination, &contents)?;
        destination.write_all(b"\n")?;
        destination.commit()
    }
}

/// A thread that panicked leaves no half-made entry behind, so its lock is still good.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
