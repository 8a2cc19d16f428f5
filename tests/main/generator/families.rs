//! The kinds of problem, and which seed gets which.

use fastrand::Rng;

use super::{Command, Features, Generator, Known, Problem};
use crate::exact::Tree;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// No known answer.
    Random,
    RandomQuantified,
    /// The planted point is a solution.
    Planted,
    PlantedQuantified,
    Factors,
    Extremes,
    BoundBooleans,
    CloseRoots,
    Wide,
    /// Several queries, of which the planted point satisfies some.
    Incremental,
    /// No solution.
    Refuted,
    Optimum,
}

/// Of every so many seeds in a row, how many each family gets.
const SHARES: [(Family, u64); 12] = [
    (Family::Random, 4),
    (Family::RandomQuantified, 1),
    (Family::Planted, 7),
    (Family::PlantedQuantified, 2),
    (Family::Factors, 4),
    (Family::Extremes, 4),
    (Family::BoundBooleans, 3),
    (Family::CloseRoots, 2),
    (Family::Wide, 3),
    (Family::Incremental, 2),
    (Family::Refuted, 4),
    (Family::Optimum, 1),
];

impl Family {
    pub fn of_seed(seed: u64) -> Self {
        let cycle: Vec<Self> = SHARES.iter().flat_map(|&(family, share)| (0..share).map(move |_| family)).collect();
        cycle[(seed % cycle.len() as u64) as usize]
    }

    /// Each variable more multiplies the cost, and the share of problems that run out of work.
    fn dimensions(self) -> &'static [usize] {
        match self {
            Self::Random | Self::Planted => &[2, 2, 3, 3, 3, 4],
            Self::Factors | Self::Extremes => &[3],
            Self::Optimum | Self::CloseRoots => &[2],
            Self::Wide => &[5, 5, 6, 6, 8, 8, 12, 28],
            _ => &[2, 2, 3],
        }
    }

    fn features(self, random: &mut Rng) -> Features {
        let mut one_in = |count: u8| random.u8(..count) == 0;
        let has_algebraic_constant = one_in(10);
        Features {
            has_cases: one_in(3),
            has_extreme_numbers: self == Self::Extremes || one_in(8),
            has_algebraic_constant,
            has_algebraic_point: has_algebraic_constant || one_in(if self == Self::CloseRoots { 2 } else { 4 }),
        }
    }
}

impl Problem {
    pub fn of_seed(seed: u64) -> Self {
        let family = Family::of_seed(seed);
        let mut random = Rng::with_seed(seed);
        let features = family.features(&mut random);
        let dimension = *random.choice(family.dimensions()).expect("the family has a dimension");
        Generator::new(random, dimension, features).problem(family)
    }
}

impl Generator {
    fn problem(&mut self, family: Family) -> Problem {
        let mut assertions = match family {
            Family::Random => self.several(2, 5, |generator| generator.formula(2)),
            Family::RandomQuantified => vec![self.formula(1), self.quantified()],
            Family::Planted => self.planted_system(),
            Family::PlantedQuantified => self.planted_quantifiers(),
            Family::Factors => self.system_of_factors(),
            Family::Extremes => self.planted_extremes(),
            Family::BoundBooleans => self.planted_booleans(),
            Family::CloseRoots => self.planted_root(),
            Family::Wide => self.planted_wide_system(),
            Family::Refuted => self.refuted_system(),
            Family::Incremental => return self.incremental(),
            Family::Optimum => return self.planted_optimum(),
        };
        if !matches!(family, Family::Random | Family::RandomQuantified | Family::Refuted) {
            for assertion in &assertions {
                assert_eq!(self.point.truth(assertion), Some(true), "the generator failed to plant {assertion}");
            }
        }
        self.random.shuffle(&mut assertions);
        let mut commands: Vec<Command> = assertions.into_iter().map(Command::Assert).collect();
        commands.push(Command::Check(Vec::new()));
        let known = if family == Family::Refuted { Known::Unsat } else { Known::Nothing };
        Problem { commands, point: self.point.clone(), known }
    }

    fn planted_quantifiers(&mut self) -> Vec<Tree> {
        let mut system = self.several(1, 2, Self::planted_atom);
        if self.one_in(3) {
            system.push(self.planted_existential());
        } else {
            let lemma = self.lemma();
            system.push(self.made_true(lemma));
        }
        system
    }

    fn planted_booleans(&mut self) -> Vec<Tree> {
        let mut system = self.several(1, 2, Self::planted_boolean_binder);
        if self.one_in(3) {
            let binder = self.boolean_binder();
            system.push(self.made_true(binder));
        }
        system.extend(self.several(0, 1, Self::planted_atom));
        system
    }

    /// Contradictions come and go, and what was learned from them must go too.
    fn incremental(&mut self) -> Problem {
        let mut commands = self.several(1, 2, |generator| Command::Assert(generator.planted_formula()));
        let mut depth = 0;
        for _ in 0..self.random.usize(3..=5) {
            let mut assumptions = Vec::new();
            match self.random.u8(..5) {
                0..=2 if depth > 0 => {
                    depth -= 1;
                    commands.push(Command::Pop);
                    commands.extend(self.several(0, 1, |generator| Command::Assert(generator.planted_formula())));
                }
                0 | 3 => assumptions = vec![self.planted_atom(), self.near_miss(), self.condition()],
                _ => {
                    depth += 1;
                    commands.push(Command::Push);
                    commands.extend(self.passing_constraints().into_iter().map(Command::Assert));
                }
            }
            commands.push(Command::Check(assumptions));
        }
        Problem { commands, point: self.point.clone(), known: Known::Nothing }
    }

    fn passing_constraints(&mut self) -> Vec<Tree> {
        match self.random.u8(..4) {
            0 => self.negative_combination(),
            1 => vec![self.near_miss()],
            2 => vec![self.formula(1)],
            _ => vec![self.planted_formula()],
        }
    }
}
