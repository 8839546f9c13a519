//! The extended Euclidean algorithm, stopped halfway, in subquadratic time.
//!
//! The first quotients of two numbers are those of their leading bits (Lehmer). Those are found by recursion, and no
//! step is taken whose remainder would be short enough for the dropped bits to matter (Schönhage; Möller 2008). GMP
//! does the same inside its gcd, but cannot be stopped halfway.

use rug::Integer;

/// The bits that one pass in 128-bit words removes. Its cofactors then fit an `i64`.
const WORD_PASS_BITS: u32 = 62;

/// Below this size, passes in words do all the work.
const RECURSION_BITS: u32 = 2048;

/// The remainders of leading bits stay this much longer than their cofactors, so those of the whole stay positive.
const GUARD_BITS: u32 = 2;

/// The rows give two remainders as combinations of the two numbers.
type Cofactors<T> = [[T; 2]; 2];

/// The first remainder of (`span`, `value`) that has at most half the bits of `span`, and the cofactor c for which it
/// is c `value` modulo `span`. Needs 0 <= `value` < `span`.
pub(super) fn half_remainder(span: &Integer, value: Integer) -> (Integer, Integer) {
    let stop = span.significant_bits() / 2;
    if value.significant_bits() <= stop {
        return (value, 1.into());
    }
    let mut pair = [span.clone(), value];
    let [[_, earlier], [_, later]] = reduce(&mut pair, stop);
    let (quotient, remainder) = <(Integer, Integer)>::from(pair[0].div_rem_ref(&pair[1]));
    (remainder, earlier - quotient * later)
}

/// Takes Euclid's steps on a falling pair, for as long as the new remainder has more than `stop` bits.
fn reduce(pair: &mut [Integer; 2], stop: u32) -> Cofactors<Integer> {
    let mut cofactors = [[1.into(), Integer::new()], [Integer::new(), 1.into()]];
    let size = pair[0].significant_bits();
    let max_removed = if size < RECURSION_BITS { WORD_PASS_BITS } else { size / 4 };
    while pair[1].significant_bits() > stop {
        let bits = pair[0].significant_bits();
        let removed = (bits - stop).min(max_removed).min(bits / 2);
        let mut leading = pair.each_ref().map(|number| Integer::from(number >> (bits - 2 * removed)));
        let steps = if removed <= WORD_PASS_BITS {
            reduce_words(leading.map(|number| number.to_u128_wrapping()), removed + GUARD_BITS)
        } else {
            reduce(&mut leading, removed + GUARD_BITS)
        };
        let is_idle = steps[0][1].is_zero() && steps[1][0].is_zero();
        if is_idle {
            let (quotient, remainder) = <(Integer, Integer)>::from(pair[0].div_rem_ref(&pair[1]));
            if remainder.significant_bits() <= stop {
                break;
            }
            pair[0] = remainder;
            let [upper, lower] = &mut cofactors;
            upper[0] -= &quotient * &lower[0];
            upper[1] -= &quotient * &lower[1];
        } else {
            let combine = |row: &[Integer; 2], x: &Integer, y: &Integer| Integer::from(&row[0] * x) + &row[1] * y;
            *pair = steps.each_ref().map(|row| combine(row, &pair[0], &pair[1]));
            cofactors = steps.each_ref().map(|row| [0, 1].map(|j| combine(row, &cofactors[0][j], &cofactors[1][j])));
        }
        if pair[0] < pair[1] {
            pair.swap(0, 1);
            cofactors.swap(0, 1);
        }
    }
    cofactors
}

/// As [`reduce`], in words.
fn reduce_words(mut pair: [u128; 2], stop: u32) -> Cofactors<Integer> {
    let mut rows: Cofactors<i64> = [[1, 0], [0, 1]];
    while pair[1] >> stop != 0 {
        let quotient = pair[0] / pair[1];
        let remainder = pair[0] - quotient * pair[1];
        if remainder >> stop == 0 {
            break;
        }
        pair = [pair[1], remainder];
        rows = [rows[1], [rows[0][0] - quotient as i64 * rows[1][0], rows[0][1] - quotient as i64 * rows[1][1]]];
    }
    rows.map(|row| row.map(Integer::from))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rug::integer::Order;

    use super::*;

    fn step_by_step(span: &Integer, value: Integer) -> (Integer, Integer) {
        let mut earlier = (span.clone(), Integer::new());
        let mut later = (value, Integer::from(1));
        while later.0.significant_bits() > span.significant_bits() / 2 {
            let (quotient, remainder) = earlier.0.div_rem(later.0.clone());
            let next = (remainder, earlier.1 - quotient * &later.1);
            earlier = std::mem::replace(&mut later, next);
        }
        later
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        /// The pair is built from its quotients, some of which are long.
        #[test]
        fn agrees_with_single_steps(
            quotients in prop::collection::vec(
                prop_oneof![400 => Just(0..1), 40 => Just(1..2), 1 => Just(8..200)]
                    .prop_flat_map(|bytes| prop::collection::vec(any::<u8>(), bytes)),
                1..3000,
            ),
            short in 1..4000_usize,
        ) {
            for count in [quotients.len(), short % 100 + 1] {
                let mut pair = [Integer::from(short), Integer::new()];
                for bytes in quotients.iter().take(count) {
                    let next = (Integer::from_digits(bytes, Order::Lsf) + 1) * &pair[0] + &pair[1];
                    pair = [next, pair[0].clone()];
                }
                let value = Integer::from(&pair[1] % &pair[0]);
                // The remainder 0 has a cofactor of either sign, as a continued fraction can end in two ways.
                let signless = |(remainder, cofactor): (Integer, Integer)| {
                    let cofactor = if remainder.is_zero() { cofactor.abs() } else { cofactor };
                    (remainder, cofactor)
                };
                let quick = half_remainder(&pair[0], value.clone());
                prop_assert_eq!(signless(quick), signless(step_by_step(&pair[0], value)));
            }
        }
    }
}
