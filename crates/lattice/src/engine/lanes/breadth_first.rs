//! The tree of `enumerate`, searched level by level in single precision, for the length of a shortest vector alone.
//!
//! A depth-first search mispredicts a branch at most nodes. Here the nodes of a level choose their children side by
//! side, and a mask of bits says which children are inside the radius. A node holds the centres of all the levels below
//! it in one or two vectors, so a child costs about one fused product. The radius cannot shrink on the way, but after
//! LLL it seldom would.

use pulp::{Simd, WithSimd};

use super::vector::Isa;
use crate::MAX_DIMENSION;

/// A wider level is left to the depth-first search, which needs no memory.
const MAX_NODES: usize = 1 << 16;

const BLOCK: usize = 16;

/// The centres of 16 levels, in one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block([f32; BLOCK]);

const ZERO_BLOCK: Block = Block([0.0; BLOCK]);

/// So many nodes choose their children together.
const CHUNK: usize = u32::BITS as usize;

/// The nodes of one level. The vectors only grow, by whole chunks, and the first `count` nodes are in use.
#[derive(Clone, Default)]
struct Level {
    count: usize,
    /// The squared length of the projection that each node has fixed.
    lengths: Vec<f32>,
    /// The centre of each node's next coefficient.
    next_centres: Vec<f32>,
    /// For each node, the centres of the coefficients after that, in as many blocks as they need.
    later_centres: Vec<Block>,
}

impl Level {
    /// Makes room for so many nodes, unless they are too many.
    #[inline(always)]
    fn reserve(&mut self, nodes: usize) -> bool {
        nodes <= self.lengths.len() || self.grow(nodes.next_power_of_two())
    }

    #[cold]
    fn grow(&mut self, nodes: usize) -> bool {
        if nodes <= MAX_NODES {
            self.lengths.resize(nodes, 0.0);
            self.next_centres.resize(nodes, 0.0);
            self.later_centres.resize(nodes * MAX_DIMENSION / BLOCK, ZERO_BLOCK);
        }
        nodes <= MAX_NODES
    }
}

/// The GSO of one basis in single precision, and the work space of its enumeration.
#[derive(Clone)]
pub(super) struct BreadthFirst {
    mu: [[Block; MAX_DIMENSION / BLOCK]; MAX_DIMENSION],
    r: [f32; MAX_DIMENSION],
    levels: [Level; 2],
}

/// What an enumeration found.
pub(super) enum Leaves {
    None,
    /// The least squared length of a leaf, as computed.
    Least(f32),
    TooMany,
}

/// A bound on the relative error that single precision adds to a squared length, in a basis with this condition number
/// K. A centre is off by at most `(n + 1) EPSILON / 2` times the sum of `|x_i mu[i][j]|`, so a projection of v is off
/// by at most `(n + 1) K |v| EPSILON / 2` in length. Summing its squares adds `(n + 4) EPSILON / 2` at most.
pub(super) fn margin(rank: usize, condition: f64) -> f64 {
    (rank + 4) as f64 * f64::from(f32::EPSILON) * (condition + 1.0)
}

impl BreadthFirst {
    pub(super) fn new() -> Self {
        Self { mu: [[ZERO_BLOCK; _]; _], r: [0.0; _], levels: Default::default() }
    }

    /// Sets `|b*_k|^2` and the coefficients `mu[k][j]` for j < k.
    #[inline(always)]
    pub(super) fn set_row(&mut self, k: usize, r: f64, mu: impl Iterator<Item = f64>) {
        self.r[k] = r as f32;
        for (j, mu) in mu.enumerate() {
            self.mu[k][j / BLOCK % (MAX_DIMENSION / BLOCK)].0[j % BLOCK] = mu as f32;
        }
    }

    /// Looks for vectors other than the multiples of `b_0`, whose computed squared length is at most `radius`.
    pub(super) fn run(&mut self, isa: Isa, rank: usize, radius: f32) -> Leaves {
        isa.enable(Enumeration { tree: self, rank, radius })
    }
}

struct Enumeration<'a> {
    tree: &'a mut BreadthFirst,
    rank: usize,
    radius: f32,
}

