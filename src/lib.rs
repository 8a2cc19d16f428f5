//! An SMT solver for nonlinear real arithmetic, with exact models, quantifier elimination,
//! optimisation and cylindrical decompositions.
//!
//! Build [`Real`], [`Int`] and [`Bool`] terms and give them to a [`Solver`], or give SMT-LIB text to an
//! [`Interpreter`].
//!
//! ```
//! use cyclad::{Answer, Real, Solver};
//!
//! let x = Real::variable("x");
//! let y = Real::variable("y");
//! let mut solver = Solver::new();
//! solver.assert((x.pow(2) + y.pow(2)).equals(1) & x.equals(&y) & x.gt(0));
//! assert_eq!(solver.check(), Answer::Sat);
//! assert_eq!(solver.value(&x)?.to_decimal(5), "0.70710?");
//! # Ok::<(), cyclad::Error>(())
//! ```

mod algebra;
mod analysis;
mod api;
mod cad;
mod ccd;
mod cli;
mod engines;
mod export;
mod flint;
mod formula;
mod options;
mod proof;
mod sat;
mod scheduler;
mod simplify;
mod smtlib;
mod solver;
mod statistics;
mod theories;
mod triangular;

pub use api::cancel::CancelHandle;
pub use api::decomposition::Component;
pub use api::enclosure::Enclosure;
pub use api::error::{Error, Reason};
pub use api::integer::Int;
pub use api::interpreter::Interpreter;
pub use api::solver::{Answer, Core, Proof, Solver};
pub use api::term::{Bool, Real};
pub use api::value::{Cell, Optimum, Value};

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

/// What the `cyclad` command and the Python package are made of. It is no part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::{decompose, run as run_command};
    pub use crate::flint::{Allocator, use_fast_allocator};
    pub use cyclad_check::run as run_checker;

    /// A session whose jobs ask `is_interrupted`, on the caller's thread, whether to stop.
    pub fn interruptible_interpreter(is_interrupted: fn() -> bool) -> crate::Interpreter {
        let mut interpreter = crate::Interpreter::new();
        interpreter.0.session.limits.is_interrupted = Some(is_interrupted);
        interpreter
    }
}
