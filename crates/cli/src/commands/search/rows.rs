//! Turns the events of a search into rows and warnings.

use std::io;

use mwckit_search::{Spec, Tally};
use mwckit_tables::shard::{Label, ShardWriter};
use mwckit_tables::write::Destination;

use crate::commands::front::{Listing, ListingArgs, say, terminal};
use crate::jobs::search::finds_safe_primes;
use crate::{Columns, Event, Hit, Result, SearchJob, Shard};

enum HitWriter {
    Whole(Listing<Hit>),
    Shard(ShardWriter<Destination>, Columns<Hit>, Shard),
}

/// The output of a run.
pub(super) struct Rows<'s> {
    spec: &'s Spec,
    writer: HitWriter,
    label: Label,
    written: u64,
    undecided: u64,
}

impl<'s> Rows<'s> {
    pub(super) fn open(job: &'s SearchJob, output: &ListingArgs, shard: Option<Shard>) -> Result<Self> {
        let spec = job.spec();
        let columns = job.columns();
        let writer = match shard {
            Some(shard) => {
                let names: Vec<String> = columns.names().into_iter().map(str::to_owned).collect();
                HitWriter::Shard(ShardWriter::new(output.destination()?, &names)?, columns, shard)
            }
            None => HitWriter::Whole(output.open(columns, !spec.is_ranked())?),
        };
        Ok(Self { spec, writer, label: Label::default(), written: 0, undecided: 0 })
    }

    pub(super) fn take(&mut self, event: Event) -> io::Result<()> {
        match (event, &mut self.writer) {
            (Event::Hit(hit), writer) => {
                self.written += 1;
                match writer {
                    HitWriter::Whole(listing) => listing.row(&hit),
                    HitWriter::Shard(writer, columns, _) => {
                        writer.row(&columns.cells(&hit), hit.position, self.spec.rank_key(&hit))
                    }
                }
            }
            (Event::Text { bytes, rows }, HitWriter::Whole(listing)) => {
                self.written += rows as u64;
                listing.csv_rows(&bytes)
            }
            (Event::Undecided { generator, position, score }, _) => {
                self.undecided += 1;
                if self.undecided <= SearchJob::NAMED_UNDECIDED {
                    say!("undecided: {generator}");
                }
                self.label.first_undecided.get_or_insert(position);
                self.label.best_undecided.get_or_insert(score);
                Ok(())
            }
            (Event::Progress(_), HitWriter::Whole(listing)) => listing.flush(),
            (Event::Progress(_), HitWriter::Shard(writer, ..)) => terminal::suspend(|| writer.flush()),
            _ => Ok(()),
        }
    }

    /// Returns the number of rows, and of undecided candidates.
    pub(super) fn commit(self, tally: &Tally) -> io::Result<(u64, u64)> {
        let Self { spec, writer, mut label, written, undecided } = self;
        match writer {
            HitWriter::Whole(listing) => listing.commit()?,
            HitWriter::Shard(writer, _, shard) => {
                label.search = spec.identity();
                label.index = shard.index();
                label.shards = shard.count();
                label.count = spec.count;
                label.top = spec.is_ranked().then_some(spec.top);
                label.safe_primes = finds_safe_primes(spec);
                label.counts = super::counts(tally);
                writer.finish(label)?.commit()?;
            }
        }
        Ok((written, undecided))
    }
}
