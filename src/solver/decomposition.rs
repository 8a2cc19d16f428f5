//! Cylindrical decompositions of a formula's solution set, by each of the three methods.

use super::elimination::shortest_equivalent;
use super::order::variable_order;
use super::standalone::Standalone;
use crate::algebra::{Poly, Set, Var};
use crate::cad::{Cylinders, Heuristic, LabelledCell, Lpcad, Role, Stretch, count_cells, make_semi_algebraic};
use crate::ccd::{Refiner, Tree};
use crate::formula::{Assignment, Circuit, Constraint, Prenex};
use crate::options::Options;
use crate::scheduler::{Step, count};
use crate::triangular::cylindrical_decompose;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Method {
    /// One complex tree, refined polynomial by polynomial
    #[default]
    Incremental,
    /// Local projections, with neighbouring cells merged
    Local,
    /// The slow reference of the 2009 paper
    Recursive,
}

pub(crate) struct Decomposition {
    /// The true ones and the false ones.
    pub cells: Vec<LabelledCell>,
    /// How many were built, before any were merged.
    pub built: u64,
}

/// A formula without flags in the first `dimension` variables, smallest first.
pub(crate) struct Decomposer {
    pub set: Standalone,
    pub dimension: usize,
    pub method: Method,
    /// For a full decomposition: what is to be sign-invariant on the whole space, beside the
    /// polynomials of the set.
    pub invariant: Option<Vec<Poly>>,
    pub options: Options,
}

/// The variables in the order that Brown's heuristic gives.
pub(crate) fn automatic_order(set: &Standalone, dimension: usize) -> Vec<Var> {
    let used = Heuristic::Brown.order(&set.formulas.polys(set.root));
    let mut order: Vec<Var> = (0..dimension).map(Var::at).collect();
    order.sort_by_key(|var| used.iter().position(|other| other == var));
    order
}

impl Standalone {
    pub fn without_quantifiers(self, options: &Options) -> Step<Self> {
        if self.formulas.has_quantifier(self.root) {
            shortest_equivalent(&self.formulas, self.root, options)
        } else {
            Ok(self)
        }
    }
}

impl Decomposer {
    fn is_full(&self) -> bool {
        self.invariant.is_some()
    }

    /// What must keep its sign on each cell, once the set has no quantifier.
    fn polys(&self) -> Vec<Poly> {
        let mut polys: Vec<Poly> = self.invariant.iter().flatten().map(Poly::normalized).collect();
        polys.extend(self.set.formulas.polys(self.set.root));
        let mut seen = Set::default();
        polys.retain(|poly| seen.insert(poly.clone()));
        polys
    }

    /// The complex tree; partial where the formula states equations, unless it is to be full.
    pub fn tree(&mut self) -> Step<Tree> {
        self.set = self.set.clone().without_quantifiers(&self.options)?;
        let Standalone { formulas, root } = &self.set;
        let mut polys = self.polys();
        if self.method == Method::Recursive {
            return cylindrical_decompose(&polys, self.dimension);
        }
        let stated = formulas.stated_constraints(*root);
        let is_partial = !self.is_full() && self.options.uses_equations;
        let equations: Vec<Poly> = if is_partial {
            stated.into_iter().filter(Constraint::is_equation).map(|equation| equation.poly).collect()
        } else {
            Vec::new()
        };
        polys.sort_by_key(|poly| {
            (!equations.contains(poly), poly.main_variable(), poly.main_degree(), poly.total_degree())
        });
        let mut tree = Tree::default();
        for poly in &polys {
            Refiner::new(&mut tree, None).intersect(poly, equations.contains(poly))?;
        }
        Ok(tree)
    }

    pub fn count(&mut self) -> Step<u64> {
        if self.method == Method::Local {
            Ok(self.by_local_projections(false)?.built)
        } else {
            count_cells(&self.tree()?, self.dimension)
        }
    }

    /// The cells, true and false, and how many were built.
    pub fn cells(&mut self) -> Step<Decomposition> {
        if self.method == Method::Local {
            return self.by_local_projections(true);
        }
        let tree = self.tree()?;
        let mut cells = Vec::new();
        let circuit = Circuit::new(&self.set.formulas, self.set.root);
        make_semi_algebraic(&tree, self.dimension, &mut |cell| {
            count("cells", 1);
            let at = Assignment { point: cell.sample.clone(), ..Assignment::default() };
            let truth = circuit.decide(&at)?.is_some_and(|implicant| implicant.value);
            let sample = (0..self.dimension).map(|index| cell.sample.value(Var::at(index)).clone()).collect();
            cells.push(LabelledCell {
                index: cell.index.clone(),
                stretches: cell.extents.iter().map(Stretch::from).collect(),
                sample,
                truth,
            });
            Ok(true)
        })?;
        let built = cells.len() as u64;
        Ok(Decomposition { cells, built })
    }

    fn by_local_projections(&mut self, lists_cells: bool) -> Step<Decomposition> {
        if self.is_full() {
            self.set = self.set.clone().without_quantifiers(&self.options)?;
        }
        let Standalone { mut formulas, root } = self.set.clone();
        let first_bound = formulas.unused_variable(root).max(Var::at(self.dimension));
        let Prenex { blocks, matrix } = formulas.prenex(root, usize::MAX, first_bound)?;
        // The free variables keep the caller's order; only the bound ones follow the heuristic.
        let free: Vec<Var> = (0..self.dimension).map(Var::at).collect();
        let mut variables: Vec<_> = free.iter().map(|&var| Role::Free.of(var)).collect();
        let by_heuristic = variable_order(&formulas.polys(matrix), &blocks, Heuristic::Brown);
        variables.extend(by_heuristic.into_iter().filter(|coordinate| coordinate.role != Role::Free));
        let mut output = Cylinders { merges: !self.is_full() };
        let mut search = Lpcad::new(Circuit::new(&formulas, matrix), &variables, &mut output);
        search.invariant = self.is_full().then(|| self.polys());
        let cylinder = search.run()?;
        let cells = if lists_cells { cylinder.cells(&free)? } else { Vec::new() };
        Ok(Decomposition { cells, built: search.cells })
    }
}
