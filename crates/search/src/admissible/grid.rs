//! The candidates of one lag as a grid, with an axis for each value that varies, and a branch-and-bound walk over it.
//!
//! Fixing the slower axes leaves a box. A box is passed over whole if all its moduli are below 2, if all its steps are
//! too wide, or if its moduli lie in one progression that has a local obstruction.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use rug::Integer;
use rug::ops::{DivRounding, Pow};

use super::obstruction::{self, Form, MAX_CAUSES, Obstruction};
use crate::requirement::Requirement;
use crate::space::scan_order;
use crate::spec::Candidates;
use crate::{Progression, Spec};

/// Beyond these sizes the walk would cost more than it can save.
const MAX_AXES: usize = 128;
const MAX_LAGS: usize = 64;
const MAX_BITS: u64 = 1 << 16;
/// The boxes that one walk looks at. It then reports how far it came, so that the search stays responsive.
const MAX_BOXES: u32 = 1 << 12;

pub(super) struct Grid<'g> {
    requirement: &'g Requirement,
    /// The base, if the step must fit in two digits.
    width_limit: Option<&'g Integer>,
    lag: usize,
    /// Slowest first.
    axes: Vec<Axis<'g>>,
    /// The coefficients that do not vary.
    fixed: Prefix,
    /// The largest index allowed.
    bound: Option<Integer>,
    /// For each further lag of a multiplier, its power of the base and its bound on the index.
    further: Vec<(Integer, Option<Integer>)>,
    boxes_left: Cell<u32>,
    /// The distinct causes for which boxes were passed over, up to one more than are named.
    pub(super) causes: RefCell<Vec<Obstruction>>,
}

struct Axis<'a> {
    values: &'a Progression,
    place: usize,
    /// b^place.
    weight: Integer,
    /// The candidates for each value.
    inner_size: Integer,
    /// The least and the greatest that the faster axes add to the modulus.
    inner_sums: (Integer, Integer),
    /// The widths of the faster axes, each at its value nearest 0.
    inner_widths: Widths,
    /// The moduli of the box that starts here lie in first + k step, apart from what the slower axes add.
    first: Integer,
    step: Integer,
}

/// What some coefficients add to the modulus, and to the width of a step.
#[derive(Clone, Default)]
struct Prefix {
    sum: Integer,
    widths: Widths,
}

/// The magnitudes of the positive and of the negative coefficients, and whether one of a_1..a_r is negative.
#[derive(Clone, Default)]
struct Widths {
    positive: Integer,
    negative: Integer,
    is_signed: bool,
}

impl Widths {
    fn with(mut self, place: usize, value: &Integer) -> Self {
        *if value.is_negative() { &mut self.negative } else { &mut self.positive } += &*value.as_abs();
        self.is_signed |= place > 0 && value.is_negative();
        self
    }

    /// The values of one more coefficient with which a step fits in two digits; see `fits_double_width`.
    fn room(&self, other: &Self, place: usize, base: &Integer) -> Option<(Integer, Integer)> {
        let half = Integer::from(base >> 1);
        let (above, below) = (half.clone() - &self.positive - &other.positive, half - &self.negative - &other.negative);
        let fits_signed = above >= 0 && below >= 0;
        if self.is_signed || other.is_signed {
            return fits_signed.then(|| (-below, above));
        }
        let left = Integer::from(&above + &below) + u32::from(base.is_odd());
        let least = if place == 0 {
            -left.clone()
        } else if fits_signed {
            -below
        } else {
            Integer::new()
        };
        (left >= 0).then_some((least, left))
    }
}

impl Prefix {
    fn with(&self, place: usize, weight: &Integer, value: &Integer) -> Self {
        Self { sum: Integer::from(weight * value) + &self.sum, widths: self.widths.clone().with(place, value) }
    }
}

