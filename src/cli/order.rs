//! The order of the variables, as `--order` gives it.

use crate::algebra::{Poly, Var, push_new};
use crate::scheduler::Step;
use crate::smtlib::Names;
use crate::solver::{Standalone, automatic_order};

pub(super) enum Order {
    /// Every named variable once, smallest first.
    Given(Vec<Var>),
    Automatic,
}

impl Order {
    /// Without the flag, the order is that of `variables`.
    pub fn parse(flag: Option<&str>, variables: &[String]) -> Result<Self, String> {
        let all = (0..variables.len()).map(Var::at);
        let list = match flag {
            None => return Ok(Self::Given(all.collect())),
            Some("auto") => return Ok(Self::Automatic),
            Some(list) => list,
        };
        let mut order = Vec::new();
        for name in list.split(',').map(str::trim) {
            let Some(index) = variables.iter().position(|variable| variable == name) else {
                return Err(format!("--order names {name}, but the variables are {}", variables.join(", ")));
            };
            if !push_new(&mut order, Var::at(index)) {
                return Err(format!("--order names {name} twice"));
            }
        }
        for var in all {
            if !order.contains(&var) {
                return Err(format!("--order leaves out {}", variables[var.index()]));
            }
        }
        Ok(Self::Given(order))
    }

    /// An automatic order is the one that suits `set`.
    pub fn permutation(self, names: &Names, set: &Standalone) -> Permutation {
        let order = match self {
            Self::Given(order) => order,
            Self::Automatic => automatic_order(set, names.reals.len()),
        };
        let mut images = vec![Var(0); order.len()];
        for (index, var) in order.iter().enumerate() {
            images[var.index()] = Var::at(index);
        }
        let reals = order.iter().map(|var| names.reals[var.index()].clone()).collect();
        Permutation { names: Names { reals, ..names.clone() }, images }
    }
}

/// Numbers the variables anew, so that their numbers follow the chosen order.
pub(super) struct Permutation {
    /// By the new numbers.
    pub names: Names,
    /// The new number of each variable.
    images: Vec<Var>,
}

impl Permutation {
    /// Bound variables come after the named ones, and keep their numbers.
    fn of_var(&self, var: Var) -> Var {
        self.images.get(var.index()).copied().unwrap_or(var)
    }

    pub fn of_set(&self, set: Standalone) -> Step<Standalone> {
        set.renamed(|var| self.of_var(var))
    }

    pub fn of_poly(&self, poly: &Poly) -> Poly {
        poly.rename(|var| self.of_var(var))
    }
}
