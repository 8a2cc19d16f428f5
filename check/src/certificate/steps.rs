//! The steps of a section: which kind each is, and what its rule is given.

use super::definitions;
use super::names::{Names, count, each, expected};
use super::outline::Outline;
use crate::algebra::{Operand, Poly};
use crate::meter;
use crate::refusal::{Checked, Refusal};
use crate::rules::facts::{Factor, Facts, Product, Psc};
use crate::rules::{assertion, boxes, cell, congruence, constant, define, integer, resolve, resultant, sign};
use crate::script::Query;
use crate::sexp::{Sexp, shown};
use crate::store::{Assumptions, Literal, Store, Translation};

/// The work of reading a short step. Spending it lets an interrupt be seen in a long run of them.
const STEP_COST: u64 = 200;

/// All that is known in one section. Nothing carries over to the next.
pub(crate) struct Section<'a> {
    query: Query<'a>,
    translation: Translation<'a>,
    store: Store,
    names: Names,
    facts: Facts,
    assumptions: Assumptions,
    /// Whether the last step gave the empty clause.
    is_refuted: bool,
}

impl<'a> Section<'a> {
    pub fn new(query: Query<'a>, store: Store, facts: Facts) -> Self {
        let translation = Translation::new(query);
        Self {
            query,
            translation,
            store,
            names: Names::new(),
            facts,
            assumptions: Assumptions::new(),
            is_refuted: false,
        }
    }

    /// Checks the steps up to the next section or the closing parenthesis.
    pub fn check(mut self, outline: &mut Outline) -> Checked {
        while !outline.is_at_end() && outline.next.head() != "query" {
            let step = &outline.next;
            let [name, arguments @ ..] = step.arguments() else {
                return Err(step.refusal("expected a step, with its kind and a name in parentheses"));
            };
            let title = || format!("{} {}", shown(step.items[0].written()), shown(name.written()));
            self.step(step.head(), name, arguments).map_err(|cause| step.refusal(cause.within(title())))?;
            outline.advance()?;
        }
        if !self.is_refuted {
            return Err(outline.next.refusal("the last step of the section does not give the empty clause"));
        }
        Ok(())
    }

    fn step(&mut self, head: &str, name: &Sexp, arguments: &[Sexp]) -> Checked {
        meter::renew(meter::ALLOWANCE);
        meter::spend(STEP_COST)?;
        self.is_refuted = false;
        let Self { query, translation, names, store, facts, .. } = self;
        match (head, arguments) {
            ("poly", _) => {
                let poly = definitions::poly(arguments, names, store)?;
                names.polys.define(name, poly)
            }
            ("real" | "choice" | "quotient" | "alias" | "sqrt" | "algebraic", _)
            | ("floor" | "div" | "mod" | "radical" | "apply", _) => {
                let real = definitions::real(head, arguments, *query, names, translation, store)?;
                names.reals.define(name, store.variable(real)?)
            }
            ("bool" | "and" | "ite" | "beside", _) => {
                let boolean = definitions::boolean(head, arguments, *query, names, store)?;
                names.booleans.define(name, boolean)
            }
            ("identity", _) => {
                let products = each(arguments, |list| product(list, names))?;
                facts.check_identity(&products)?;
                names.identities.define(name, products)
            }
            ("factors", _) => {
                facts.add_factors(&names.normalized(name)?, &names.factors(arguments, |p| &p.normalized)?)
            }
            // Scaling a polynomial only scales the determinant.
            ("psc", [f, g, index, powers @ ..]) => {
                let index = count(index, "the index of a coefficient")?;
                let psc = Psc { var: names.real(name)?, f: names.normalized(f)?, g: names.normalized(g)?, index };
                match powers {
                    [word] if word.word() == "zero" => {
                        facts.add_psc(psc, &[Factor { poly: Poly::zero(), exponent: 1 }])
                    }
                    _ => facts.add_psc(psc, &names.factors(powers, |p| &p.normalized)?),
                }
            }
            (_, [clause, arguments @ ..]) if clause.is_list() => {
                let clause = each(&clause.items, |literal| names.literal(literal))?;
                self.derive(head, &clause, arguments)?;
                self.is_refuted = clause.is_empty();
                self.names.clauses.define(name, clause)
            }
            _ => Err(Refusal::new("there is no such step with these arguments")),
        }
    }

    /// Checks that a rule proves a clause. Even for a tautology, its arguments must be well formed.
    fn derive(&mut self, rule: &str, clause: &[Literal], arguments: &[Sexp]) -> Checked {
        const CLAUSE: &str = "the number of a definition's clause";
        let Self { translation, store, names, facts, assumptions, .. } = self;
        let is_tautology = !assumptions.assume_negation(clause);
        let verdict = match (rule, arguments) {
            ("resolve", hints) => {
                let hints = each(hints, |hint| names.clauses.number(hint.written()))?;
                resolve::check(&hints, &names.clauses.defined, assumptions)
            }
            ("assertion", [number]) => {
                assertion::check(count(number, "the number of an assertion")?, translation, store, assumptions)
            }
            ("define", [name, number]) if name.written().starts_with('b') => {
                define::check_boolean(names.booleans.get(name.written())?, count(number, CLAUSE)?, assumptions)
            }
            ("define", [name, number]) => {
                define::check_real(names.real(name)?, count(number, CLAUSE)?, store, assumptions)
            }
            ("congruence", [x, y]) => congruence::check(names.real(x)?, names.real(y)?, store, assumptions),
            ("integer", [poly]) => {
                let written = names.polys.get(poly.written())?.written.clone();
                integer::check(&Operand::new(written, 1_u8.into())?, store, assumptions)
            }
            ("constant", [poly]) => constant::check(&names.normalized(poly)?, store, assumptions),
            ("sign", [identity]) => sign::check(names.identities.get(identity.written())?, store, assumptions),
            ("box", [poly]) => boxes::check(&names.normalized(poly)?, store, assumptions),
            ("resultant", [var, f, g]) => resultant::check(
                names.real(var)?,
                names.normalized(f)?,
                names.normalized(g)?,
                facts,
                store,
                assumptions,
            ),
            ("cell", [levels @ .., conflict]) => {
                cell::check(&super::cell::read(levels, conflict, names)?, facts, store, assumptions)
            }
            _ => return Err(Refusal::new("there is no such rule with these arguments")),
        };
        if is_tautology { Ok(()) } else { verdict }
    }
}

fn product(list: &Sexp, names: &Names) -> Checked<Product> {
    let coefficient = list.items.first().ok_or_else(|| expected("(INTEGER POWER ...)", list.written()))?;
    Ok(Product {
        coefficient: super::names::integer(coefficient)?,
        factors: names.factors(list.arguments(), |p| &p.written)?,
    })
}
