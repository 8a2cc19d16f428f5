//! GenerateRegularSas: a condition on the free variables, in the signs of a fingerprint set of
//! polynomials, under which a system has real solutions; and its relaxation.
//!
//! For example, `y^2 = 2` with `y < x` has a solution where `x` is above the smaller root of the border
//! `x^2 - 2`. That is positive on both outer intervals, so the fingerprint set needs `x` too. Nothing
//! happens at `x = 0`, and relaxation lets the condition hold there, which saves a component.

use std::collections::BTreeSet;

use super::border::Sfsas;
use super::lists::{sort_simplest_first, try_all};
use super::open_cad::{for_each_sample, oaf, variables_of, with_projections};
use super::witness::set_simple_values;
use crate::algebra::{Point, Poly, Sign, Signs};
use crate::cad::{Lpcad, Role};
use crate::formula::{Circuit, Constraint, Formula, Formulas};
use crate::scheduler::{Step, checkpoint, spend};

#[cfg(test)]
mod tests;

/// A sign for each polynomial, or none where it does not matter.
type Cube = Vec<Option<Sign>>;

/// Whether `special` has every sign that `general` asks for.
fn subsumes(general: &Cube, special: &Cube) -> bool {
    general.iter().zip(special).all(|(sign, other)| sign.is_none() || sign == other)
}

/// The cubes without the sign of one polynomial.
fn without_place(cubes: &BTreeSet<Cube>, place: usize) -> BTreeSet<Cube> {
    cubes.iter().map(|cube| [&cube[..place], &cube[place + 1..]].concat()).collect()
}

/// Only open cells are sampled. That is enough: a point at which no polynomial vanishes is off the
/// border, so it has the signs and the number of solutions of the open cells next to it.
pub(super) struct Fingerprints {
    /// The border polynomials come first.
    polys: Vec<Poly>,
    border_length: usize,
    /// For each polynomial, whether its sign is read as a weak inequality.
    is_relaxed: Vec<bool>,
    /// The signs on the open cells with real solutions.
    solvable: BTreeSet<Cube>,
    /// The signs on the open cells without.
    unsolvable: BTreeSet<Cube>,
    /// One real solution.
    pub sample: Option<Point>,
}

impl Fingerprints {
    fn of(system: &Sfsas, polys: Vec<Poly>, border_length: usize) -> Step<Self> {
        let mut solvable = BTreeSet::new();
        let mut unsolvable = BTreeSet::new();
        let mut sample = None;
        for_each_sample(&polys, &variables_of(&polys), &mut |point, _| {
            let solution = system.solutions(point, 1)?.pop();
            let cube = polys.iter().map(|poly| point.sign(poly).map(Some)).collect::<Step<Cube>>()?;
            if let Some(solution) = solution {
                solvable.insert(cube);
                sample.get_or_insert(solution);
            } else {
                unsolvable.insert(cube);
            }
            Ok(true)
        })?;
        Ok(Self { is_relaxed: vec![false; polys.len()], polys, border_length, solvable, unsolvable, sample })
    }

    /// For a system with a solution at every point off the border. No sign matters.
    fn of_always_solvable(system: &Sfsas, border: &[Poly]) -> Step<Self> {
        let sample = system.solutions(&mut simple_point_off(border)?, 1)?.pop();
        Ok(Self {
            polys: border.to_vec(),
            border_length: border.len(),
            is_relaxed: vec![false; border.len()],
            solvable: BTreeSet::from([vec![None; border.len()]]),
            unsolvable: BTreeSet::new(),
            sample,
        })
    }

    /// The polynomials of the border's open CAD, and from the `oaf` of its effective part (theorem
    /// 3) as many more as it takes for signs to decide.
    pub fn generate(system: &Sfsas, border: &[Poly]) -> Step<Self> {
        if system.is_always_solvable() {
            return Self::of_always_solvable(system, border);
        }
        let mut fingerprints = Self::of(system, with_projections(border)?, border.len())?;
        if fingerprints.separates() {
            return Ok(fingerprints);
        }
        let mut candidates = oaf(&system.effective_border(border)?)?;
        // Each round samples all cells again, so the batches double to keep the rounds few.
        let mut batch = 1;
        while !fingerprints.separates() {
            candidates.retain(|poly| !fingerprints.polys.contains(poly));
            sort_simplest_first(&mut candidates);
            assert!(!candidates.is_empty(), "the whole oaf is a fingerprint set");
            let added = &candidates[..batch.min(candidates.len())];
            fingerprints = Self::of(system, [&fingerprints.polys[..], added].concat(), border.len())?;
            batch *= 2;
        }
        Ok(fingerprints)
    }

    /// Whether the signs decide if there is a solution.
    fn separates(&self) -> bool {
        self.unsolvable.is_disjoint(&self.solvable)
    }

    /// The polynomials on whose zeros the condition says nothing.
    pub fn strict_polys(&self) -> Vec<Poly> {
        let places = (0..self.polys.len()).filter(|&place| !self.is_relaxed[place]);
        places.map(|place| self.polys[place].clone()).collect()
    }

