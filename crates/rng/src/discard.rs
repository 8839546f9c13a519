//! Lüscher's decimation.

use rand_core::{SeedableRng, TryRng};

use crate::CarryRng;
use crate::jump::{Jump, Jumpable, Leap};
use crate::output::try_rng_from_outputs;
use crate::rule::{self, Rule, Word};

/// Of every `BLOCK` outputs of `G`, keeps the first `KEEP`: C++'s `discard_block_engine`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Discard<G, const BLOCK: usize, const KEEP: usize> {
    pub(crate) base: G,
    /// Outputs taken from the current block; below `KEEP`.
    pub(crate) used: usize,
}

impl<R: Rule, const LAG: usize, const BLOCK: usize, const KEEP: usize> Discard<CarryRng<R, LAG>, BLOCK, KEEP> {
    /// Starts a block at the next output of `base`.
    pub fn new(base: CarryRng<R, LAG>) -> Self {
        const { assert!(1 <= KEEP && KEEP <= BLOCK, "KEEP must be from 1 to BLOCK") };
        Self { base, used: 0 }
    }

    /// One output, as wide as a digit.
    #[inline]
    pub fn next_output(&mut self) -> R::Word {
        let output = self.base.next_output();
        self.used += 1;
        if self.used == KEEP {
            self.base.discard(BLOCK - KEEP);
            self.used = 0;
        }
        output
    }
}

impl<W: Word, const BITS: u32, const SHORT: usize, const LAG: usize, const BLOCK: usize, const KEEP: usize>
    Discard<CarryRng<rule::Swb<W, BITS, SHORT>, LAG>, BLOCK, KEEP>
{
    /// Seeds as C++ does: see [`CarryRng::from_cpp_seed`].
    pub fn from_cpp_seed(seed: u32) -> Self {
        Self::new(CarryRng::from_cpp_seed(seed))
    }
}

impl<R: Rule, const LAG: usize, const BLOCK: usize, const KEEP: usize> TryRng
    for Discard<CarryRng<R, LAG>, BLOCK, KEEP>
{
    try_rng_from_outputs!(const { R::SHAPE.bits() });
}

impl<R: Rule, const LAG: usize, const BLOCK: usize, const KEEP: usize> SeedableRng
    for Discard<CarryRng<R, LAG>, BLOCK, KEEP>
{
    type Seed = [u8; 32];

    fn from_seed(seed: [u8; 32]) -> Self {
        Self::new(CarryRng::from_seed(seed))
    }

    fn seed_from_u64(seed: u64) -> Self {
        Self::new(CarryRng::seed_from_u64(seed))
    }
}

/// Whole blocks, as a distance of the base generator, and a number of outputs below `KEEP`.
type BlockDistance<G> = (<G as Leap>::Distance, usize);

impl<R: Rule, const LAG: usize, const BLOCK: usize, const KEEP: usize> Leap for Discard<CarryRng<R, LAG>, BLOCK, KEEP> {
    type Distance = BlockDistance<CarryRng<R, LAG>>;

    fn unit(outputs: bool) -> Self::Distance {
        let outputs = usize::from(outputs);
        (Jump::<CarryRng<R, LAG>>::new((outputs / KEEP * BLOCK) as u128).0, outputs % KEEP)
    }

    fn unit_back() -> Self::Distance {
        (Jump::<CarryRng<R, LAG>>::back(BLOCK as u128).0, KEEP - 1)
    }

    fn add(first: &Self::Distance, second: &Self::Distance) -> Self::Distance {
        let outputs = first.1 + second.1;
        let blocks = CarryRng::add(&first.0, &second.0);
        let carried = Jump::<CarryRng<R, LAG>>::new((outputs / KEEP * BLOCK) as u128);
        (CarryRng::add(&blocks, &carried.0), outputs % KEEP)
    }

    fn leap(&mut self, (blocks, outputs): &Self::Distance) {
        self.base.leap(blocks);
        for _ in 0..*outputs {
            self.next_output();
        }
    }
}

impl<R: Rule, const LAG: usize, const BLOCK: usize, const KEEP: usize> Jumpable
    for Discard<CarryRng<R, LAG>, BLOCK, KEEP>
{
}