impl<'g> Grid<'g> {
    /// None if the candidates are a list, or too large to be worth it. `bound_at` gives the largest index at a lag.
    pub(super) fn new(
        spec: &'g Spec,
        requirement: &'g Requirement,
        lag: usize,
        bound_at: impl Fn(usize) -> Option<Integer>,
    ) -> Option<Self> {
        let base_bits = u64::from(spec.base.significant_bits());
        let (mut fixed, mut further) = (Prefix::default(), Vec::new());
        let bound;
        let (varying, width_limit): (Vec<(usize, Integer, &Progression)>, _) = match &spec.candidates {
            Candidates::Range(values) if base_bits <= MAX_BITS => {
                fixed.sum = spec.family.descriptor().constant.into();
                let weight = |lag| congruent_power(&spec.base, lag, values, requirement);
                let lags = [lag].into_iter().chain(spec.also_lags.iter().copied()).take(MAX_LAGS);
                further = lags.map(|lag| (weight(lag), bound_at(lag))).collect();
                // Only the least modulus can be small enough to escape an obstruction.
                further.sort();
                let weight;
                (weight, bound) = further.remove(0);
                (vec![(lag, weight, values)], None)
            }
            Candidates::Coefficients(ranges) if base_bits * lag as u64 <= MAX_BITS => {
                bound = bound_at(lag);
                let axes = scan_order(ranges).map(|place| (place, spec.base.clone().pow(place as u32), &ranges[place]));
                let (varying, constant): (Vec<_>, Vec<_>) = axes.partition(|(_, _, values)| values.len > 1);
                fixed = constant
                    .iter()
                    .fold(fixed, |fixed, (place, weight, values)| fixed.with(*place, weight, &values.first));
                (varying, (!spec.allow_wide).then_some(&spec.base))
            }
            _ => return None,
        };
        let (boxes_left, causes) = Default::default();
        let mut grid =
            Self { requirement, width_limit, lag, axes: Vec::new(), fixed, bound, further, boxes_left, causes };
        let is_small = (1..=MAX_AXES).contains(&varying.len());
        varying
            .into_iter()
            .rev()
            .take(MAX_AXES)
            .for_each(|(place, weight, values)| grid.add_slower(place, weight, values));
        is_small.then_some(grid)
    }

    fn add_slower(&mut self, place: usize, weight: Integer, values: &'g Progression) {
        let (first, step) = (Integer::from(&weight * &values.first), Integer::from(&weight * &values.step));
        let (inner_size, inner_sums, inner_widths) = (1.into(), Default::default(), Widths::default());
        let mut axis = Axis { values, place, weight, inner_size, inner_sums, inner_widths, first, step };
        if let Some(inner) = self.axes.first() {
            let (least, most) = inner.values.ends();
            let nearest_zero = Integer::new().clamp(&least, &most);
            let (least, most) = match self.width_limit {
                Some(base) => (least.max(-Integer::from(base >> u32::from(inner.place > 0))), most.min(base.clone())),
                None => (least, most),
            };
            axis.inner_size = Integer::from(&inner.inner_size * &inner.values.len);
            axis.inner_sums = (least * &inner.weight + &inner.inner_sums.0, most * &inner.weight + &inner.inner_sums.1);
            axis.inner_widths = inner.inner_widths.clone().with(inner.place, &nearest_zero);
            axis.first += &inner.first;
            axis.step.gcd_mut(&inner.step);
        }
        self.axes.insert(0, axis);
    }

    /// The first run of candidates from the index `from` on that may hold a hit. It is empty if the walk ran out of
    /// boxes there, and None if there is no such candidate.
    pub(super) fn next_run(&self, from: &Integer) -> Option<Range<Integer>> {
        self.boxes_left.set(MAX_BOXES);
        self.walk(0, &self.fixed, None, from)
    }

    fn walk(&self, level: usize, prefix: &Prefix, ceiling: Option<Integer>, from: &Integer) -> Option<Range<Integer>> {
        let axis = &self.axes[level];
        let (steps, ceiling) = self.open_steps(axis, prefix, ceiling)?;
        let (current, mut within) = from.clone().div_rem(axis.inner_size.clone());
        let mut k = current.clone().max(steps.start);
        if level + 1 == self.axes.len() {
            return (k < steps.end).then_some(k..steps.end);
        } else if k > current {
            within = Integer::new();
        }
        while k < steps.end {
            let offset = Integer::from(&k * &axis.inner_size);
            let Some(boxes_left) = self.boxes_left.get().checked_sub(1) else {
                let reached = offset + within;
                return Some(reached.clone()..reached);
            };
            self.boxes_left.set(boxes_left);
            let run = self
                .inner_box(axis, prefix, &k)
                .and_then(|prefix| self.walk(level + 1, &prefix, ceiling.clone(), &within));
            if let Some(run) = run {
                return Some(run.start + &offset..run.end + offset);
            }
            k += 1;
            within = Integer::new();
        }
        None
    }