impl WithSimd for Enumeration<'_> {
    type Output = Leaves;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Leaves {
        let Self { tree: BreadthFirst { mu, r, levels: [parents, children] }, rank, radius } = self;
        let (mut parents, mut children) = (parents, children);
        parents.count = 0;
        for k in (0..rank).rev() {
            let next_mu = mu[k][k.saturating_sub(1) / BLOCK].0[k.saturating_sub(1) % BLOCK];
            let step = Step { k, r: r[k], next_mu, radius };
            let fits = if k > BLOCK + 1 {
                step.branch::<2>(parents, children, mu[k])
            } else {
                step.branch::<1>(parents, children, [mu[k][0]])
            };
            if !fits {
                return Leaves::TooMany;
            }
            std::mem::swap(&mut parents, &mut children);
        }
        parents.lengths[..parents.count].iter().copied().reduce(f32::min).map_or(Leaves::None, Leaves::Least)
    }
}

/// The choice of the coefficient `x_k`.
#[derive(Clone, Copy)]
struct Step {
    k: usize,
    r: f32,
    /// `mu[k][k-1]`.
    next_mu: f32,
    radius: f32,
}

impl Step {
    /// Makes all the children, of `B` blocks each. Says whether there was room for them.
    #[inline(always)]
    fn branch<const B: usize>(self, parents: &Level, children: &mut Level, mu: [Block; B]) -> bool {
        let Self { k, r, next_mu, radius } = self;
        let mut count = 0;

        // The last nonzero coefficient is taken positive.
        let mut x = 1.0;
        while k > 0 && x * x * r <= radius {
            if !children.reserve(count + CHUNK) {
                return false;
            }
            children.lengths[count] = x * x * r;
            children.next_centres[count] = -x * next_mu;
            children.later_centres.as_chunks_mut().0[count] = subtract(&[ZERO_BLOCK; B], x, &mu);
            count += 1;
            x += 1.0;
        }

        let below = k.saturating_sub(1);
        let blocks = below / BLOCK + 1;
        let chunks = parents.lengths.as_chunks::<CHUNK>().0.iter().zip(parents.next_centres.as_chunks::<CHUNK>().0);
        for (start, (lengths, centres)) in (0..parents.count).step_by(CHUNK).zip(chunks) {
            let nodes = &parents.later_centres[start * blocks..];
            let mut open = u32::MAX >> CHUNK.saturating_sub(parents.count - start);
            // Zigzag outward from the centres, so that the lengths only grow.
            let mut offset = 0.0f32;
            loop {
                let mut xs = [0.0; CHUNK];
                let mut longer = [0.0; CHUNK];
                let mut inside = 0;
                for i in 0..CHUNK {
                    let nearest = centres[i].round_ties_even();
                    xs[i] = offset.mul_add(1f32.copysign(centres[i] - nearest), nearest);
                    let distance = xs[i] - centres[i];
                    longer[i] = (distance * r).mul_add(distance, lengths[i]);
                    inside |= u32::from(longer[i] <= radius) << i;
                }
                open &= inside;
                if open == 0 {
                    break;
                }
                if !children.reserve(count + CHUNK) {
                    return false;
                }
                let born = count..count + open.count_ones() as usize;
                count = born.end;
                let slots = children.lengths[born.clone()].iter_mut().zip(&mut children.next_centres[born.clone()]);
                let mut rest = open;
                for ((length, next_centre), later) in slots.zip(&mut children.later_centres.as_chunks_mut().0[born]) {
                    let i = rest.trailing_zeros() as usize % CHUNK;
                    rest &= rest - 1;
                    let node = &nodes[i * blocks..][..blocks];
                    *length = longer[i];
                    *next_centre = (-xs[i]).mul_add(next_mu, node[blocks - 1].0[below % BLOCK]);
                    *later = subtract(&node.as_chunks().0[0], xs[i], &mu);
                }
                offset = if offset > 0.0 { -offset } else { 1.0 - offset };
            }
        }
        children.count = count;
        true
    }
}

/// `centres - x mu`.
#[inline(always)]
fn subtract<const B: usize>(centres: &[Block; B], x: f32, mu: &[Block; B]) -> [Block; B] {
    let mut result = *centres;
    for (result, mu) in result.iter_mut().zip(mu) {
        for (centre, mu) in result.0.iter_mut().zip(mu.0) {
            *centre = (-x).mul_add(mu, *centre);
        }
    }
    result
}
