//! Every carry generator against its LCG, computed with GMP, and its jumps against its steps.

use mwckit_rng::rand_core::SeedableRng;
use mwckit_rng::rule::Rule;
use mwckit_rng::*;
use rug::Integer;
use rug::ops::{Pow, RemRounding};

use crate::check_jumps;

#[derive(Clone, Copy, PartialEq)]
enum Output {
    New,
    Previous,
    Folded,
    Scrambled,
}
use Output::*;

/// The modulus `a b^r + short b^s + a0`, whose generator writes a carry that is `offset` below the general step's.
struct Lcg {
    base: Integer,
    a: u64,
    short: (i32, u32),
    a0: i128,
    offset: u32,
}

fn mwc(bits: u32, a: u64) -> Lcg {
    Lcg { base: Integer::from(1) << bits, a, short: (0, 0), a0: -1, offset: 0 }
}

fn cmwc(base: u128, a: u64) -> Lcg {
    Lcg { base: base.into(), a, short: (0, 0), a0: 1, offset: 1 }
}

fn gmwc(bits: u32, a0: i128, a: u64) -> Lcg {
    Lcg { a0, ..mwc(bits, a) }
}

fn lagged(bits: u32, sign: i32, short_lag: u32) -> Lcg {
    Lcg { short: (sign, short_lag), a0: (-sign).into(), ..mwc(bits, 1) }
}

impl Lcg {
    fn power(&self, exponent: usize) -> Integer {
        self.base.clone().pow(exponent as u32)
    }

    fn modulus(&self, lag: usize) -> Integer {
        self.power(lag) * self.a + self.power(self.short.1 as usize) * self.short.0 + self.a0
    }

    fn residue<R: Rule, const LAG: usize>(&self, rng: &CarryRng<R, LAG>) -> Integer {
        let (digits, carry) = rng.state();
        let all = digits.iter().rev().fold(Integer::new(), |sum, &digit| sum * &self.base + digit.into());
        let shifted = self.power(self.short.1 as usize) * &all % self.power(LAG);
        (Integer::from(carry.into()) + self.offset) * self.power(LAG) - all * self.a0 - shifted * self.short.0
    }
}

fn check_stream<R: Rule, const LAG: usize>(mut rng: CarryRng<R, LAG>, lcg: &Lcg, output: Output) {
    let m = lcg.modulus(LAG);
    let base = &lcg.base;
    let multiplier = base.clone().invert(&m).unwrap();
    (0..LAG + 3).for_each(|_| _ = rng.next_output());
    let mut y = lcg.residue(&rng);
    assert!(y > 0 && y < m);
    // A state's digits are the first of the b-adic number -y/m, and those of MWC are the digits of y, below its carry.
    let span = lcg.power(LAG);
    let inverse = -m.clone().invert(&span).unwrap();
    let digit = |y: &Integer| (y.clone() * &inverse).rem_euc(&span) * base / &span;
    let carry = |y: &Integer| y.clone() / &span;
    for _ in 0..if LAG > 1000 { 5 } else { 100 } {
        let next = y.clone() * &multiplier % &m;
        let expected = match output {
            New => digit(&next),
            Previous => digit(&y),
            Folded => digit(&y) ^ carry(&y),
            Scrambled => {
                let (digits, carry) = rng.state();
                digit(&next) ^ ((Integer::from(digits[0].into()) * lcg.a + carry.into()) / base)
            }
        };
        assert_eq!(rng.next_output().into(), expected);
        assert_eq!(lcg.residue(&rng), next);
        y = next;
    }
    let exponent = if LAG > 1000 { 13 } else { 200 };
    rng.jump(&Jump::power_of_two(exponent));
    assert_eq!(lcg.residue(&rng), multiplier.pow_mod(&(Integer::from(1) << exponent), &m).unwrap() * y % &m);
}

fn check<R: Rule, const LAG: usize>(seeded: fn(u64) -> CarryRng<R, LAG>, lcg: Lcg, output: Output) {
    check_stream(seeded(1), &lcg, output);
    let lag = LAG as u128;
    check_jumps(seeded(2), CarryRng::next_output, &[0, 1, 2, lag, lag + 2, lag + 3, lag + 4, 1000]);
}

#[test]
fn generators_with_64_bit_digits() {
    check(Fmc256::seed_from_u64, mwc(64, 0xffff1aa1c69c8d92), Folded);
    check(Fmc192::seed_from_u64, mwc(64, 0xffb2ee1ec54b1925), Folded);
    check(Fmc128::seed_from_u64, mwc(64, 0xff4754f00f2d2791), Folded);
    check(Mwc128::seed_from_u64, mwc(64, 0xffebb71d94fcdaf9), Previous);
    check(Mwc192::seed_from_u64, mwc(64, 0xffa04e67b3c95d86), Previous);
    check(Mwc256::seed_from_u64, mwc(64, 0xfff62cf2ccc0cdaf), Previous);
    check(Mwc128x::seed_from_u64, mwc(64, 0xff6da236274e252e), Folded);
    check(Mwc192x::seed_from_u64, mwc(64, 0xff4e24dd418f5433), Folded);
    check(Mwc256x::seed_from_u64, mwc(64, 0xff32e7e2bdcb0a33), Folded);
    check(Gmwc128::seed_from_u64, gmwc(64, 0x7d084a4d80885f, 0xff002aae7d81a646), New);
    check(Gmwc256::seed_from_u64, gmwc(64, 0x54c3da46afb70f, 0xff963a86efd088a2), New);
    check(Gmwc128x::seed_from_u64, gmwc(64, 0x68935f57, 0xfff0cfb4ed6366fa), Scrambled);
    check(Gmwc256x::seed_from_u64, gmwc(64, 0x34dabaf938e45b, 0xff76e600f25ae046), Scrambled);
}