    /// Knuth's estimator for the size of a search tree (1975): follows one path, on which `choose` picks a number
    /// below each count. Returns the index of a candidate that may be a hit, and how many candidates it stands for.
    pub(super) fn probe(&self, mut choose: impl FnMut(&Integer) -> Integer) -> Option<(Integer, f64)> {
        let (mut prefix, mut ceiling, mut index, mut weight) = (self.fixed.clone(), None, Integer::new(), 1.0);
        for axis in &self.axes {
            let steps;
            (steps, ceiling) = self.open_steps(axis, &prefix, ceiling)?;
            let count = steps.end - &steps.start;
            let k = choose(&count) + steps.start;
            prefix = self.inner_box(axis, &prefix, &k)?;
            index += k * &axis.inner_size;
            weight *= count.to_f64();
        }
        Some((index, weight))
    }

    fn inner_box(&self, axis: &Axis, prefix: &Prefix, k: &Integer) -> Option<Prefix> {
        let value = axis.values.at(k);
        if axis.place == self.lag && value.is_zero() {
            return self.pass_over(Obstruction::NoGenerator);
        }
        Some(prefix.with(axis.place, &axis.weight, &value))
    }

    /// The steps along an axis that may lead to a hit. In a box with an obstruction, only moduli up to a `ceiling`
    /// escape it; that is passed on to the faster axes.
    fn open_steps(
        &self,
        axis: &Axis,
        prefix: &Prefix,
        ceiling: Option<Integer>,
    ) -> Option<(Range<Integer>, Option<Integer>)> {
        let forms = self.forms(axis, prefix);
        let obstruction = obstruction::find(&forms, self.requirement);
        let exception = obstruction.as_ref().map(|obstruction| obstruction.largest_exception(&forms, self.requirement));
        let ceiling = ceiling.into_iter().chain(exception).min();
        obstruction.into_iter().for_each(|obstruction| _ = self.pass_over::<()>(obstruction));
        if ceiling.as_ref().is_some_and(|ceiling| *ceiling < 2) {
            return None;
        }

        let (mut least, mut most) = axis.values.ends();
        least = least.max((2u32 - prefix.sum.clone() - &axis.inner_sums.1).div_ceil(&axis.weight));
        if let Some(ceiling) = &ceiling {
            most = most.min((ceiling.clone() - &prefix.sum - &axis.inner_sums.0).div_floor(&axis.weight));
        }
        if let Some(base) = self.width_limit {
            let room = prefix.widths.room(&axis.inner_widths, axis.place, base);
            let (lowest, highest) = room.or_else(|| self.pass_over(Obstruction::NoGenerator))?;
            least = least.max(lowest);
            most = most.min(highest);
        }
        let steps = axis.values.steps_within(&least, &most);
        if ceiling.is_none() && steps.end.clone() - &steps.start < axis.values.len {
            self.pass_over::<()>(Obstruction::NoGenerator);
        }
        (!steps.is_empty()).then_some((steps, ceiling))
    }

    fn forms(&self, axis: &Axis, prefix: &Prefix) -> Vec<Form> {
        let own = Form {
            first: Integer::from(&axis.first + &prefix.sum),
            step: axis.step.clone(),
            bound: self.bound.clone(),
        };
        let further = self.further.iter().map(|(weight, bound)| Form {
            first: Integer::from(weight * &axis.values.first) + &prefix.sum,
            step: Integer::from(weight * &axis.values.step),
            bound: bound.clone(),
        });
        [own].into_iter().chain(further).collect()
    }

    fn pass_over<T>(&self, cause: Obstruction) -> Option<T> {
        let mut causes = self.causes.borrow_mut();
        if causes.len() <= MAX_CAUSES && !causes.contains(&cause) {
            causes.push(cause);
        }
        None
    }
}

/// b^lag, or for a long lag a shorter number that is congruent to it modulo all that an obstruction can depend on.
fn congruent_power(base: &Integer, lag: usize, multipliers: &Progression, requirement: &Requirement) -> Integer {
    let small_primes = Integer::from(Integer::primorial(2 * MAX_LAGS as u32));
    let modulus = requirement.conductor() * small_primes * &*multipliers.step.as_abs();
    if u64::from(base.significant_bits() - 1) * lag as u64 <= 2 * u64::from(modulus.significant_bits()) {
        return base.clone().pow(lag as u32);
    }
    base.clone().pow_mod(&lag.into(), &modulus).unwrap_or_default() + modulus
}
