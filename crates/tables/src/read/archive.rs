//! Unpacks gzip, and the zip archive that is NumPy's `.npz`. Checksums are checked, and the unpacked size is capped.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::{DeflateDecoder, GzDecoder};
use rawzip::{CompressionMethod, RECOMMENDED_BUFFER_SIZE, ZipArchive};

use super::error::Cause;
use super::source::{CHUNK_BYTES, Source};
use crate::number::excerpt;

/// Each format's first bytes. The third of gzip names its only method, deflate.
const GZIP: &[u8] = b"\x1f\x8b\x08";
const ZIP: &[u8] = b"PK\x03\x04";

/// The documents that are zip archives, by the name of an entry that each has.
const DOCUMENTS: [(&[u8], &str); 4] = [
    (b"xl/workbook.", "an Excel workbook: save the sheet as CSV, with its long numbers formatted as text"),
    (
        b"content.xml",
        "an OpenDocument workbook or text: save the sheet as CSV, with its long numbers formatted as text",
    ),
    (b"Index/Document.iwa", "a Numbers workbook: export the sheet as CSV, with its long numbers formatted as text"),
    (b"word/document.xml", "a Word document: copy its table into a text file"),
];

/// The content of a gzipped source, and any other source as it is.
pub(super) fn gunzip(source: Source<'_>) -> Result<Source<'_>, Cause> {
    if source.head(GZIP.len())? != GZIP {
        return Ok(source);
    }
    unpack(Members(Some(GzDecoder::new(BufReader::with_capacity(CHUNK_BYTES, source.reader(0))))), "gzip file")
}

/// The members of a gzip file in turn. Tapes and `dd` pad one with zeros, which `gzip` itself passes over.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut member) = self.0.take() {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                self.0 = Some(member);
                return Ok(count);
            }
            let mut rest = member.into_inner();
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            if !rest.fill_buf()?.is_empty() {
                self.0 = Some(GzDecoder::new(rest));
            }
        }
        Ok(0)
    }
}

/// The one array in a `.npz` file, or none if the source is no zip archive with arrays.
pub(super) fn npz_array(source: &Source) -> Result<Option<Source<'static>>, Cause> {
    const KIND: &str = "zip archive";
    if source.head(ZIP.len())? != ZIP {
        return Ok(None);
    }
    let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
    let archive = ZipArchive::from_seekable(source.reader(0), &mut buffer).map_err(|error| {
        damaged(KIND, format!("{error}; it may be cut short. If it is a workbook, save the sheet as CSV"))
    })?;
    let mut entries = archive.entries(&mut buffer);
    let mut found: Option<(String, _, _)> = None;
    while let Some(entry) = entries.next_entry().map_err(|error| damaged(KIND, error))? {
        let path = entry.file_path();
        if let Some((_, kind)) = DOCUMENTS.iter().find(|(name, _)| path.as_ref().starts_with(name)) {
            return Err(Cause::NotText(kind));
        }
        let Some(name) = path.as_ref().strip_suffix(b".npy") else { continue };
        let name = excerpt(&String::from_utf8_lossy(name));
        if let Some((first, ..)) = found {
            return Err(Cause::Refused(format!(
                "has several arrays, `{first}` and `{name}` among them: save that of the multipliers alone"
            )));
        }
        found = Some((name, entry.wayfinder(), entry.compression_method()));
    }
    let Some((name, place, method)) = found else { return Ok(None) };
    let kind = format!("{KIND}, in its array `{name}`");
    let entry = archive.get_entry(place).map_err(|error| damaged(&kind, error))?;
    let packed = BufReader::with_capacity(CHUNK_BYTES, entry.reader());
    match method {
        CompressionMethod::STORE => unpack(entry.verifying_reader(packed), &kind).map(Some),
        CompressionMethod::DEFLATE => unpack(entry.verifying_reader(DeflateDecoder::new(packed)), &kind).map(Some),
        _ => Err(Cause::Refused(format!("has its array `{name}` compressed as NumPy never does: unpack it first"))),
    }
}

fn unpack(stream: impl Read, kind: &str) -> Result<Source<'static>, Cause> {
    Source::spool(stream, |error| damaged(kind, error)).map_err(|cause| match cause {
        Cause::TooLarge => Cause::Refused("unpacks to more than 1 GiB, which is the limit: split it".to_owned()),
        _ => cause,
    })
}

fn damaged(kind: &str, cause: impl Display) -> Cause {
    Cause::Refused(format!("is a damaged {kind}: {cause}"))
}
