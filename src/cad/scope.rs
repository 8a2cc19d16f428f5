//! A formula as LPCAD walks it: a matrix, the order of its variables, and a scope for each quantified part.
//!
//! In prenex form, the cells of quantifiers that stand side by side multiply. As scopes, each is decided by itself, as
//! soon as its free variables have values, and their cells only add up.

use std::rc::Rc;

use super::Heuristic;
use crate::algebra::{Map, Set, Var};
use crate::formula::{Circuit, Formula, Formulas, Node};
use crate::scheduler::{Step, spend};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Free,
    Exists,
    ForAll,
}

/// A variable of a scope.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coordinate {
    pub var: Var,
    pub role: Role,
}

impl Role {
    pub fn of(self, var: Var) -> Coordinate {
        Coordinate { var, role: self }
    }
}

pub(crate) struct Scope {
    pub(super) matrix: Circuit,
    pub(super) variables: Vec<Coordinate>,
    /// So many of the first variables get their values from the scopes around it, and have the order that they have there.
    pub(super) inherited: usize,
    pub(super) places: Map<Var, usize>,
    /// By the outermost quantified parts of the matrix.
    pub(super) inner: Map<Formula, Rc<Scope>>,
    /// The most variables that it and the scopes inside it sample at a time.
    pub(super) depth: usize,
}

impl Scope {
    /// For a matrix without quantifiers. The free variables must come first.
    pub(super) fn flat(matrix: Circuit, variables: Vec<Coordinate>) -> Self {
        let places = variables.iter().enumerate().map(|(place, coordinate)| (coordinate.var, place)).collect();
        Self { matrix, depth: variables.len(), variables, inherited: 0, places, inner: Map::default() }
    }

    pub fn nested(formulas: &mut Formulas, root: Formula, heuristic: Heuristic) -> Step<Self> {
        let next_fresh = formulas.unused_variable(root).0;
        let mut builder = Builder { formulas, heuristic, next_fresh };
        let free = builder.formulas.free_variables(root);
        let variables = builder.ordered(&free, root, Role::Free);
        builder.scope(root, variables, 0)
    }

    pub(super) fn given(&self) -> impl Iterator<Item = Var> {
        self.variables[..self.inherited].iter().map(|coordinate| coordinate.var)
    }
}

struct Builder<'a> {
    formulas: &'a mut Formulas,
    heuristic: Heuristic,
    next_fresh: u32,
}

impl Builder<'_> {
    fn ordered(&self, variables: &[Var], matrix: Formula, role: Role) -> Vec<Coordinate> {
        let order = self.heuristic.order(&self.formulas.polys(matrix));
        order.into_iter().filter(|var| variables.contains(var)).map(|var| role.of(var)).collect()
    }

    fn scope(&mut self, matrix: Formula, variables: Vec<Coordinate>, inherited: usize) -> Step<Scope> {
        spend(1000)?;
        let mut inner = Map::default();
        for part in outermost_quantifiers(self.formulas, matrix) {
            inner.insert(part, Rc::new(self.scope_of_quantifier(part, &variables)?));
        }
        let depth = variables.len() - inherited + inner.values().map(|scope| scope.depth).max().unwrap_or(0);
        Ok(Scope { inherited, inner, depth, ..Scope::flat(Circuit::new(self.formulas, matrix), variables) })
    }

    /// Quantifiers that follow each other at once form one block. All scopes share one sample, so its variables are fresh.
    fn scope_of_quantifier(&mut self, part: Formula, around: &[Coordinate]) -> Step<Scope> {
        let mut block = Vec::new();
        let mut body = part;
        while let (false, Node::Exists(bound, next)) = (body.is_negated(), self.formulas.node(body).clone()) {
            let fresh: Map<Var, Var> = bound.iter().copied().zip((self.next_fresh..).map(Var)).collect();
            self.next_fresh += bound.len() as u32;
            block.extend(fresh.values());
            body = self.formulas.rename(next, |var| *fresh.get(&var).unwrap_or(&var))?;
        }
        let free = self.formulas.free_variables(body);
        block.retain(|var| free.contains(var));
        let given = around.iter().map(|coordinate| coordinate.var).filter(|var| free.contains(var));
        let mut variables: Vec<Coordinate> = given.map(|var| Role::Exists.of(var)).collect();
        let inherited = variables.len();
        variables.extend(self.ordered(&block, body, Role::Exists));
        self.scope(body, variables, inherited)
    }
}

fn outermost_quantifiers(formulas: &Formulas, root: Formula) -> Vec<Formula> {
    let mut parts = Vec::new();
    let mut seen = Set::default();
    let mut pending = vec![root];
    while let Some(node) = pending.pop().map(Formula::positive) {
        match formulas.node(node) {
            _ if !seen.insert(node) => {}
            Node::Exists(..) => parts.push(node),
            other => pending.extend(other.children()),
        }
    }
    parts
}
