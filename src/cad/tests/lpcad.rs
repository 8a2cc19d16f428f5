//! LPCAD, against the truth of a formula on the plain decomposition.

use crate::algebra::{Point, Var};
use crate::cad::*;
use crate::ccd::testing::{Case, Sample, checked, constraints, for_each_case, signs_at};
use crate::formula::{Assignment, Circuit, Formula, Formulas};
use crate::scheduler::{Random, Step};

struct Question {
    formulas: Formulas,
    matrix: Formula,
    variables: Vec<Coordinate>,
    free: usize,
}

impl Question {
    fn draw(case: &Case, free: usize, random: &mut Random) -> Self {
        let mut formulas = Formulas::default();
        let mut matrix = Formula::TRUE;
        for constraint in case.constraints(random) {
            let atom = formulas.atom(&constraint.poly, constraint.signs);
            matrix = formulas.and([matrix, atom]).negated_if(random.bool());
        }
        let mut role = |place: usize| {
            if place < free {
                Role::Free
            } else if random.bool() {
                Role::Exists
            } else {
                Role::ForAll
            }
        };
        let variables = (0..case.dimension).map(|place| role(place).of(Var::at(place))).collect();
        Self { formulas, matrix, variables, free }
    }

    fn circuit(&self) -> Circuit {
        Circuit::new(&self.formulas, self.matrix)
    }

    fn holds(&self, formula: Formula, point: &Point) -> bool {
        self.formulas.holds(formula, &Assignment { point: point.clone(), ..Assignment::default() }).unwrap()
    }

    /// The value over samples that share their first `level` coordinates.
    fn truth(&self, samples: &[Sample], level: usize) -> bool {
        let Some(&Coordinate { role, .. }) = self.variables.get(level) else {
            return self.holds(self.matrix, &samples[0].point);
        };
        let mut values =
            samples.chunk_by(|a, b| a.index[level] == b.index[level]).map(|part| self.truth(part, level + 1));
        if role == Role::Exists { values.any(|value| value) } else { values.all(|value| value) }
    }

    /// The samples over each cell of the free variables.
    fn cylinders<'a>(&self, case: &'a Case) -> impl Iterator<Item = &'a [Sample]> {
        case.samples.chunk_by(|a, b| a.index[..self.free] == b.index[..self.free])
    }
}

#[test]
fn an_eliminated_formula_is_true_where_the_quantified_one_is() {
    for_each_case(6, 30, |case, random| {
        for free in 0..=case.dimension {
            let mut question = Question::draw(case, free, random);
            let result = Lpcad::new(question.circuit(), &question.variables, &mut question.formulas).run()?;
            for samples in question.cylinders(case) {
                assert_eq!(question.holds(result, &samples[0].point), question.truth(samples, free));
            }
        }
        Ok(())
    });
}

/// Fails unless exactly one cell holds the point.
fn cell_at<'a>(cells: &'a [LabelledCell], point: &Point) -> Step<&'a LabelledCell> {
    let mut holders = cells;
    for (level, var) in (0..cells[0].index.len()).map(Var::at).enumerate() {
        let mut inside = Vec::new();
        for part in holders.chunk_by(|a, b| a.index[level] == b.index[level]) {
            if part[0].stretches[level].span_over(var, point)?.contains(point.value(var))? {
                inside.push(part);
            }
        }
        assert_eq!(inside.len(), 1);
        holders = inside[0];
    }
    Ok(&holders[0])
}

#[test]
fn the_pieces_of_a_cylinder_stay_in_order_and_keep_their_truth() {
    for_each_case(7, 30, |case, random| {
        for free in 1..=case.dimension {
            let question = Question::draw(case, free, random);
            let mut output = Cylinders { merges: random.bool() };
            let cylinder = Lpcad::new(question.circuit(), &question.variables, &mut output).run()?;
            let cells = cylinder.cells(&(0..free).map(Var::at).collect::<Vec<_>>())?;
            for samples in question.cylinders(case) {
                assert_eq!(cell_at(&cells, &samples[0].point)?.truth, question.truth(samples, free));
            }
        }
        Ok(())
    });
}

#[test]
fn a_full_cylinder_keeps_the_signs_that_the_formula_does_not_need() {
    for_each_case(8, 10, |case, random| {
        let question = Question::draw(case, case.dimension, random);
        let mut output = Cylinders { merges: false };
        let mut search = Lpcad::new(question.circuit(), &question.variables, &mut output);
        search.invariant = Some(case.polys.clone());
        let cells = search.run()?.cells(&(0..case.dimension).map(Var::at).collect::<Vec<_>>())?;
        for point in case.points() {
            let sample = Point::from_values(cell_at(&cells, point)?.sample.clone())?;
            assert_eq!(signs_at(&case.polys, point), signs_at(&case.polys, &sample));
        }
        Ok(())
    });
}

/// The second piece overlaps the first, and ends before it once `a` is above 2.
#[test]
fn overlapping_pieces_keep_the_order_of_their_upper_ends() {
    checked(|| {
        let mut formulas = Formulas::default();
        let ways = ["b < 1", "2b > 1, b < 3 - a", "b >= 3 - a"].map(|text| formulas.all(&constraints(text)));
        let matrix = formulas.or(ways);
        let variables = [Role::Free.of(Var(0)), Role::Free.of(Var(1))];
        let mut output = Cylinders { merges: false };
        let cylinder = Lpcad::new(Circuit::new(&formulas, matrix), &variables, &mut output).run()?;
        let cells = cylinder.cells(&[Var(0), Var(1)])?;
        for point in Case::new(formulas.polys(matrix), 2)?.expect("the case is small").points() {
            assert!(cell_at(&cells, point)?.truth);
        }
        Ok(())
    });
}
