//! Long lists of multipliers go through the search's kernels first. A safe prime that is proved there needs no other work.

use mwckit_search::Kernel;

use super::task::Task;
use crate::Result;
use crate::batch::{self, Push};

/// The bytes of the rows that are screened together: a thousand small ones, or a few huge ones.
const GROUP_BYTES: usize = 2 << 20;

/// Collects tasks, screens them in groups, and passes them on in order.
pub(super) struct Screen<'p> {
    push: Push<'p, Task>,
    kernel: Kernel,
    group: Vec<Task>,
    bytes: usize,
}

impl<'p> Screen<'p> {
    pub(super) fn new(push: Push<'p, Task>) -> Self {
        Self { push, kernel: Kernel::default(), group: Vec::new(), bytes: 0 }
    }

    pub(super) fn add(&mut self, task: Task) -> Result<()> {
        self.bytes += batch::weight(task.largest_generator());
        self.group.push(task);
        if self.bytes >= GROUP_BYTES { self.pass_on() } else { Ok(()) }
    }

    pub(super) fn pass_on(&mut self) -> Result<()> {
        let subjects = self.group.iter_mut().filter_map(|task| {
            let subject = task.subject.as_mut().ok()?;
            Some((subject.prng.generator()?, &mut subject.is_proved_safe))
        });
        let (generators, flags): (Vec<_>, Vec<_>) = subjects.unzip();
        for (flag, is_proved) in flags.into_iter().zip(self.kernel.prove_safe_primes(&generators)) {
            *flag = is_proved;
        }
        self.bytes = 0;
        self.group.drain(..).try_for_each(|task| {
            let weight = batch::weight(task.largest_generator());
            (self.push)(task, weight)
        })
    }
}
