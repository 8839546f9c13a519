//! Faults that are put into a chain on purpose.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rug::ops::Pow;

use super::*;
use crate::arithmetic::ring::Adjustment;

/// GMP's arithmetic, with `fault` applied to the results of the operations whose numbers are in `victims`.
struct Faulty<'a> {
    ring: Plain<'a>,
    operations: u32,
    victims: std::ops::Range<u32>,
    fault: fn(&mut Integer),
}

impl<'a> Faulty<'a> {
    fn new(n: &'a Integer, victims: std::ops::Range<u32>, fault: fn(&mut Integer)) -> Self {
        Self { ring: Plain(n), operations: 0, victims, fault }
    }

    fn disturb(&mut self, x: &mut Integer) {
        if self.victims.contains(&self.operations) {
            (self.fault)(x);
        }
        self.operations += 1;
    }
}

impl Ring for Faulty<'_> {
    type Element = Integer;

    const EXACT: bool = false;

    fn enter(&mut self, x: &Integer, monitor: &Monitor) -> Result<Integer, Stopped> {
        self.leave(x, monitor)
    }

    fn leave(&mut self, x: &Integer, _: &Monitor) -> Result<Integer, Stopped> {
        let mut x = x.clone();
        self.disturb(&mut x);
        Ok(x)
    }

    fn product(
        &mut self,
        x: &mut Integer,
        y: Option<&Integer>,
        adjustment: Adjustment<&Integer>,
        monitor: &Monitor,
    ) -> Result<(), Stopped> {
        self.ring.product(x, y, adjustment, monitor)?;
        self.disturb(x);
        Ok(())
    }
}

fn flip_bit(x: &mut Integer) {
    x.toggle_bit(77);
}

fn clear(x: &mut Integer) {
    *x = Integer::new();
}

/// `g^e` by GMP, or `V_e(g, 1)` as the trace of `t^e` modulo `t^2 - g t + 1`.
fn expected(group: Group, n: &Integer, g: &Integer, e: &Integer) -> Integer {
    if group == Group::Units {
        return g.clone().pow_mod(e, n).unwrap();
    }
    let (mut a, mut b) = (Integer::from(1), Integer::new());
    for bit in (0..e.significant_bits()).rev() {
        (a, b) = ((a.clone().square() - b.clone().square()) % n, (a * 2u32 + b.clone() * g) * b % n);
        if e.get_bit(bit) {
            (a, b) = (-b.clone(), a + b * g);
        }
    }
    (a * 2u32 + b * g).modulo(n)
}

fn cases() -> impl Iterator<Item = (Group, Integer)> {
    [(Group::Units, 2), (Group::Units, 1_000_003), (Group::Lucas, 5)].into_iter().map(|(group, g)| (group, g.into()))
}

/// Runs a short chain once for each of its operations, those of the check included, with a fault in that one.
fn survives_each_fault(group: Group, g: &Integer, e: &Integer, fault: fn(&mut Integer)) {
    let (n, effort) = (Integer::from(3).pow(100).next_prime(), Effort::new());
    let (chain, right) = (Chain::new(group, &n, g, e, &effort), expected(group, &n, g, e));
    let mut sound = Faulty::new(&n, 0..0, fault);
    assert_eq!(chain.run(&mut sound).unwrap(), right);
    for victim in 0..sound.operations {
        let result = chain.run(&mut Faulty::new(&n, victim..victim + 1, fault)).unwrap();
        assert_eq!(result, right, "{group:?}, g = {g}, e = {e}, operation {victim}");
    }
}

#[test]
fn a_flipped_bit_in_any_operation_leaves_the_result_right() {
    for (group, g) in cases() {
        for e in [Integer::from(7).pow(50), Integer::from(12_345) << 100, (Integer::from(1) << 122) - 1] {
            survives_each_fault(group, &g, &e, flip_bit);
        }
    }
}

#[test]
fn a_cleared_register_does_not_pass_for_a_power() {
    for g in [2, 1_000_003] {
        survives_each_fault(Group::Units, &Integer::from(g), &Integer::from(7).pow(50), clear);
    }
    let (n, p, e) = (Integer::from(3).pow(100).next_prime(), Integer::from(5), Integer::from(1) << 100);
    let effort = Effort::new();
    let chain = Chain::new(Group::Lucas, &n, &p, &e, &effort);
    for victim in 50..60 {
        let result = chain.run(&mut Faulty::new(&n, victim..victim + 1, clear)).unwrap();
        assert_eq!(result, expected(Group::Lucas, &n, &p, &e));
    }
}

