//! Eliminating one block of existential quantifiers: pushed inward as far as they go, then by
//! substitution, and by cells only for what is left.

use super::claims::{Approach, Claims, Question};
use super::virtual_substitution::{best_plan, lower_degree};
use super::{chains, polyhedra, ranges};
use crate::algebra::{Map, Var};
use crate::cad::{Heuristic, Lpcad, Projection, Scope};
use crate::engines::Verdict;
use crate::formula::{Circuit, Formula, Formulas};
use crate::options::Options;
use crate::scheduler::{Interrupted, Step, count, spend};
use crate::simplify::{components_by, tidy};
use crate::solver::order::variable_order;
use crate::solver::strategy;

/// How variables are eliminated where substitution ends.
#[derive(Clone, Copy)]
pub(super) enum Fallback {
    /// By LPCAD over all the variables.
    Decompose(Heuristic),
    /// By the cells around models, until no other model is left.
    AroundModels,
}

pub(super) struct Eliminator {
    pub formulas: Formulas,
    pub claims: Claims,
    pub options: Options,
    pub most_substitution_cost: usize,
    pub fallback: Fallback,
    /// Whether equations are rewritten as regular chains. That is done once on each way down.
    pub uses_chains: bool,
}

impl Eliminator {
    /// An existential quantifier distributes over `or`, and over an `and` whose parts share no bound
    /// variable. With nothing free, it asks whether the body is satisfiable.
    pub fn exists(&mut self, variables: &[Var], body: Formula) -> Step<Formula> {
        spend(1000)?;
        let body = tidy(&mut self.formulas, body)?;
        let (bound, free): (Vec<Var>, Vec<Var>) =
            self.formulas.variables(body).into_iter().partition(|var| variables.contains(var));
        if bound.is_empty() {
            return Ok(body);
        }
        let ways = self.formulas.disjuncts(body);
        if ways.len() > 1 {
            return self.exists_in_any(&bound, ways.len(), |_, number| Ok(ways[number]));
        }
        let groups = components_by(&self.formulas, body, |var| bound.contains(&var));
        if groups.len() > 1 {
            return self.exists_in_each(&bound, groups);
        }
        if free.is_empty() && self.formulas.flags(body).is_empty() {
            let question = Question::new(Approach::Decision, &self.formulas, body);
            let verdict = self.claims.ask(question, || self.decide(body))?;
            return Ok(Formula::of(matches!(verdict, Verdict::Sat(_))));
        }
        self.exists_in_connected(bound, body)
    }

    /// For the conjunction of `groups`, no two of which share one of `variables`.
    fn exists_in_each(&mut self, variables: &[Var], groups: Vec<Vec<Formula>>) -> Step<Formula> {
        let mut parts = Vec::new();
        for group in groups {
            let part = self.formulas.and(group);
            let is_refuted = parts.contains(&Formula::FALSE);
            parts.push(if is_refuted { Formula::FALSE } else { self.exists(variables, part)? });
        }
        let all = self.formulas.and(parts);
        tidy(&mut self.formulas, all)
    }

    /// For a body that the quantifier cannot be pushed into.
    fn exists_in_connected(&mut self, bound: Vec<Var>, mut body: Formula) -> Step<Formula> {
        if self.most_substitution_cost > 0 {
            if let Some(projection) = polyhedra::project(&mut self.formulas, body, &bound)? {
                return tidy(&mut self.formulas, projection);
            }
            for &var in &bound {
                body = lower_degree(&mut self.formulas, body, var)?;
            }
        }
        let plan = best_plan(&self.formulas, body, &bound)?;
        if self.uses_chains
            && plan.as_ref().is_none_or(|plan| plan.cost > 0)
            && let Some(ways) = chains::by_components(&mut self.formulas, body, &bound)?
        {
            self.uses_chains = false;
            let result = self.exists_in_any(&bound, ways.len(), |_, number| Ok(ways[number]));
            self.uses_chains = true;
            return result;
        }
        if let Some(plan) = plan.filter(|plan| plan.cost <= self.most_substitution_cost) {
            count("substitutions", 1);
            return self.exists_in_any(&bound, plan.cases(), |formulas, number| plan.case(formulas, body, number));
        }
        match self.fallback {
            Fallback::AroundModels if self.formulas.flags(body).is_empty() => {
                let question = Question::new(Approach::Models, &self.formulas, body);
                self.claims.clone().ask(question, || self.around_models(&bound, body))
            }
            _ => self.decompose(&[bound], body),
        }
    }

