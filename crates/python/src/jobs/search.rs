//! `search`, which works only while Python asks for rows, and `merge`.

use std::path::PathBuf;

use mwckit::{Event, Files, Merge, MergedRow, SearchJob, SearchRequest};

use super::Call;
use crate::Result;
use crate::sender::ColumnChoice;
use crate::worker::Caller;

#[derive(clap::Args)]
pub(super) struct Search {
    #[command(flatten)]
    request: SearchRequest,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for Search {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        Files::default()
            .reading(&self.request.multipliers_file)
            .saving(&self.request.checkpoint)
            .refuse_overwriting()?;
        let mut job = self.request.prepare(&caller.monitor)?;
        job.write_csv_on_workers();
        let mut table = self.columns.table(job.columns(), caller)?;
        let (mut is_started, mut has_hit, mut undecided) = (false, false, 0);
        // A send fails only once the monitor is stopped. The search then ends in order, and saves its checkpoint.
        let summary = job.run(|event| {
            // The first, empty batch tells Python that the request and its checkpoint were accepted.
            if !std::mem::replace(&mut is_started, true) {
                let _ = table.flush();
            }
            match event {
                Event::Hit(hit) => {
                    has_hit = true;
                    let _ = table.push(&hit);
                }
                Event::Text { bytes, rows } => {
                    has_hit |= rows > 0;
                    let _ = table.push_lines(&bytes);
                }
                Event::Undecided { generator, .. } => {
                    undecided += 1;
                    if undecided <= SearchJob::NAMED_UNDECIDED {
                        let _ = table.flush();
                        caller.remark("undecided", format!("{generator} may be a hit, but its order is undecided"));
                    }
                }
                Event::Progress(_) => drop(table.flush()),
                _ => {}
            }
            Ok(())
        });
        if is_started {
            table.flush()?;
        }
        let tally = summary?.tally;
        if undecided > 0 {
            caller.remark("undecided", job.about_undecided(undecided));
        } else if !has_hit && self.request.shard.is_none() {
            caller.remark("note", job.why_no_hit(&tally));
        }
        let about_the_start = job.about_the_start().filter(|_| has_hit && self.request.shard.is_none());
        about_the_start.into_iter().chain(job.how_to_go_on()).for_each(|advice| caller.remark("note", advice));
        Ok(())
    }
}

#[derive(clap::Args)]
pub(super) struct MergeCall {
    files: Vec<PathBuf>,
    #[command(flatten)]
    columns: ColumnChoice,
}

impl Call for MergeCall {
    fn run(self, _: &[String], caller: &Caller) -> Result<()> {
        if self.files.is_empty() {
            return Err("give the file of every shard".into());
        }
        let merge = Merge::open(&self.files)?;
        let mut table = self.columns.table(merge.columns(), caller)?;
        if merge.run(&mut |row: MergedRow| table.push(&row))?.may_lack_hits {
            caller.remark("undecided", "the rows may lack a hit, as the order of a prime stayed undecided");
        }
        table.flush()
    }
}
