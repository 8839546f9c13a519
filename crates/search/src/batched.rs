//! What a kernel finds out about the survivors of a line: Fermat tests, then orders and proofs.
//!
//! Each step runs over all that the one before it left, so its batches are full.

use mwckit_numtheory::is_prime_u64;
use rug::Integer;

use crate::base::Base;
use crate::hit::Judgement;
use crate::index::{Index, Orders};
use crate::kernel::{Moduli, Proof};
use crate::requirement::LagBound;
use crate::space::Line;
use crate::survivor::{Stage, Survivor};
use crate::{Kernel, Search};

/// A longer period saves too few calls to pay for its table.
const LONGEST_PERIOD: u32 = 1 << 12;

/// One line, and what is asked of its candidates.
pub(crate) struct Batched<'a> {
    pub(crate) search: &'a Search,
    pub(crate) kernel: Kernel,
    pub(crate) base: &'a Base,
    pub(crate) line: &'a Line,
    pub(crate) lags: &'a [LagBound],
    pub(crate) stopped: &'a dyn Fn() -> bool,
}

/// The line at one of the lags: its moduli are first + step k.
struct AtLag<'a> {
    power: usize,
    bound: Option<&'a Integer>,
    first: Integer,
    step: Integer,
}

impl AtLag<'_> {
    fn modulus(&self, offset: u32) -> Integer {
        Integer::from(&self.step * offset) + &self.first
    }

    fn moduli(&self, offsets: &[u32]) -> Moduli {
        Moduli::new(&self.first, &self.step, offsets)
    }
}

