//! A short formula equivalent to a given one, learned from examples. A normal form is fitted to the
//! signs of the formula's polynomials at some points; each point where the two differ joins them.
//!
//! The fitting is a heuristic that nothing rests on: a guess is returned only after a complete search
//! has found no point where it differs, either way. Each such point brings a new vector of signs,
//! and there are finitely many.

use crate::algebra::{Int, Poly, Rat, Set, Sign, Signs};
use crate::engines::mcsat::{Mcsat, Outcome, Style};
use crate::formula::{Assignment, Flag, Formula, Formulas};
use crate::options::Options;
use crate::sat::Cnf;
use crate::scheduler::{Random, Step, spend};

const RANDOM_EXAMPLES: usize = 150;
const RELATIONS: [Signs; 6] = [Signs::GE, Signs::LE, Signs::GT, Signs::LT, Signs::EQ, Signs::NE];

/// The number of a feature, and the signs it may have. A flag is a feature that is positive if true.
type Literal = (usize, Signs);
type Example = Vec<Sign>;

struct Examples {
    polys: Vec<Poly>,
    flags: Vec<Flag>,
    /// The false ones, and the true ones.
    by_value: [Vec<Example>; 2],
    seen: Set<Example>,
}

fn satisfies(example: &Example, cube: &[Literal]) -> bool {
    cube.iter().all(|&(feature, signs)| signs.allows(example[feature]))
}

/// A conjunction that holds at `seed` and at no negative, and at many positives.
fn grow_cube(seed: &Example, mut positives: Vec<&Example>, all_negatives: &[Example]) -> Step<Vec<Literal>> {
    let (mut cube, mut negatives): (Vec<Literal>, Vec<&Example>) = (Vec::new(), all_negatives.iter().collect());
    while !negatives.is_empty() {
        spend(seed.len() * (100 + 2 * (positives.len() + negatives.len())))?;
        let mut best: Option<(f64, Literal)> = None;
        for (feature, &own) in seed.iter().enumerate() {
            let tally = |examples: &[&Example]| {
                examples.iter().fold([0usize; 3], |mut tally, example| {
                    (tally[(example[feature] as i8 + 1) as usize] += 1, tally).1
                })
            };
            let tallies = [tally(&positives), tally(&negatives)];
            for signs in RELATIONS.into_iter().filter(|signs| signs.allows(own)) {
                let [kept, left] = tallies
                    .map(|tally| signs.iter().map(|sign| tally[(sign as i8 + 1) as usize]).sum::<usize>() as f64);
                let merit = (negatives.len() as f64 - left) * (kept / positives.len() as f64).powi(2);
                if merit > best.map_or(0.0, |best| best.0) {
                    best = Some((merit, (feature, signs)));
                }
            }
        }
        let literal = best.expect("the signs determine the formula's value").1;
        positives.retain(|example| satisfies(example, &[literal]));
        negatives.retain(|example| satisfies(example, &[literal]));
        cube.push(literal);
    }
    for place in (0..cube.len()).rev() {
        let literal = cube.remove(place);
        if all_negatives.iter().any(|example| satisfies(example, &cube)) {
            cube.insert(place, literal);
        }
    }
    Ok(cube)
}

/// A disjunction of conjunctions that tells the positives from the negatives.
fn fit(positives: &[Example], negatives: &[Example]) -> Step<Vec<Vec<Literal>>> {
    let (mut cubes, mut open): (Vec<Vec<Literal>>, Vec<&Example>) = (Vec::new(), positives.iter().collect());
    open.sort_by_key(|example| example.iter().filter(|sign| sign.is_eq()).count());
    while let Some(&seed) = open.first() {
        let cube = grow_cube(seed, open.clone(), negatives)?;
        open.retain(|example| !satisfies(example, &cube));
        cubes.push(cube);
    }
    for place in (0..cubes.len()).rev() {
        spend(10 * positives.len())?;
        let cube = cubes.remove(place);
        if positives
            .iter()
            .any(|example| satisfies(example, &cube) && !cubes.iter().any(|other| satisfies(example, other)))
        {
            cubes.insert(place, cube);
        }
    }
    Ok(cubes)
}

