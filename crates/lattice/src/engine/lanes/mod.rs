//! The tuned path for many LCGs with one modulus of up to 64 bits. Their bases are reduced side by side, one in each
//! SIMD lane. It gives lengths and no vectors, and leaves to the plain path any lattice that it cannot settle.
//!
//! | module | job |
//! |---|---|
//! | `vector` | the instruction sets, and a double for each lane |
//! | `plane` | Lagrange-Gauss reduction in two dimensions |
//! | `lll` | LLL for t = 3, 4, ... in turn |
//! | `sift` | early exit by the rows of the reduced bases alone |
//! | `breadth_first` | enumeration without branches, in one lattice |
//! | `shortest` | the exact `nu_t^2` of each lane |

mod breadth_first;
mod lll;
mod plane;
mod shortest;
mod sift;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use shortest::{Judge, LaneSvp};
pub(crate) use sift::{sift, sifting_ns};
pub(crate) use vector::Isa;
