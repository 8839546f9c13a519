//! The finished rows of `verify`, one on each line of the checkpoint's journal.
//!
//! After a header, a line is `KEY SUM JSON`: the start of the question's hash, a hash of the JSON, and the answer.
//! So the lines may come in any order, and one that is torn or changed only means that its row is judged again.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::time::{Duration, Instant};

use mwckit_model::{Certainty, Generator, Verdict};
use mwckit_runtime::Journal;
use rug::Integer;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub(super) const MARK: &[u8] = b"mwckit-verify-rows ";
const HEADER: &[u8] = b"mwckit-verify-rows 1\n";
/// A period of 2^25 bits fits twice, in decimal.
const MAX_LINE_BYTES: u64 = 1 << 25;
/// What a failure of the power supply can lose.
const SYNC_INTERVAL: Duration = Duration::from_secs(5);

/// What `verify` found for one row whose verdict is true or false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is the column of its name")]
pub struct Answer {
    pub verdict: Verdict,
    pub certainty: Certainty,
    pub primality: String,
    pub reason: String,
    pub index: Option<Integer>,
    /// Where the index does not give it.
    period: Option<Integer>,
}

impl Answer {
    /// An answer that says nothing else yet.
    pub fn new(verdict: Verdict, certainty: Certainty) -> Self {
        Self { verdict, certainty, primality: String::new(), reason: String::new(), index: None, period: None }
    }

    /// Sets the period, and (m-1) / period for a prime m.
    pub fn set_period(&mut self, period: Option<&Integer>, index: Option<&Integer>) {
        self.period = period.filter(|_| index.is_none()).cloned();
        self.index = index.cloned();
    }

    /// The period of the generator that it is about.
    pub fn period(&self, generator: &Generator) -> Option<Integer> {
        self.index.as_ref().map(|index| Integer::from(generator.modulus() - 1) / index).or_else(|| self.period.clone())
    }

    /// Whether more time or more factors could not add to it.
    fn is_final(&self) -> bool {
        self.certainty == Certainty::Proved && (self.index.is_some() || self.period.is_some())
    }
}

#[derive(Serialize, Deserialize)]
struct Record {
    /// The whole hash of the question.
    question: String,
    /// A hash of the limits, unless the answer is final.
    limits: Option<String>,
    holds: bool,
    proved: bool,
    primality: String,
    reason: String,
    index: Option<String>,
    period: Option<String>,
}

pub(super) struct Answers {
    journal: Journal,
    /// The key and the offset of each line that earlier runs wrote, sorted.
    places: Vec<(u64, u64)>,
    is_empty: bool,
    pending: Vec<u8>,
    synced: Instant,
}

/// 128 bits of SHA-256.
fn hash(text: &str) -> String {
    format!("{:x}", Sha256::digest(text))[..32].to_owned()
}

/// The first 64 bits of a hash.
fn key(hash: &[u8]) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(hash.get(..16)?).ok()?, 16).ok()
}

fn next_line(reader: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    reader.take(MAX_LINE_BYTES).read_until(b'\n', line)?;
    Ok(line.ends_with(b"\n"))
}

impl Answers {
    /// Indexes the journal of a checkpoint that `is_resumed`, and else empties it. An error goes on from "the
    /// checkpoint FILE".
    pub(super) fn open(journal: Journal, is_resumed: bool) -> Result<Self, String> {
        let unusable = |error: io::Error| format!("cannot be used: {}: {error}", journal.path().display());
        let mut places = Vec::new();
        let mut end = 0;
        let mut line = Vec::new();
        let mut reader = BufReader::new(journal.file());
        reader.rewind().map_err(unusable)?;
        while is_resumed && next_line(&mut reader, &mut line).map_err(unusable)? {
            if end == 0 && line != HEADER {
                return Err(format!("has rows of a later format in {}: use a newer mwckit", journal.path().display()));
            }
            places.extend(key(&line).map(|key| (key, end)));
            end += line.len() as u64;
        }
        journal.file().set_len(end).map_err(unusable)?;
        places.sort_unstable();
        Ok(Self { journal, places, is_empty: end == 0, pending: Vec::new(), synced: Instant::now() })
    }

    pub(super) fn find(&self, question: &str, limits: &str) -> Option<Answer> {
        let question = (!self.places.is_empty()).then(|| hash(question))?;
        let wanted = key(question.as_bytes())?;
        let first = self.places.partition_point(|(key, _)| *key < wanted);
        let places = self.places[first..].iter().take_while(|(key, _)| *key == wanted);
        let record = places.filter_map(|(_, offset)| self.record_at(*offset)).find(|record| {
            record.question == question && record.limits.as_ref().is_none_or(|kept| *kept == hash(limits))
        })?;
        let positive = |text: Option<String>| match text {
            Some(text) => text.parse().ok().filter(Integer::is_positive).map(Some),
            None => Some(None),
        };
        Some(Answer {
            verdict: if record.holds { Verdict::True } else { Verdict::False },
            certainty: if record.proved { Certainty::Proved } else { Certainty::Probable },
            primality: record.primality,
            reason: record.reason,
            index: positive(record.index)?,
            period: positive(record.period)?,
        })
    }

    fn record_at(&self, offset: u64) -> Option<Record> {
        let mut reader = BufReader::with_capacity(512, self.journal.file());
        let mut line = Vec::new();
        reader.seek(SeekFrom::Start(offset)).and_then(|_| next_line(&mut reader, &mut line)).ok()?;
        let (_, rest) = str::from_utf8(&line).ok()?.trim_end().split_once(' ')?;
        let (sum, json) = rest.split_once(' ')?;
        serde_json::from_str(json).ok().filter(|_| hash(json) == sum)
    }

    pub(super) fn add(&mut self, question: &str, limits: &str, answer: &Answer) {
        let record = Record {
            question: hash(question),
            limits: (!answer.is_final()).then(|| hash(limits)),
            holds: answer.verdict == Verdict::True,
            proved: answer.certainty == Certainty::Proved,
            primality: answer.primality.clone(),
            reason: answer.reason.clone(),
            index: answer.index.as_ref().map(Integer::to_string),
            period: answer.period.as_ref().map(Integer::to_string),
        };
        let json = serde_json::to_string(&record).expect("a record is plain data");
        if std::mem::take(&mut self.is_empty) {
            self.pending.extend(HEADER);
        }
        self.pending.extend(format!("{} {} {json}\n", &record.question[..16], hash(&json)).bytes());
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        let mut file = self.journal.file();
        let pending = std::mem::take(&mut self.pending);
        let mut written = file.write_all(&pending);
        if !pending.is_empty() && self.synced.elapsed() >= SYNC_INTERVAL {
            written = written.and_then(|()| file.sync_data());
            self.synced = Instant::now();
        }
        written.map_err(|error| io::Error::other(format!("cannot write {}: {error}", self.journal.path().display())))
    }
}
