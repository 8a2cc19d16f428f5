//! Cylindrical decompositions of a formula's solution set, by each of the three methods.

use super::elimination::{Standalone, ordered, shortest_equivalent};
use crate::algebra::{Poly, Set, Var};
use crate::cad::{Cylinders, Heuristic, LabelledCell, Lpcad, Role, Stretch, count_cells, make_semi_algebraic};
use crate::ccd::{Refiner, Tree};
use crate::formula::{Assignment, Circuit, Prenex};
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
    pub fn renamed(mut self, new_name: impl Fn(Var) -> Var) -> Step<Self> {
        let root = self.formulas.rename(self.root, new_name)?;
        Ok(Self::of(&self.formulas, root))
    }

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
        let stated = formulas.conjuncts(*root).into_iter().filter_map(|part| formulas.constraint(part));
        let is_partial = !self.is_full() && self.options.uses_equations;
        let equations: Vec<Poly> = stated.filter(|own| is_partial && own.is_equation()).map(|own| own.poly).collect();
        polys.sort_by_key(|poly| {
            (!equations.contains(poly), poly.main_variable(), poly.main_degree(), poly.total_degree())
        });
        let mut tree = Tree::default();
        polys.iter().try_for_each(|poly| Refiner::new(&mut tree, None).intersect(poly, equations.contains(poly)))?;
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
        let (tree, mut cells) = (self.tree()?, Vec::new());
        let circuit = Circuit::new(&self.set.formulas, self.set.root);
        make_semi_algebraic(&tree, self.dimension, &mut |cell| {
            count("cells", 1);
            let truth = circuit
                .decide(&Assignment { point: cell.sample.clone(), ..Assignment::default() })?
                .is_some_and(|decided| decided.value);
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
        let Prenex { blocks, matrix } =
            formulas.prenex(root, usize::MAX, formulas.unused_variable(root).max(Var::at(self.dimension)))?;
        let (order, polys): (Vec<Var>, _) = ((0..self.dimension).map(Var::at).collect(), formulas.polys(matrix));
        let bound = ordered(&polys, &blocks, Heuristic::Brown).into_iter().filter(|own| own.1 != Role::Free);
        let (variables, mut output): (Vec<_>, _) =
            (order.iter().map(|&var| (var, Role::Free)).chain(bound).collect(), Cylinders { merges: !self.is_full() });
        let mut search = Lpcad::new(Circuit::new(&formulas, matrix), &variables, &mut output);
        search.invariant = self.is_full().then(|| self.polys());
        let cylinder = search.run()?;
        Ok(Decomposition { cells: if lists_cells { cylinder.cells(&order)? } else { Vec::new() }, built: search.cells })
    }
}
