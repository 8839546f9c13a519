use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use mwckit_numtheory::{ChainState, ChainStore, Effort, Modulus, Order, Primality, analyse, power, primality};
use proptest::prelude::*;
use rug::Integer;
use rug::integer::Order::Lsf;

use crate::{int, plain, pow, seeded, special};

fn bases() -> Vec<Integer> {
    let word = pow(2, 32);
    let mut bases = [2, 6, 10, 255, 1000, 2049, 65_535, 65_537, 1 << 24, 1_000_003].map(Integer::from).to_vec();
    bases.extend([word.clone() - 1, word.clone() - 5, word.clone() + 2, word, pow(2, 64), pow(2, 64) - 1]);
    bases
}

fn edgy_words(most: usize) -> impl Strategy<Value = Integer> {
    let word = prop_oneof![any::<u64>(), Just(0), Just(1), Just(u64::MAX), Just(0x8000_8000_8000_8000)];
    prop::collection::vec(word, 1..=most).prop_map(|words| Integer::from_digits(&words, Lsf))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn special_forms_agree_with_gmp(
        base in prop::sample::select(bases()),
        bits in prop_oneof![400..2500u32, 400..12_000u32],
        (a, middle, sign) in (edgy_words(2), -2..=2i32, prop::sample::select(vec![-1, 1])),
        short_lag in 0.0..1.0f64,
        element in prop_oneof![edgy_words(200), Just(int("2")), Just(int("-1")), Just(int("0"))],
        exponent in edgy_words(3),
    ) {
        let lag = bits / (base.significant_bits() - 1);
        let short_term = pow(base.clone(), (f64::from(lag - 2) * short_lag) as u32) * middle;
        let n: Integer = (a + 1u32) * pow(base.clone(), lag) + short_term + sign;
        let ours = power(&Modulus::in_base(n.clone(), &base).unwrap(), &element, &exponent, &Effort::new());
        prop_assert_eq!(ours, element.pow_mod(&exponent, &n).ok());
    }
}

#[test]
fn the_largest_published_sizes_agree_with_gmp() {
    for m in [special(18_782, &(pow(2, 32) - 1), 4096, 1), special(15_455_296, &pow(2, 32), 42_658, 1)] {
        let (element, exponent) = (m.value().clone() / 1_000_003u32, int("77777"));
        assert_eq!(power(&m, &element, &exponent, &Effort::new()), element.pow_mod(&exponent, m.value()).ok());
    }
}

#[test]
fn moduli_of_no_special_form_agree_with_gmp() {
    for exponent in [1500, 1600, 2100, 3333, 5300, 20_000] {
        for offset in [1u32, 2] {
            let (n, element) = (pow(3, exponent) + pow(5, exponent / 2) + offset, pow(7, exponent));
            let exponent = pow(11, 40);
            assert_eq!(
                power(&plain(n.clone()), &element, &exponent, &Effort::new()),
                element.pow_mod(&exponent, &n).ok()
            );
        }
    }
}

/// The check of a chain cannot tell these from a cleared register, so it repeats them.
#[test]
fn a_power_may_be_zero() {
    assert_eq!(power(&plain(pow(3, 2000)), &int("3"), &int("1000003"), &Effort::new()), Some(int("0")));
}

#[test]
fn a_raised_stop_flag_ends_even_the_set_up() {
    let effort = Effort::new().with_stop_flag(Arc::new(AtomicBool::new(true)));
    let m = special(u64::MAX - 741, &pow(2, 64), 500_000, -1);
    assert_eq!(power(&m, m.base(), m.value(), &effort), None);
}

#[test]
fn a_negative_exponent_inverts() {
    assert_eq!(power(&plain(69), &int("10"), &int("-1"), &Effort::new()), Some(int("7")));
    assert_eq!(power(&plain(69), &int("3"), &int("-1"), &Effort::new()), None);
}

#[derive(Default)]
struct Memory(Mutex<BTreeMap<String, String>>);

impl ChainStore for Memory {
    fn load(&self, key: &str) -> Option<ChainState> {
        self.0.lock().unwrap().get(key).map(|json| serde_json::from_str(json).unwrap())
    }

    fn save(&self, state: ChainState) {
        self.0.lock().unwrap().insert(state.key().to_owned(), serde_json::to_string(&state).unwrap());
    }
}

/// Stops at the fifth report of progress.
fn impatient(store: &Arc<Memory>) -> Effort {
    let (stop, reports) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
    let effort = Effort::new().with_stop_flag(stop.clone()).with_chain_store(store.clone(), Duration::MAX);
    effort.with_progress(move |_| stop.store(reports.fetch_add(1, Ordering::Relaxed) >= 4, Ordering::Relaxed))
}

#[test]
fn a_run_that_is_stopped_again_and_again_ends_as_an_undisturbed_one() {
    // The first needs a power of b, the second also a Lucas chain.
    for m in [special(123_554_642, &(pow(2, 32) - 1), 512, 1), special(809_430_660, &pow(2, 32), 256, -1)] {
        let whole = analyse(&m, m.base(), &Effort::new()).unwrap();
        assert!(matches!((&whole.primality, &whole.order), (Primality::Proved(_), Order::Exact(_))));
        let store = Arc::default();
        let runs = (1..20).find(|_| analyse(&m, m.base(), &impatient(&store)).unwrap() == whole);
        assert!(runs.is_some_and(|runs| runs > 3), "{runs:?}");
    }
}

#[test]
fn a_damaged_state_is_not_resumed_from() {
    let (m, store) = (plain(pow(2, 9689) - 1), Arc::<Memory>::default());
    assert_eq!(primality(&m, &impatient(&store)), Primality::Unknown);
    assert!(!store.0.lock().unwrap().is_empty());
    for json in store.0.lock().unwrap().values_mut() {
        *json = json.replace("\"residues\":[\"", "\"residues\":[\"1");
        assert!(!serde_json::from_str::<ChainState>(json).unwrap().is_intact());
    }
    assert!(matches!(primality(&m, &Effort::new().with_chain_store(store, Duration::MAX)), Primality::Proved(_)));
}