#[test]
fn a_ring_that_always_fails_is_replaced_by_gmp() {
    let (n, e, effort) = (Integer::from(3).pow(100).next_prime(), Integer::from(7).pow(50), Effort::new());
    for (group, g) in cases() {
        let result = Chain::new(group, &n, &g, &e, &effort).run(&mut Faulty::new(&n, 0..u32::MAX, flip_bit));
        assert_eq!(result.unwrap(), expected(group, &n, &g, &e));
    }
}

/// A check that fails by mistake would only cost time, so the other tests would not see it.
#[test]
fn a_sound_segment_passes_at_every_length() {
    let (n, effort) = (Integer::from(3).pow(100).next_prime(), Effort::new());
    for (group, g) in cases() {
        for bits in 2..150 {
            let e = Integer::from(7).pow(60) >> (169 - bits);
            let chain = Chain::new(group, &n, &g, &e, &effort);
            let Segment { end, outcome } = chain.segment(&mut Plain(&n), &chain.first_state().unwrap()).unwrap();
            assert!(matches!(outcome, CheckOutcome::Passed), "{group:?}, g = {g}, e = {e}");
            assert_eq!(end.residues[0], expected(group, &n, &g, &e));
        }
    }
}

#[test]
fn a_flipped_bit_in_the_last_good_state_is_not_built_on() {
    let (n, e, effort) = (Integer::from(3).pow(100).next_prime(), Integer::from(1) << 100, Effort::new());
    for (group, g) in cases() {
        let chain = Chain::new(group, &n, &g, &e, &effort);
        let mut state = chain.first_state().unwrap();
        flip_bit(&mut state.residues[0]);
        assert_eq!(chain.run_from(&mut Plain(&n), state).unwrap(), expected(group, &n, &g, &e));
    }
}

/// Keeps every state that is saved, by its bits left, and gives back the first.
#[derive(Default)]
struct History(Mutex<BTreeMap<u32, ChainState>>);

impl ChainStore for History {
    fn load(&self, _: &str) -> Option<ChainState> {
        self.0.lock().unwrap().values().next_back().cloned()
    }

    fn save(&self, state: ChainState) {
        self.0.lock().unwrap().insert(state.bits_left(), state);
    }
}

#[test]
fn a_long_chain_goes_back_to_its_last_good_state_and_saves_no_other() {
    let (n, e) = (Integer::from(3).pow(5200) + 2u32, Integer::from(7).pow(1500));
    for (group, g) in cases() {
        let history = Arc::<History>::default();
        let effort = Effort::new().with_chain_store(history.clone(), Duration::ZERO);
        let mut chain = Chain::new(group, &n, &g, &e, &effort);
        chain.segment_time = Duration::ZERO;
        let (mut sound, mut faulty) = (Faulty::new(&n, 0..0, flip_bit), Faulty::new(&n, 5001..5002, flip_bit));
        chain.run(&mut sound).unwrap();
        let good_states = std::mem::take(&mut *history.0.lock().unwrap());
        assert_eq!(chain.run(&mut faulty).unwrap(), expected(group, &n, &g, &e));
        assert!(good_states.len() > 100 && *history.0.lock().unwrap() == good_states);
        assert!((1..100).contains(&(faulty.operations - sound.operations)), "one segment is repeated");
    }
}

/// A stored state may have any number of bits left, and within the trailing zeros any second Lucas term.
#[test]
fn a_stored_state_is_resumed_wherever_it_stands() {
    let (n, e) = (Integer::from(3).pow(5200) + 2u32, (Integer::from(7).pow(1500) << 40u32));
    for (group, g) in cases() {
        let right = expected(group, &n, &g, &e);
        for left in [1, 13, 40, 41, 101] {
            let k = Integer::from(&e >> left);
            let mut residues = vec![expected(group, &n, &g, &k)];
            if group == Group::Lucas {
                residues.push(if left > 40 { expected(group, &n, &g, &(k + 1u32)) } else { Integer::from(99) });
            }
            let effort = Effort::new().with_chain_store(Arc::<History>::default(), Duration::MAX);
            let chain = Chain::new(group, &n, &g, &e, &effort);
            chain.save(&ChecksummedState::new(left, residues));
            let mut ring = Faulty::new(&n, 0..0, flip_bit);
            assert_eq!(chain.run(&mut ring).unwrap(), right, "{group:?}, {left} bits left");
            assert!(ring.operations < 300);
        }
    }
}