    /// For a disjunction. A case is built only if none before it has come out true.
    fn exists_in_any(
        &mut self,
        variables: &[Var],
        cases: usize,
        case: impl Fn(&mut Formulas, usize) -> Step<Formula>,
    ) -> Step<Formula> {
        let mut ways = Vec::new();
        for number in 0..cases {
            let body = case(&mut self.formulas, number)?;
            match self.exists(variables, body)? {
                Formula::TRUE => return Ok(Formula::TRUE),
                way => ways.push(way),
            }
        }
        let any = self.formulas.or(ways);
        tidy(&mut self.formulas, any)
    }

    fn decide(&self, formula: Formula) -> Step<Verdict> {
        strategy::decide(&self.formulas, formula, &self.options)?.ok_or(Interrupted)
    }

    /// Eliminates alternating blocks at once, or, with no block, the quantifiers inside `matrix`. Flags are tried both ways.
    pub fn decompose(&mut self, blocks: &[Vec<Var>], matrix: Formula) -> Step<Formula> {
        if let Some(&flag) = self.formulas.flags(matrix).first() {
            let flag = self.formulas.flag(flag);
            let mut given = |value: Formula| {
                let matrix = self.formulas.replace(matrix, &[(flag, value)].into_iter().collect())?;
                self.decompose(blocks, matrix)
            };
            let then = given(Formula::TRUE)?;
            let otherwise = given(Formula::FALSE)?;
            return Ok(self.formulas.ite(flag, then, otherwise));
        }
        let heuristic = match self.fallback {
            Fallback::Decompose(heuristic) => heuristic,
            Fallback::AroundModels => Heuristic::Brown,
        };
        if self.formulas.has_quantifier(matrix) {
            let scope = Scope::nested(&mut self.formulas, matrix, heuristic)?;
            return Lpcad::in_scope(scope, &mut self.formulas).run();
        }
        let variables = variable_order(&self.formulas.polys(matrix), blocks, heuristic);
        let order = variables.iter().map(|coordinate| coordinate.var).collect();
        let question = Question::new(Approach::Cells(order), &self.formulas, matrix);
        let mut search = Lpcad::new(Circuit::new(&self.formulas, matrix), &variables, &mut self.formulas);
        self.claims.ask(question, || search.run())
    }

    /// The body is true on a cylindrical cell around each model, so every point of the cell's base
    /// has a witness. Once no model lies outside the bases found, they are the whole projection. The body has no flag.
    fn around_models(&mut self, bound: &[Var], body: Formula) -> Step<Formula> {
        let free: Vec<Var> = self.formulas.variables(body).into_iter().filter(|var| !bound.contains(var)).collect();
        if let [only] = free[..] {
            return ranges::range(&mut self.formulas, body, only, &self.options);
        }
        let variables = variable_order(&self.formulas.polys(body), &[bound.to_vec()], Heuristic::Triangular);
        let places: Map<Var, usize> =
            variables.iter().enumerate().map(|(place, coordinate)| (coordinate.var, place)).collect();
        let place = |var: Var| places[&var];
        let circuit = Circuit::new(&self.formulas, body);
        let mut found = Formula::FALSE;
        loop {
            let rest = self.formulas.and([body, !found]);
            let Verdict::Sat(mut model) = self.decide(rest)? else { return Ok(found) };
            count("model-cells", 1);
            model.complete(places.keys().copied())?;
            let mut projection = Projection::new(&model.point, &place);
            for poly in circuit.reasons_for_truth(&model)? {
                projection.keep_sign(&poly)?;
            }
            let constraints = projection.into_constraints(|var| !bound.contains(&var))?;
            let cell = self.formulas.all(&constraints);
            found = self.formulas.or([found, cell]);
        }
    }
}
