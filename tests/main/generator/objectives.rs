//! Objectives whose optimum is known.

use super::refuted::Certificate;
use super::{Command, Generator, Known, Objective, Optimum, Problem};
use crate::exact::{Tree, numeral, tree};

impl Generator {
    pub(super) fn planted_optimum(&mut self) -> Problem {
        let Certificate { mut constraints, nonnegative } =
            if self.one_in(3) { self.corner_certificate() } else { self.certificate() };
        let mut least = self.coefficient();
        if self.features.has_algebraic_point {
            // The bound cuts off the lesser conjugates of the planted `a`.
            let floor = self.point.field.approximate(&self.value(&tree!("(- a 0.125)")));
            constraints.push(self.equation_of_first_coordinate());
            constraints.push(tree!("(> a {})", numeral(&((floor * 16u8).ceil() / 16u8))));
            least = tree!("(+ a {least})");
        }
        let value = self.value(&least);
        // No other constraint has `c` or `d`.
        let (slack, infimum) = match self.random.u8(..8) {
            0 => {
                constraints.push(tree!("(> c 0.0)"));
                ("c", Optimum::Approached(value))
            }
            1 => {
                constraints.push(tree!("(>= (* c d d) 1.0)"));
                ("c", Optimum::Approached(value))
            }
            2 => {
                constraints.push(tree!("(< c {})", self.sum(2)));
                ("c", Optimum::Unbounded)
            }
            _ => ("0.0", Optimum::Attained(value)),
        };
        let term = tree!("(+ {least} {nonnegative} {slack})");
        let (objective, optimum) = if self.random.bool() {
            (Objective { command: "minimize", term }, infimum)
        } else {
            (Objective { command: "maximize", term: tree!("(- {term})") }, infimum.negated())
        };
        let mut commands: Vec<Command> = constraints.into_iter().map(Command::Assert).collect();
        commands.extend([Command::Optimize(objective), Command::Check(Vec::new())]);
        Problem { commands, point: self.point.clone(), known: Known::Optimum(optimum) }
    }

    /// The product of a huge and a tiny variable is least at their lower bounds.
    fn corner_certificate(&mut self) -> Certificate {
        self.features.has_algebraic_point = false;
        let constraints = self.extreme_corner(">=");
        Certificate { constraints, nonnegative: self.less_its_value(Tree::parse("(* a b)")) }
    }
}
