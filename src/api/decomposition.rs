//! Cylindrical and triangular decompositions of a formula's solutions.

use super::error::{Error, stopped};
use super::node::Node;
use super::solver::{Solver, require_real_arithmetic};
use super::term::{Bool, Real};
use super::value::{Cell, Value};
use super::variables::Variables;
use crate::algebra::Signs;
use crate::formula::{Constraint, Formulas, TermId, Terms};
use crate::options::Options;
use crate::scheduler::Step;
use crate::smtlib::{Names, Notation};
use crate::solver::{Decomposer, Method, Standalone, explicit, input_polynomials};
use crate::triangular::{self, Variant, distinct_points, real_triangularize, systems_of};

/// A regular semi-algebraic system: wherever the free variables satisfy the condition, the equations have a real
/// solution that satisfies the inequalities.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The number of free variables, which are those that are the largest of no equation.
    pub dimension: usize,
    /// A formula in the free variables.
    pub condition: Bool,
    /// A regular chain.
    pub equations: Vec<Bool>,
    /// Inequations too.
    pub inequalities: Vec<Bool>,
}

impl Component {
    fn new(component: &triangular::Component, names: &Names) -> Self {
        let mut formulas = Formulas::default();
        let cubes: Vec<_> = component.condition.iter().map(|cube| formulas.all(cube)).collect();
        let condition = formulas.or(cubes);
        let condition = Bool(Node::from_formula(&formulas, condition, names));
        let term = |constraint: &Constraint| Bool(Node::from_constraint(constraint, names));
        Self {
            dimension: names.reals.len() - component.chain.height(),
            condition,
            equations: component.chain.polys().iter().map(|poly| term(&Constraint::new(poly, Signs::EQ))).collect(),
            inequalities: component.inequalities.iter().map(term).collect(),
        }
    }
}

/// A formula in a graph of its own, where the variables are numbered as its order has them.
struct Ordered {
    terms: Terms,
    root: TermId,
    symbols: Vec<TermId>,
    names: Names,
}

impl Ordered {
    fn new(formula: &Bool, order: &[&Real]) -> Result<Self, Error> {
        let mut terms = Terms::default();
        let mut variables = Variables::default();
        for variable in order {
            let symbol = variables.intern(variable.as_variable()?, &mut terms);
            require_real_arithmetic(&terms, symbol)?;
        }
        let (names, symbols) = variables.names(&terms);
        let root = variables.intern(&formula.0, &mut terms);
        require_real_arithmetic(&terms, root)?;

        // The formula has added its bound variables too, but those no longer occur in it.
        let used = terms.reachable(&[root]);
        let unordered = &variables.oldest_first()[symbols.len()..];
        if let Some(free) = unordered.iter().find(|variable| used.binary_search(&variable.symbol).is_ok()) {
            return Err(Error::Term(format!("{} is not among the real variables of the order", free.name)));
        }
        Ok(Self { terms, root, symbols, names: names.with_notation(Notation::Infix) })
    }

    fn set(&self, options: &Options) -> Step<Standalone> {
        explicit(&self.terms, &[self.root], &self.symbols, options)
    }

    fn cells(&self, options: &Options) -> Step<Vec<Cell>> {
        let mut decomposer = Decomposer {
            set: self.set(options)?,
            dimension: self.symbols.len(),
            method: Method::Incremental,
            invariant: Some(input_polynomials(&self.terms, &[self.root], &self.symbols, options)?),
            options: options.clone(),
        };
        decomposer.cells()?.cells.into_iter().map(|cell| Cell::new(cell, &self.names)).collect()
    }

    fn components(&self, options: &Options) -> Step<Vec<triangular::Component>> {
        let Standalone { formulas, root } = self.set(options)?.without_quantifiers(options)?;
        let variant = Variant { is_lazy: false, relaxes: true };
        Ok(real_triangularize(&systems_of(&formulas, root)?, variant)?.components)
    }
}

impl Solver {
    /// Cells of the whole space on which the formula keeps its value, and those of its polynomials
    /// that have no bound variable keep their signs. `order` must have its free variables, smallest
    /// first. Assertions play no part. It may have roots, but no integers or functions.
    pub fn decompose(&mut self, formula: &Bool, order: &[&Real]) -> Result<Vec<Cell>, Error> {
        let ordered = Ordered::new(formula, order)?;
        self.session.run(move |_, options| ordered.cells(options)).map_err(stopped)
    }

    /// Components whose union is the formula's solution set. The arguments are those of [`Self::decompose`].
    ///
    /// ```
    /// let [x, y] = ["x", "y"].map(cyclad::Real::variable);
    /// let components = cyclad::Solver::new().triangularize(&y.pow(2).equals(&x), &[&x, &y])?;
    /// assert_eq!((components[0].dimension, components[0].equations.len()), (1, 1));
    /// # Ok::<(), cyclad::Error>(())
    /// ```
    pub fn triangularize(&mut self, formula: &Bool, order: &[&Real]) -> Result<Vec<Component>, Error> {
        let ordered = Ordered::new(formula, order)?;
        let names = ordered.names.clone();
        let components = self.session.run(move |_, options| ordered.components(options)).map_err(stopped)?;
        Ok(components.iter().map(|component| Component::new(component, &names)).collect())
    }

    /// Every real solution, in lexicographic order, or `None` if there are infinitely many. The arguments are those
    /// of [`Self::decompose`].
    ///
    /// ```
    /// let [x, y] = ["x", "y"].map(cyclad::Real::variable);
    /// let mut solver = cyclad::Solver::new();
    /// let points = solver.solutions(&"x^2 + y^2 = 25 and x = 3".parse()?, &[&x, &y])?.expect("there are two");
    /// assert_eq!([points[0][1].to_f64(), points[1][1].to_f64()], [-4.0, 4.0]);
    /// assert_eq!(solver.solutions(&x.equals(&y), &[&x, &y])?, None);
    /// # Ok::<(), cyclad::Error>(())
    /// ```
    pub fn solutions(&mut self, formula: &Bool, order: &[&Real]) -> Result<Option<Vec<Vec<Value>>>, Error> {
        let ordered = Ordered::new(formula, order)?;
        let points = self.session.run(move |_, options| {
            let points = distinct_points(&ordered.components(options)?, ordered.symbols.len())?;
            points.map(|points| points.iter().map(|point| point.iter().map(Value::new).collect()).collect()).transpose()
        });
        points.map_err(stopped)
    }
}
