//! GenerateRegularSas: a condition on the free variables, in the signs of a fingerprint set of
//! polynomials, under which a system has real solutions; and its relaxation.

use std::collections::BTreeSet;

use super::border::Sfsas;
use super::open_cad::{for_each_sample, oaf, variables_of, with_projections};
use crate::algebra::{Point, Poly, Sign, Signs};
use crate::cad::{Lpcad, Role};
use crate::formula::{Circuit, Constraint, Formula, Formulas};
use crate::scheduler::{Step, checkpoint, spend};

#[cfg(test)]
mod tests;

/// A sign for each polynomial, or none where it does not matter.
type Cube = Vec<Option<Sign>>;

/// Only open cells are sampled. That is enough: a point at which no polynomial vanishes is off the
/// border, so it has the signs and the number of solutions of the open cells next to it.
pub(super) struct Fingerprints {
    /// The border polynomials come first.
    polys: Vec<Poly>,
    border_length: usize,
    is_relaxed: Vec<bool>,
    /// The signs on the open cells without real solutions, and on those with.
    cubes: [BTreeSet<Cube>; 2],
    /// One real solution.
    pub sample: Option<Point>,
}

impl Fingerprints {
    fn of(system: &Sfsas, polys: Vec<Poly>, border_length: usize) -> Step<Self> {
        let (mut cubes, mut sample) = ([BTreeSet::new(), BTreeSet::new()], None);
        for_each_sample(&polys, &variables_of(&polys), &mut |point, _| {
            let solution = system.solutions(point, 1)?.pop();
            cubes[usize::from(solution.is_some())]
                .insert(polys.iter().map(|poly| point.sign(poly).map(Some)).collect::<Step<Cube>>()?);
            sample = sample.take().or(solution);
            Ok(true)
        })?;
        Ok(Self { is_relaxed: vec![false; polys.len()], polys, border_length, cubes, sample })
    }

    /// The polynomials of the border's open CAD, and from the `oaf` of its effective part (theorem
    /// 3) as many more as it takes for signs to decide.
    pub fn generate(system: &Sfsas, border: &[Poly]) -> Step<Self> {
        if system.is_always_solvable() {
            let (mut sample, mut point) = (None, Point::default());
            for attempt in 0.. {
                checkpoint()?;
                variables_of(border)
                    .into_iter()
                    .try_for_each(|var| point.set_rational(var, super::witness::simple_value(var, attempt)))?;
                if border.iter().try_fold(true, |all, poly| Ok(all && point.sign(poly)?.is_ne()))? {
                    sample = system.solutions(&mut point, 1)?.pop();
                    break;
                }
            }
            let cubes = [BTreeSet::new(), [vec![None; border.len()]].into()];
            return Ok(Self {
                polys: border.to_vec(),
                border_length: border.len(),
                is_relaxed: vec![false; border.len()],
                cubes,
                sample,
            });
        }
        let (mut fingerprints, mut candidates) = (Self::of(system, with_projections(border)?, border.len())?, None);
        let mut batch = 1;
        while !fingerprints.separates() {
            let candidates = match &mut candidates {
                Some(known) => known,
                None => candidates.insert(oaf(&system.effective_border(border)?)?),
            };
            candidates.retain(|poly| !fingerprints.polys.contains(poly));
            candidates.sort_by_key(|poly| (poly.total_degree(), poly.terms().len()));
            assert!(!candidates.is_empty(), "the whole oaf is a fingerprint set");
            fingerprints = Self::of(
                system,
                [&fingerprints.polys[..], &candidates[..batch.min(candidates.len())]].concat(),
                border.len(),
            )?;
            batch *= 2;
        }
        Ok(fingerprints)
    }

    fn separates(&self) -> bool {
        self.cubes[0].is_disjoint(&self.cubes[1])
    }

    /// The polynomials on whose zeros the condition says nothing.
    pub fn strict_polys(&self) -> Vec<Poly> {
        self.polys.iter().zip(&self.is_relaxed).filter(|entry| !entry.1).map(|entry| entry.0.clone()).collect()
    }

    fn constraints(&self, cube: &Cube) -> Vec<Constraint> {
        let constraint = |place: usize| {
            let zero = if self.is_relaxed[place] { Signs::EQ } else { Signs::NONE };
            Constraint { poly: self.polys[place].clone(), signs: cube[place].map_or(Signs::NE, Signs::only) | zero }
        };
        (0..cube.len()).map(constraint).filter(|own| own.signs != Signs::ANY).collect()
    }