impl Batched<'_> {
    /// The probable primes among `offsets`, in order. Their moduli are odd and above b + 1, and so are the halves of
    /// safe ones. Where the kernel does not take every lag, those that it did not reject are left untested.
    pub(crate) fn survivors(&self, mut offsets: Vec<u32>) -> Vec<Survivor> {
        let (safe, mut tested) = (self.search.requirement.is_safe(), 0);
        for lag in self.lags_in_kernel() {
            if lag.bound.is_some() {
                let mut may_meet = self.by_class(&lag, |m| self.search.requirement.may_meet(m, lag.bound));
                offsets.retain(|&offset| may_meet(offset));
            }
            if offsets.is_empty() {
                return Vec::new();
            }
            let moduli = lag.moduli(&offsets);
            offsets =
                self.kernel.fermat_with_few_twos(&moduli, &offsets, self.too_many_twos(&lag, &moduli), self.stopped);
            if safe {
                offsets = self.kernel.fermat(&moduli.halves(), &offsets, self.stopped);
            }
            tested += 1;
        }
        offsets.sort_unstable();

        let stages_at = |lag| if safe { self.safe_primes(&lag, &offsets) } else { self.primes(&lag, &offsets) };
        let at_both = |first: Vec<Stage>, other: Vec<Stage>| first.into_iter().zip(other).map(Stage::at_both).collect();
        let is_tested = tested == self.lags.len() && !offsets.is_empty();
        let stages = is_tested.then(|| self.lags_in_kernel().map(stages_at).reduce(at_both)).flatten();
        let stages = stages.unwrap_or_else(|| vec![Stage::Untested; offsets.len()]);
        offsets.iter().zip(stages).map(|(&offset, stage)| Survivor { offset, stage }).collect()
    }

    /// The lags at which the kernel takes the whole line. There may be thousands, so each is built when it is needed.
    fn lags_in_kernel(&self) -> impl Iterator<Item = AtLag<'_>> {
        let (line, most) = (self.line, self.kernel.max_bits(self.base.root == 2));
        let powers = [line.power].into_iter().chain(self.lags[1..].iter().map(|&(lag, _)| lag));
        let may_fit = move |power: usize| power as u64 * u64::from(line.base.significant_bits() - 1) <= u64::from(most);
        powers.zip(self.lags).filter(move |&(power, _)| may_fit(power)).filter_map(move |(power, (_, bound))| {
            let (first, step) = line.moduli(power);
            let lag = AtLag { power, bound: bound.as_ref(), first, step };
            [0, line.len - 1].iter().all(|&end| lag.modulus(end).significant_bits() <= most).then_some(lag)
        })
    }

    /// For b = 2^e, the least j such that a factor 2^j in the index i of 2 puts that of b, gcd(i e, m - 1), above the
    /// bound.
    fn too_many_twos(&self, lag: &AtLag, moduli: &Moduli) -> Option<u32> {
        let bits = lag.bound.filter(|_| self.base.root == 2)?.significant_bits();
        bits.checked_sub(self.base.exponent.trailing_zeros()).filter(|_| bits <= moduli.twos_in_predecessors())
    }

    /// `decide` of the modulus at an offset, called once for each residue class modulo 8 e root, where b = root^e.
    /// By quadratic reciprocity that class fixes the Jacobi symbol (root/m), and it fixes gcd(m - 1, 2e) too.
    fn by_class<T: Copy>(&self, lag: &AtLag, decide: impl Fn(&Integer) -> T) -> impl FnMut(u32) -> T {
        let modulus = self.search.requirement.conductor();
        let period = &modulus / Integer::from(modulus.gcd_ref(&lag.step));
        let period = period.to_u32().filter(|&period| period <= LONGEST_PERIOD);
        let mut known = vec![None; period.unwrap_or(0) as usize];
        move |offset| match period {
            Some(period) => *known[(offset % period) as usize].get_or_insert_with(|| decide(&lag.modulus(offset))),
            None => decide(&lag.modulus(offset)),
        }
    }

    /// Those of `offsets` whose `moduli` are proved prime, ascending.
    fn proved(&self, moduli: &Moduli, offsets: &[u32], modulus: impl Fn(u32) -> Integer) -> Vec<u32> {
        match Proof::new(moduli, &self.base.odd_primes()) {
            Some(proof) => self.kernel.prove(moduli, &proof, offsets, self.stopped),
            None => offsets.iter().copied().filter(|&k| modulus(k).to_u64().is_some_and(is_prime_u64)).collect(),
        }
    }

    /// Once q is proved, 2^(m-1) = 1 proves m = 2q + 1 (Pocklington): a prime p > 3 of m has q | p - 1, and 9 cannot
    /// divide m, as 2 has order 6 modulo 9.
    fn safe_primes(&self, lag: &AtLag, offsets: &[u32]) -> Vec<Stage> {
        let proved = self.proved(&lag.moduli(offsets).halves(), offsets, |offset| lag.modulus(offset) >> 1);
        let mut proved = proved.into_iter().peekable();
        let mut stage = self.by_class(lag, |m| match self.search.requirement.of_safe_prime(m, lag.bound) {
            Some(Judgement::Hit { index: Some(index), .. }) => Stage::Proved { index: index.to_u64_wrapping() },
            _ => Stage::Rejected,
        });
        offsets.iter().map(|offset| proved.next_if_eq(offset).map_or(Stage::Probable, &mut stage)).collect()
    }

    fn primes(&self, lag: &AtLag, offsets: &[u32]) -> Vec<Stage> {
        // A ranking needs the order of its few best candidates alone.
        if self.search.spec.is_ranked() {
            return vec![Stage::Probable; offsets.len()];
        }
        let moduli = lag.moduli(offsets);
        let indices = match Orders::new(self.line, lag.power, &moduli, self.base, lag.bound) {
            Some(orders) => orders.indices(self.kernel, &moduli, &self.line.base, offsets, self.stopped),
            None => vec![Index::Open; offsets.len()],
        };
        let needs_proof = |&(_, index): &(&u32, &Index)| match index {
            Index::Exact { proves_prime, .. } => !proves_prime,
            Index::Open => lag.bound.is_none(),
            Index::Rejected => false,
        };
        let unproved: Vec<u32> = offsets.iter().zip(&indices).filter(needs_proof).map(|(&offset, _)| offset).collect();
        let mut proved = self.proved(&moduli, &unproved, |offset| lag.modulus(offset)).into_iter().peekable();
        let stage = |(offset, index): (&u32, Index)| match (index, proved.next_if_eq(offset).is_some()) {
            (Index::Exact { index, proves_prime }, is_proved) if proves_prime || is_proved => Stage::Proved { index },
            (Index::Open, true) => Stage::Prime,
            (Index::Rejected, _) => Stage::Rejected,
            _ => Stage::Probable,
        };
        offsets.iter().zip(indices).map(stage).collect()
    }
}
