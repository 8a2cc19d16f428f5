//! A short formula equivalent to a given one, learned from examples. A normal form is fitted to the
//! signs of the formula's polynomials at some points; each point where the two differ joins them.
//!
//! The fitting is a heuristic that nothing rests on: a guess is returned only after a complete search
//! has found no point where it differs, either way. Each such point brings a new vector of signs,
//! and there are finitely many.

use crate::algebra::{Int, Poly, Rat, Set, Sign, Signs};
use crate::cad::Heuristic;
use crate::engines::mcsat::{Mcsat, Outcome, Style};
use crate::formula::{Assignment, Flag, Formula, Formulas};
use crate::options::Options;
use crate::sat::Cnf;
use crate::scheduler::{Random, Step, spend};

/// A random example is far cheaper than one that a search must find, but soon they only repeat.
/// The number is not tuned.
const MOST_RANDOM_EXAMPLES: usize = 150;
const RELATIONS: [Signs; 6] = [Signs::GE, Signs::LE, Signs::GT, Signs::LT, Signs::EQ, Signs::NE];

/// The sign of each feature at a point. The features are the polynomials and then the flags, which
/// are positive if true.
type Example = Vec<Sign>;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Literal {
    feature: usize,
    signs: Signs,
}

/// A conjunction.
type Cube = Vec<Literal>;

/// How many examples have each sign of one feature.
#[derive(Default)]
struct Tally([usize; 3]);

impl Tally {
    fn slot(sign: Sign) -> usize {
        (sign as i8 + 1) as usize
    }

    fn of(examples: &[&Example], feature: usize) -> Self {
        let mut tally = Self::default();
        for example in examples {
            tally.0[Self::slot(example[feature])] += 1;
        }
        tally
    }

    fn count(&self, signs: Signs) -> usize {
        signs.iter().map(|sign| self.0[Self::slot(sign)]).sum()
    }
}

fn satisfies(example: &Example, cube: &[Literal]) -> bool {
    cube.iter().all(|literal| literal.signs.allows(example[literal.feature]))
}

/// A literal that holds at `seed`, rules out many negatives, and above all keeps many positives.
fn best_literal(seed: &Example, positives: &[&Example], negatives: &[&Example]) -> Literal {
    let mut best = None;
    let mut best_merit = 0.0;
    for (feature, &sign) in seed.iter().enumerate() {
        let of_positives = Tally::of(positives, feature);
        let of_negatives = Tally::of(negatives, feature);
        for signs in RELATIONS.into_iter().filter(|signs| signs.allows(sign)) {
            let ruled_out = (negatives.len() - of_negatives.count(signs)) as f64;
            let share_kept = of_positives.count(signs) as f64 / positives.len() as f64;
            let merit = ruled_out * share_kept.powi(2);
            if merit > best_merit {
                best = Some(Literal { feature, signs });
                best_merit = merit;
            }
        }
    }
    best.expect("the signs determine the formula's value")
}

/// A conjunction that holds at `seed` and at no negative, and at many positives.
fn grow_cube(seed: &Example, mut positives: Vec<&Example>, all_negatives: &[Example]) -> Step<Cube> {
    let mut cube = Cube::new();
    let mut negatives: Vec<&Example> = all_negatives.iter().collect();
    while !negatives.is_empty() {
        spend(seed.len() * (100 + 2 * (positives.len() + negatives.len())))?;
        let literal = best_literal(seed, &positives, &negatives);
        positives.retain(|example| satisfies(example, &[literal]));
        negatives.retain(|example| satisfies(example, &[literal]));
        cube.push(literal);
    }
    // Later literals may have made an earlier one needless.
    for place in (0..cube.len()).rev() {
        let literal = cube.remove(place);
        if all_negatives.iter().any(|example| satisfies(example, &cube)) {
            cube.insert(place, literal);
        }
    }
    Ok(cube)
}

/// A disjunction of conjunctions that tells the positives from the negatives.
fn fit(positives: &[Example], negatives: &[Example]) -> Step<Vec<Cube>> {
    let mut cubes = Vec::new();
    let mut uncovered: Vec<&Example> = positives.iter().collect();
    uncovered.sort_by_key(|example| example.iter().filter(|sign| sign.is_eq()).count());
    while let Some(&seed) = uncovered.first() {
        let cube = grow_cube(seed, uncovered.clone(), negatives)?;
        uncovered.retain(|example| !satisfies(example, &cube));
        cubes.push(cube);
    }
    for place in (0..cubes.len()).rev() {
        spend(10 * positives.len())?;
        let cube = cubes.remove(place);
        let needs_cube =
            |example: &Example| satisfies(example, &cube) && !cubes.iter().any(|other| satisfies(example, other));
        if positives.iter().any(needs_cube) {
            cubes.insert(place, cube);
        }
    }
    Ok(cubes)
}

struct Examples {
    polys: Vec<Poly>,
    flags: Vec<Flag>,
    /// Where the formula is true, and where it is false.
    positives: Vec<Example>,
    negatives: Vec<Example>,
    seen: Set<Example>,
}