    fn formula(&self, cubes: &BTreeSet<Cube>, formulas: &mut Formulas) -> Step<Formula> {
        let mut ways = Vec::new();
        for cube in cubes {
            checkpoint()?;
            ways.push(formulas.all(&self.constraints(cube)));
        }
        Ok(formulas.or(ways))
    }

    /// Whether some point satisfies one of `cubes` and also a cube without solutions.
    fn overlaps(&self, cubes: &BTreeSet<Cube>) -> Step<bool> {
        let mut formulas = Formulas::default();
        let solvable = self.formula(cubes, &mut formulas)?;
        let unsolvable = self.formula(&self.cubes[0], &mut formulas)?;
        // Off the zeros of the relaxed polynomials, the two sides are known to be disjoint.
        let relaxed = self.polys.iter().zip(&self.is_relaxed).filter(|entry| *entry.1);
        let zeros: Vec<Formula> = relaxed.map(|entry| formulas.atom(entry.0, Signs::EQ)).collect();
        let on_zeros = formulas.or(zeros);
        let both = formulas.and([solvable, unsolvable, on_zeros]);
        let variables: Vec<_> = variables_of(&self.polys).into_iter().map(|var| (var, Role::Exists)).collect();
        Ok(Lpcad::new(Circuit::new(&formulas, both), &variables, &mut formulas).run()? == Formula::TRUE)
    }

    /// Lets the condition speak of the zeros of added polynomials too, where it can.
    pub fn relax(&mut self) -> Step {
        self.drop_unneeded()?;
        self.weaken()
    }

    /// Drops each added polynomial without which the signs still decide.
    fn drop_unneeded(&mut self) -> Step {
        for place in (self.border_length..self.polys.len()).rev() {
            spend(self.polys.len() * (self.cubes[0].len() + self.cubes[1].len()))?;
            let without = self.cubes.each_ref().map(|cubes| {
                cubes.iter().map(|cube| [&cube[..place], &cube[place + 1..]].concat()).collect::<BTreeSet<_>>()
            });
            if without[0].is_disjoint(&without[1]) {
                (self.cubes, _, _) = (without, self.polys.remove(place), self.is_relaxed.pop());
            }
        }
        Ok(())
    }

    /// Makes weak each added polynomial for which the criterion of theorem 5 holds. A point off the
    /// border satisfies the weak cube of an open cell next to it, and has solutions if that has. So
    /// if no point satisfies weak cubes of both kinds, they decide.
    fn weaken(&mut self) -> Step {
        for place in self.border_length..self.polys.len() {
            self.is_relaxed[place] = true;
            self.is_relaxed[place] = !self.overlaps(&self.cubes[1])?;
        }
        Ok(())
    }

    /// The condition as a disjunction of conjunctions, without the signs that it does not need.
    /// A shorter cube must take in no open cell without solutions. On the zeros of a weak polynomial
    /// it could still take in too much, so there the criterion is checked again.
    pub fn condition(&self) -> Step<Vec<Vec<Constraint>>> {
        let holds = |general: &Cube, special: &Cube| {
            general.iter().zip(special).all(|(sign, other)| sign.is_none() || sign == other)
        };
        let mut short = BTreeSet::<Cube>::new();
        for cube in &self.cubes[1] {
            spend(10 * short.len())?;
            if !short.iter().any(|general| holds(general, cube)) {
                let mut cube = cube.clone();
                for place in (0..cube.len()).rev() {
                    spend(10 * self.cubes[0].len())?;
                    let sign = cube[place].take();
                    cube[place] = sign.filter(|_| self.cubes[0].iter().any(|other| holds(&cube, other)));
                }
                short.insert(cube);
            }
        }
        for cube in short.clone() {
            short.remove(&cube);
            for special in self.cubes[1].iter().filter(|special| holds(&cube, special)) {
                spend(10 * short.len())?;
                if !short.iter().any(|general| holds(general, special)) {
                    short.insert(cube.clone());
                    break;
                }
            }
            spend(10 * self.cubes[1].len())?;
        }
        let cubes = if self.is_relaxed.contains(&true) && self.overlaps(&short)? { &self.cubes[1] } else { &short };
        Ok(cubes.iter().map(|cube| self.constraints(cube)).collect())
    }
}
