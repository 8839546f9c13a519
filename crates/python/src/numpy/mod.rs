//! NumPy's C interface to a bit generator: the `bitgen_t` of `numpy/random/bitgen.h`.
//!
//! `numpy.random.BitGenerator` holds such a struct, and its capsule points to it. Each `Generator` copies the struct, keeps
//! the bit generator alive, and draws through the pointers without the GIL, under the bit generator's `lock`. So a stream
//! never moves, and `python/mwckit/bit_generators.py` keeps the two other rules: a bit generator has one `Engine` for
//! life, and holds its `lock` whenever it calls it.

#![allow(unsafe_code, reason = "NumPy draws through raw pointers")]

mod chosen;
mod generator;
mod outputs;
mod stream;

use std::ffi::c_void;
use std::ptr::NonNull;

use mwckit_rng::rand_core::SeedableRng;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use chosen::Chosen;
pub(crate) use chosen::Recipe;
use generator::Generator;
use outputs::{Buffered, FoldedRing};
use stream::{Control, Stream};

#[derive(Clone, Copy)]
#[repr(C)]
struct BitGen {
    state: *mut c_void,
    next_uint64: unsafe extern "C" fn(*mut c_void) -> u64,
    next_uint32: unsafe extern "C" fn(*mut c_void) -> u32,
    next_double: unsafe extern "C" fn(*mut c_void) -> f64,
    next_raw: unsafe extern "C" fn(*mut c_void) -> u64,
}

/// Defines a function of `BitGen`. Its caller must pass the `state` that stands beside it, and hold the lock.
macro_rules! draw {
    ($name:ident, $output:ty, $draw:expr) => {
        unsafe extern "C" fn $name<G: Generator>(state: *mut c_void) -> $output {
            let draw: fn(&mut Stream<G>) -> $output = $draw;
            // SAFETY: `Engine::of` paired this function with a `Stream<G>`, which lives as long as the bit generator.
            // The caller's lock makes the reference exclusive.
            draw(unsafe { &mut *state.cast() })
        }
    };
}

draw!(next_uint64, u64, |stream| stream.generator.next_word());
draw!(next_uint32, u32, Stream::next_u32);
draw!(next_double, f64, |stream| stream.generator.next_double());
draw!(next_raw, u64, |stream| stream.generator.next_raw());

/// The stream behind one bit generator.
#[pyclass(module = "mwckit._native")]
pub(crate) struct Engine {
    /// It is owned, but not a `Box`, which may not be aliased by the pointer that NumPy has.
    stream: NonNull<dyn Control + Send>,
    bitgen: BitGen,
}

// SAFETY: both pointers lead to the stream, which is owned and `Send`.
unsafe impl Send for Engine {}
// SAFETY: no method reaches the stream through `&self`.
unsafe impl Sync for Engine {}

impl Engine {
    fn of<G: Generator + Send + 'static>(generator: G) -> Self
    where
        Stream<G>: Control,
    {
        let stream = NonNull::from(Box::leak(Box::new(Stream::new(generator))));
        let bitgen = BitGen {
            state: stream.as_ptr().cast(),
            next_uint64: next_uint64::<G>,
            next_uint32: next_uint32::<G>,
            next_double: next_double::<G>,
            next_raw: next_raw::<G>,
        };
        Self { stream, bitgen }
    }

    fn stream(&mut self) -> &mut (dyn Control + Send) {
        // SAFETY: the stream lives until `drop`. `&mut self` excludes our other methods, and the lock excludes NumPy.
        unsafe { self.stream.as_mut() }
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        // SAFETY: the pointer is that of a leaked box, and the bit generator through which NumPy used it is gone.
        drop(unsafe { Box::from_raw(self.stream.as_ptr()) });
    }
}

macro_rules! engine_named {
    ($name:expr; $($known:ident)*) => {
        match $name {
            $(stringify!($known) => Ok(Engine::of(mwckit_rng::$known::seed_from_u64(1))),)*
            name => Err(PyValueError::new_err(format!("there is no bit generator `{name}`"))),
        }
    };
}

fn value_error(error: mwckit::Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

#[pymethods]
impl Engine {
    #[new]
    fn new(name: &str) -> PyResult<Self> {
        engine_named!(name;
            Fmc128 Fmc192 Fmc256 Fmc128k Fmc192k Fmc256k Fmc256kd
            Mwc128 Mwc192 Mwc256 Mwc128x Mwc192x Mwc256x Mwc128xk Mwc256xk
            Gmwc128 Gmwc256 Gmwc128x Gmwc256x Gmwc128xk Swb832 Ranluxpp
        )
    }

    #[staticmethod]
    fn of_recipe(recipe: &Recipe) -> PyResult<Self> {
        let start = recipe.prng.seeded(None).map_err(|error| value_error(error.into()))?;
        let engine = match FoldedRing::multiplier_of(&recipe.prng) {
            Some(_) => Chosen::<FoldedRing>::at(recipe, start).map(Self::of),
            None => Chosen::<Buffered>::at(recipe, start).map(Self::of),
        };
        engine.map_err(value_error)
    }

    /// Makes the capsule of a `numpy.random.BitGenerator` draw from this stream.
    fn attach(&self, capsule: &Bound<'_, PyCapsule>) -> PyResult<()> {
        let bitgen = capsule.pointer_checked(Some(c"BitGenerator"))?.cast::<BitGen>();
        // SAFETY: a capsule of this name points to a `bitgen_t`, which starts with these fields. It is part of the bit
        // generator that is calling, and no `Generator` has it yet.
        unsafe { bitgen.write(self.bitgen) };
        Ok(())
    }

    fn seed_from_u64(&mut self, seed: u64) -> PyResult<()> {
        self.stream().seed_from_u64(seed).map_err(value_error)
    }

    fn seed_from_bytes(&mut self, seed: [u8; 32]) -> PyResult<()> {
        self.stream().seed_from_bytes(seed).map_err(value_error)
    }

    fn advance(&mut self, limbs: Vec<u64>, is_back: bool) -> PyResult<()> {
        self.stream().advance(&limbs, is_back).map_err(value_error)
    }

    fn save(&mut self) -> PyResult<(String, Option<u32>)> {
        self.stream().save().map_err(value_error)
    }

    fn restore(&mut self, json: &str, half: Option<u32>) -> PyResult<()> {
        self.stream().restore(json, half).map_err(value_error)
    }
}