impl Examples {
    fn new(formulas: &Formulas, root: Formula) -> Self {
        let mut polys = formulas.polys(root);
        polys.sort_by_key(|poly| (poly.total_degree(), poly.terms().len()));
        Self { polys, flags: formulas.flags(root), positives: Vec::new(), negatives: Vec::new(), seen: Set::default() }
    }

    fn add(&mut self, formulas: &Formulas, root: Formula, at: &Assignment) -> Step {
        let mut example: Example = self.polys.iter().map(|poly| at.point.sign(poly)).collect::<Step<_>>()?;
        for flag in &self.flags {
            example.push(if at.true_flags.contains(flag) { Sign::Greater } else { Sign::Less });
        }
        if self.seen.insert(example.clone()) {
            let examples = if formulas.holds(root, at)? { &mut self.positives } else { &mut self.negatives };
            examples.push(example);
        }
        Ok(())
    }

    /// About ten points for each orthant. Their coordinates are small wholes, halves and quarters.
    fn add_random(&mut self, formulas: &Formulas, root: Formula) -> Step {
        let variables = formulas.variables(root);
        let mut random = Random::with_seed(0);
        for _ in 0..MOST_RANDOM_EXAMPLES.min(10 << variables.len().min(8)) {
            let mut at = Assignment::default();
            let range = 1 << random.u32(1..6);
            for &var in &variables {
                let numerator = Int::from(random.i64(-range..=range));
                let denominator = Int::from(1 << random.u32(..3));
                at.point.set_rational(var, Rat::new(&numerator, &denominator))?;
            }
            for &flag in &self.flags {
                at.set_flag(flag, random.bool());
            }
            self.add(formulas, root, &at)?;
        }
        Ok(())
    }

    fn write_literal(&self, formulas: &mut Formulas, Literal { feature, signs }: Literal) -> Formula {
        match self.polys.get(feature) {
            Some(poly) => formulas.atom(poly, signs),
            None => formulas.flag(self.flags[feature - self.polys.len()]).negated_if(!signs.allows(Sign::Greater)),
        }
    }

    /// The disjunction of `cubes`. The literal that most of them share is written once for them.
    fn write(&self, formulas: &mut Formulas, cubes: Vec<Cube>) -> Formula {
        if cubes.iter().any(Vec::is_empty) {
            return Formula::TRUE;
        }
        let uses = |literal: &&Literal| cubes.iter().filter(|cube| cube.contains(literal)).count();
        let Some(&common) = cubes.iter().flatten().max_by_key(uses) else { return Formula::FALSE };
        let (mut with, without): (Vec<_>, Vec<_>) = cubes.into_iter().partition(|cube| cube.contains(&common));
        for cube in &mut with {
            cube.retain(|&literal| literal != common);
        }
        let literal = self.write_literal(formulas, common);
        let with = self.write(formulas, with);
        let without = self.write(formulas, without);
        let parts = [literal].into_iter().chain(formulas.conjuncts(with));
        let ways = [formulas.and(parts)].into_iter().chain(formulas.disjuncts(without));
        formulas.or(ways)
    }

    /// The shorter of a disjunctive and a conjunctive form that agree with the examples.
    fn guess(&self, formulas: &mut Formulas) -> Step<Formula> {
        let disjunctive = self.write(formulas, fit(&self.positives, &self.negatives)?);
        let conjunctive = !self.write(formulas, fit(&self.negatives, &self.positives)?);
        let is_conjunctive_shorter = formulas.written_size(conjunctive) < formulas.written_size(disjunctive);
        Ok(if is_conjunctive_shorter { conjunctive } else { disjunctive })
    }
}

pub(super) fn minimize(formulas: &mut Formulas, root: Formula, options: &Options) -> Step<Formula> {
    let mut examples = Examples::new(formulas, root);
    examples.add_random(formulas, root)?;
    // One search serves all guesses, so that what it learns about `root` is kept.
    let mut cnf = Cnf::default();
    let mut search = Mcsat::new(Style::fixed(Heuristic::Brown), options);
    let root_fails = cnf.new_gate().is(true);
    let root_holds = cnf.new_gate().is(true);
    cnf.require(formulas, !root, Some(root_fails))?;
    cnf.require(formulas, root, Some(root_holds))?;
    loop {
        let guess = examples.guess(formulas)?;
        let mut is_equivalent = true;
        for (value_of_root, disagreement) in [(root_fails, guess), (root_holds, !guess)] {
            let selector = cnf.new_gate().is(true);
            cnf.require(formulas, disagreement, Some(selector))?;
            search.load(&cnf);
            if let Outcome::Sat = search.solve(&[value_of_root, selector], None)? {
                examples.add(formulas, root, &search.assignment(&cnf))?;
                is_equivalent = false;
            }
            cnf.clauses.push(vec![!selector]);
        }
        if is_equivalent {
            return Ok(if formulas.written_size(guess) <= formulas.written_size(root) { guess } else { root });
        }
    }
}