impl Examples {
    fn add(&mut self, formulas: &Formulas, root: Formula, at: &Assignment) -> Step {
        let flags =
            self.flags.iter().map(|flag| Ok(if at.true_flags.contains(flag) { Sign::Greater } else { Sign::Less }));
        let example: Example = self.polys.iter().map(|poly| at.point.sign(poly)).chain(flags).collect::<Step<_>>()?;
        if self.seen.insert(example.clone()) {
            self.by_value[usize::from(formulas.holds(root, at)?)].push(example);
        }
        Ok(())
    }

    /// The literal that most cubes share is written once for them.
    fn write(&self, formulas: &mut Formulas, cubes: Vec<Vec<Literal>>) -> Formula {
        let uses = |literal: &&Literal| cubes.iter().filter(|cube| cube.contains(literal)).count();
        let Some(&common) = cubes.iter().flatten().max_by_key(uses).filter(|_| !cubes.iter().any(Vec::is_empty)) else {
            return Formula::of(!cubes.is_empty());
        };
        let (mut with, without): (Vec<_>, Vec<_>) = cubes.into_iter().partition(|cube| cube.contains(&common));
        with.iter_mut().for_each(|cube| cube.retain(|literal| *literal != common));
        let literal = match self.polys.get(common.0) {
            Some(poly) => formulas.atom(poly, common.1),
            None => formulas.flag(self.flags[common.0 - self.polys.len()]).negated_if(!common.1.allows(Sign::Greater)),
        };
        let (with, without) = (self.write(formulas, with), self.write(formulas, without));
        let parts = [literal].into_iter().chain(formulas.conjuncts(with));
        let ways = [formulas.and(parts)].into_iter().chain(formulas.disjuncts(without));
        formulas.or(ways)
    }

    fn guess(&self, formulas: &mut Formulas) -> Step<Formula> {
        let [negatives, positives] = &self.by_value;
        let guesses =
            [self.write(formulas, fit(positives, negatives)?), !self.write(formulas, fit(negatives, positives)?)];
        Ok(guesses[usize::from(formulas.written_size(guesses[1]) < formulas.written_size(guesses[0]))])
    }
}

pub(super) fn minimize(formulas: &mut Formulas, root: Formula, options: &Options) -> Step<Formula> {
    let mut polys = formulas.polys(root);
    polys.sort_by_key(|poly| (poly.total_degree(), poly.terms().len()));
    let mut examples =
        Examples { polys, flags: formulas.flags(root), by_value: Default::default(), seen: Set::default() };
    let (variables, mut random) = (formulas.variables(root), Random::with_seed(0));
    for _ in 0..RANDOM_EXAMPLES.min(10 << variables.len().min(8)) {
        let (mut at, size) = (Assignment::default(), 1 << random.u32(1..6));
        for &var in &variables {
            at.point.set_rational(var, Rat::new(&random.i64(-size..=size).into(), &Int::from(1 << random.u32(..3))))?;
        }
        examples.flags.iter().for_each(|&flag| at.set_flag(flag, random.bool()));
        examples.add(formulas, root, &at)?;
    }
    let (mut cnf, mut search) = (Cnf::default(), Mcsat::new(Style::fixed(crate::cad::Heuristic::Brown), options));
    let values = [cnf.new_gate().is(true), cnf.new_gate().is(true)];
    cnf.require(formulas, !root, Some(values[0]))?;
    cnf.require(formulas, root, Some(values[1]))?;
    loop {
        let (guess, mut agrees) = (examples.guess(formulas)?, true);
        for (value, opposite) in values.into_iter().zip([guess, !guess]) {
            let selector = cnf.new_gate().is(true);
            cnf.require(formulas, opposite, Some(selector))?;
            search.load(&cnf);
            if let Outcome::Sat = search.solve(&[value, selector], None)? {
                examples.add(formulas, root, &search.assignment(&cnf))?;
                agrees = false;
            }
            cnf.clauses.push(vec![!selector]);
        }
        if agrees {
            return Ok(if formulas.written_size(guess) <= formulas.written_size(root) { guess } else { root });
        }
    }
}
