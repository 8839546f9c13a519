//! How fast each kernel is, and up to which size it beats the long chains of `numtheory`.
//!
//! The figures are from one core of a Granite Rapids Xeon, by the case `curve` of the benchmark.

#[cfg(target_arch = "x86_64")]
use super::Backend;
use super::Kernel;

/// Every kernel takes moduli of this size, and none takes any above the next.
pub(crate) const EVERY_KERNELS_BITS: u32 = 2112;
pub(crate) const MAX_BITS: u32 = 12416;

/// Up to this size the usual moduli have unrolled products with IFMA, which were timed on a Zen 5.
#[cfg(target_arch = "x86_64")]
const UNROLLED_IFMA_BITS: f64 = 512.0;

impl Kernel {
    /// The widest modulus that it takes. A sparse one is a 2^k + 1 or a 2^k - 1 with a short a.
    pub(crate) fn max_bits(self, is_sparse: bool) -> u32 {
        let [dense, sparse] = match self.0 {
            #[cfg(target_arch = "x86_64")]
            Backend::Ifma(_) => [6400, MAX_BITS],
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) | Backend::Avx512(_) => [EVERY_KERNELS_BITS, 4224],
            _ => [EVERY_KERNELS_BITS; 2],
        };
        if is_sparse { sparse } else { dense }
    }

    /// The nanoseconds of one Fermat test, for a modulus of `bits` bits that is 1 or -1 modulo 2^`zeros`.
    pub(crate) fn test_ns(self, bits: f64, zeros: f64) -> f64 {
        let (limb_bits, product_ns, limb_ns) = match self.0 {
            #[cfg(target_arch = "x86_64")]
            Backend::Ifma(_) if bits <= UNROLLED_IFMA_BITS => (52.0, 0.03, 0.12),
            #[cfg(target_arch = "x86_64")]
            Backend::Ifma(_) => (52.0, 0.048, 0.35),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512(_) => (28.5, 0.052, 0.2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) => (28.5, 0.066, 0.25),
            _ => (64.0, 1.0, 3.0),
        };
        let limbs = (bits / limb_bits).ceil();
        let products = limbs * (limbs + 1.0) / 2.0 + limbs * (limbs - (zeros / limb_bits).floor());
        10.0 + bits * (products * product_ns + limbs * limb_ns)
    }
}
