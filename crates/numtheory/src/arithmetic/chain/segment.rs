//! The states between which a chain is verified.

use rug::Integer;

/// The largest prime below 2^32. No single flipped bit leaves a residue modulo it unchanged.
const CHECKSUM_MODULUS: u32 = 4_294_967_291;

/// For `k = exponent >> bits_left`, the residue `g^k`, or the two residues `V_k` and `V_(k+1)`.
///
/// A state lies in memory for minutes, and a check cannot tell whether its start is right. So it has a checksum, which
/// is taken before the state is verified.
pub(super) struct ChecksummedState {
    pub(super) bits_left: u32,
    pub(super) residues: Vec<Integer>,
    checksum: u64,
}

impl ChecksummedState {
    pub(super) fn new(bits_left: u32, residues: Vec<Integer>) -> Self {
        Self { checksum: checksum(bits_left, &residues), bits_left, residues }
    }

    pub(super) fn is_intact(&self) -> bool {
        self.checksum == checksum(self.bits_left, &self.residues)
    }
}

fn checksum(bits_left: u32, residues: &[Integer]) -> u64 {
    residues.iter().fold(bits_left.into(), |sum, x| sum.rotate_left(32) ^ u64::from(x.mod_u(CHECKSUM_MODULUS)))
}

/// A run of steps, and what its check says.
pub(super) struct Segment {
    pub(super) end: ChecksummedState,
    pub(super) outcome: CheckOutcome,
}

pub(super) enum CheckOutcome {
    Passed,
    Failed,
    /// The check holds, but it would also hold if a register had been cleared. The segment must end so twice.
    Vacuous,
}

impl CheckOutcome {
    pub(super) fn new(holds: bool, is_degenerate: bool) -> Self {
        match (holds, is_degenerate) {
            (false, _) => Self::Failed,
            (true, true) => Self::Vacuous,
            (true, false) => Self::Passed,
        }
    }
}
