//! Static variable orders. The first variable is sampled first and projected last.

use std::cmp::Reverse;

use crate::algebra::{Map, Poly, Power, Var};
use crate::scheduler::charge;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heuristic {
    /// Project first the lowest degree, then the lowest total degree of terms, then the fewest terms.
    Brown,
    /// Project first the lowest degree, then the simplest initials, then the least sum of degrees.
    Triangular,
    /// Sample first the highest degree, then what is in the most polynomials.
    Degree,
}

/// How some polynomials use one variable.
#[derive(Default)]
struct Usage {
    /// Its largest degree.
    degree: u32,
    /// The largest total degree of a term that has it.
    term_degree: u32,
    /// The largest total degree of a leading coefficient in it.
    initial_degree: u32,
    /// The sum of its degrees in all the polynomials.
    degree_sum: u32,
    /// How many terms have it.
    terms: u32,
    /// How many polynomials have it.
    polys: u32,
}

impl Usage {
    fn of_each_variable<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Map<Var, Self> {
        let mut usages: Map<Var, Self> = Map::default();
        for poly in polys {
            charge(60 * poly.terms().len());
            for &Power { var, exponent: degree } in poly.degrees() {
                let usage = usages.entry(var).or_default();
                usage.degree = usage.degree.max(degree);
                usage.degree_sum += degree;
                usage.polys += 1;
            }
            for monomial in poly.terms().iter().map(|term| &term.monomial) {
                for &Power { var, exponent: power } in monomial.powers() {
                    let usage = usages.entry(var).or_default();
                    usage.term_degree = usage.term_degree.max(monomial.total_degree());
                    usage.terms += 1;
                    if power == poly.degree(var) {
                        usage.initial_degree = usage.initial_degree.max(monomial.total_degree() - power);
                    }
                }
            }
        }
        usages
    }
}

impl Heuristic {
    pub fn order<'a>(self, polys: impl IntoIterator<Item = &'a Poly>) -> Vec<Var> {
        let usages = Usage::of_each_variable(polys);
        let key = |usage: &Usage| match self {
            Self::Brown => [usage.degree, usage.term_degree, usage.terms],
            Self::Triangular => [usage.degree, usage.initial_degree, usage.degree_sum],
            Self::Degree => [usage.degree, usage.polys, 0],
        };
        let mut order: Vec<Var> = usages.keys().copied().collect();
        order.sort_by_key(|var| (Reverse(key(&usages[var])), *var));
        order
    }
}

/// Renumbers variables so that they stand in a chosen order, and back.
#[derive(Clone)]
pub(crate) struct Renaming {
    pub order: Vec<Var>,
    places: Map<Var, Var>,
}

impl Renaming {
    pub fn new(order: Vec<Var>) -> Self {
        let places = order.iter().enumerate().map(|(place, &var)| (var, Var::at(place))).collect();
        Self { order, places }
    }

    pub fn forward(&self, poly: &Poly) -> Poly {
        poly.rename(|var| self.places[&var])
    }

    pub fn back(&self, poly: &Poly) -> Poly {
        poly.rename(|var| self.order[var.index()])
    }
}