    fn constraints(&self, cube: &Cube) -> Vec<Constraint> {
        let constraint_at = |place: usize| {
            let zero = if self.is_relaxed[place] { Signs::EQ } else { Signs::NONE };
            Constraint { poly: self.polys[place].clone(), signs: cube[place].map_or(Signs::NE, Signs::only) | zero }
        };
        (0..cube.len()).map(constraint_at).filter(|constraint| constraint.signs != Signs::ANY).collect()
    }

    fn formula(&self, cubes: &BTreeSet<Cube>, formulas: &mut Formulas) -> Step<Formula> {
        let mut disjuncts = Vec::new();
        for cube in cubes {
            checkpoint()?;
            disjuncts.push(formulas.all(&self.constraints(cube)));
        }
        Ok(formulas.or(disjuncts))
    }

    /// Whether some point satisfies one of `cubes` and also a cube without solutions.
    fn overlaps(&self, cubes: &BTreeSet<Cube>) -> Step<bool> {
        let mut formulas = Formulas::default();
        let solvable = self.formula(cubes, &mut formulas)?;
        let unsolvable = self.formula(&self.unsolvable, &mut formulas)?;
        // Off the zeros of the relaxed polynomials, the two sides are known to be disjoint.
        let relaxed = (0..self.polys.len()).filter(|&place| self.is_relaxed[place]);
        let zeros: Vec<Formula> = relaxed.map(|place| formulas.atom(&self.polys[place], Signs::EQ)).collect();
        let on_zeros = formulas.or(zeros);
        let both = formulas.and([solvable, unsolvable, on_zeros]);
        let variables: Vec<_> = variables_of(&self.polys).into_iter().map(|var| Role::Exists.of(var)).collect();
        Ok(Lpcad::new(Circuit::new(&formulas, both), &variables, &mut formulas).run()? == Formula::TRUE)
    }

    /// Lets the condition speak of the zeros of added polynomials too, where it can.
    pub fn relax(&mut self) -> Step {
        self.drop_unneeded()?;
        self.weaken()
    }

    /// Drops each added polynomial without which the signs still decide.
    fn drop_unneeded(&mut self) -> Step {
        debug_assert!(!self.is_relaxed.contains(&true), "polynomials are dropped before any is made weak");
        for place in (self.border_length..self.polys.len()).rev() {
            spend(self.polys.len() * (self.unsolvable.len() + self.solvable.len()))?;
            let unsolvable = without_place(&self.unsolvable, place);
            let solvable = without_place(&self.solvable, place);
            if unsolvable.is_disjoint(&solvable) {
                self.unsolvable = unsolvable;
                self.solvable = solvable;
                self.polys.remove(place);
                self.is_relaxed.pop();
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
            if self.overlaps(&self.solvable)? {
                self.is_relaxed[place] = false;
            }
        }
        Ok(())
    }

    /// The condition as a disjunction of conjunctions, without the signs that it does not need.
    /// A shorter cube must take in no open cell without solutions. On the zeros of a weak polynomial
    /// it could still take in too much, so there the criterion is checked again.
    pub fn condition(&self) -> Step<Vec<Vec<Constraint>>> {
        let short = self.irredundant(self.short_cubes()?)?;
        let takes_in_too_much = self.is_relaxed.contains(&true) && self.overlaps(&short)?;
        let cubes = if takes_in_too_much { &self.solvable } else { &short };
        Ok(cubes.iter().map(|cube| self.constraints(cube)).collect())
    }

    /// Short cubes that take in all open cells with solutions, and no other.
    fn short_cubes(&self) -> Step<BTreeSet<Cube>> {
        let mut short = BTreeSet::new();
        for cube in &self.solvable {
            spend(10 * short.len())?;
            if !short.iter().any(|general| subsumes(general, cube)) {
                short.insert(self.shortened(cube.clone())?);
            }
        }
        Ok(short)
    }

    /// Drops each sign, from the last, that is not needed to keep out a cell without solutions.
    fn shortened(&self, mut cube: Cube) -> Step<Cube> {
        for place in (0..cube.len()).rev() {
            spend(10 * self.unsolvable.len())?;
            let Some(sign) = cube[place].take() else { continue };
            if self.unsolvable.iter().any(|other| subsumes(&cube, other)) {
                cube[place] = Some(sign);
            }
        }
        Ok(cube)
    }

    /// Drops each cube whose cells the others take in.
    fn irredundant(&self, mut cubes: BTreeSet<Cube>) -> Step<BTreeSet<Cube>> {
        for cube in cubes.clone() {
            cubes.remove(&cube);
            for special in self.solvable.iter().filter(|special| subsumes(&cube, special)) {
                spend(10 * cubes.len())?;
                if !cubes.iter().any(|general| subsumes(general, special)) {
                    cubes.insert(cube.clone());
                    break;
                }
            }
            spend(10 * self.solvable.len())?;
        }
        Ok(cubes)
    }
}

/// A point with simple coordinates at which none of `polys` vanishes.
fn simple_point_off(polys: &[Poly]) -> Step<Point> {
    let mut point = Point::default();
    let mut attempt = 0;
    loop {
        checkpoint()?;
        set_simple_values(&mut point, &variables_of(polys), attempt)?;
        if try_all(polys, |poly| Ok(point.sign(poly)?.is_ne()))? {
            return Ok(point);
        }
        attempt += 1;
    }
}