#[test]
fn generators_from_the_results() {
    check(Fmc128k::seed_from_u64, mwc(64, 0xffff1aa28c8cc969), Folded);
    check(Fmc192k::seed_from_u64, mwc(64, 0xd7191f988901c13b), Folded);
    check(Fmc256k::seed_from_u64, mwc(64, 0xdc82b579b94649fd), Folded);
    check(Fmc256kd::seed_from_u64, mwc(64, 0xffff1aa26a3d6f11), Folded);
    check(Mwc128xk::seed_from_u64, mwc(64, 0xffc7af661cc75cbd), Folded);
    check(Mwc256xk::seed_from_u64, mwc(64, 0xff5cdc394c180992), Folded);
    check(Gmwc128xk::seed_from_u64, gmwc(64, 0x68935f57, 18376551969193401340), Scrambled);
    check(Mwc64x32k::seed_from_u64, mwc(32, 0xfe6da848), Folded);
    check_stream(Cmwc1024k::seed_from_u64(1), &cmwc((1 << 32) - 1, 4294867870), New);
}

#[test]
fn generators_with_other_digits() {
    check(Mwc64x::seed_from_u64, mwc(32, 4294883355), Folded);
    check(Mwc64x32::seed_from_u64, mwc(32, 0xfff145f8), Folded);
    check(Mwc128x32::seed_from_u64, mwc(32, 0xffcccc66), Folded);
    check(MarsagliaMwc256::seed_from_u64, mwc(32, 809430660), New);
    check(Awc110::seed_from_u64, lagged(55, 1, 1), New);
    check(Swb832::seed_from_u64, lagged(64, -1, 7), New);
    check(Ranlux24Base::seed_from_u64, lagged(24, -1, 10), New);
    check(Ranlux48Base::seed_from_u64, lagged(48, -1, 5), New);
}

#[test]
fn parameters_at_the_edges() {
    const HALF: u64 = u64::MAX / 2;
    check(Mwc::<u64, 5, { u64::MAX }>::seed_from_u64, mwc(64, u64::MAX), New);
    check(Fmc::<u64, 4, 3>::seed_from_u64, mwc(64, 3), Folded);
    check(Cmwc::<u64, 1, { u64::MAX }>::seed_from_u64, cmwc(1 << 64, u64::MAX), New);
    check(Cmwc::<u32, 8, 3>::seed_from_u64, cmwc(1 << 32, 3), New);
    check(MarsagliaCmwc::<7, 0xffff_fffe>::seed_from_u64, cmwc((1 << 32) - 1, 0xffff_fffe), New);
    check(Gmwc::<u64, 2, HALF, { HALF + 1 }>::seed_from_u64, gmwc(64, HALF.into(), HALF + 1), New);
    check(GmwcX::<u32, 6, 1, 3>::seed_from_u64, gmwc(32, 1, 3), Scrambled);
    check(Awc::<u64, 64, 8, 9>::seed_from_u64, lagged(64, 1, 8), New);
    check(Swb::<u32, 8, 1, 2>::seed_from_u64, lagged(8, -1, 1), New);
}

#[test]
fn cmwc4096() {
    check_stream(Cmwc4096::seed_from_u64(1), &cmwc((1 << 32) - 1, 18782), New);
    let mut stepped = Cmwc4096::from_state(crate::published::cong(), 362_436).unwrap();
    let mut jumped = stepped.clone();
    (0..4100).for_each(|_| _ = stepped.next_output());
    jumped.advance(4100);
    assert!(jumped == stepped);
}

#[test]
fn jumps_from_states_on_no_cycle() {
    fn corners<R: Rule, const LAG: usize>(digits: [R::Word; 2], carries: [R::Word; 2]) {
        let mut checked = 0;
        for (pattern, carry) in (0..1 << LAG).flat_map(|pattern| carries.map(|carry| (pattern, carry))) {
            let state = std::array::from_fn(|place| digits[pattern >> place & 1]);
            if let Ok(rng) = CarryRng::<R, LAG>::from_state(state, carry) {
                check_jumps(rng, CarryRng::next_output, &[1, 2, 3, 4, 5, 6, 7, 8, 9]);
                checked += 1;
            }
        }
        assert!(checked >= 1 << LAG, "{}: only {checked} corners are states", std::any::type_name::<R>());
    }
    corners::<rule::Swb<u32, 8, 2>, 4>([0, 255], [0, 1]);
    corners::<rule::Awc<u64, 64, 1>, 3>([0, u64::MAX], [0, 1]);
    corners::<rule::Cmwc<u64, 3>, 2>([0, u64::MAX], [0, u64::MAX]);
    corners::<rule::MarsagliaCmwc<18782>, 2>([0, u32::MAX - 1], [18781, u32::MAX]);
    corners::<rule::Gmwc<u32, 1001, 5000>, 2>([0, u32::MAX], [0, 6001]);
}
