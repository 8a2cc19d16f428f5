//! `cyclad cad`.

use std::cmp::Ordering;

use serde_json::Value as Json;

use super::{Checked, assert_membership, for_seeds, is_satisfiable, probes, subcommand, without_flags};
use crate::exact::{Point, Tree, list, tree, word};
use crate::generator::Generator;

pub const METHODS: [&[&str]; 5] =
    [&["--full"], &[], &["--method=recursive", "--full"], &["--method=local"], &["--method=local", "--full"]];

pub struct Decomposition {
    pub variables: Json,
    pub cells: Vec<Json>,
    /// Whether the false cells are listed too.
    is_full: bool,
    context: String,
}

impl Decomposition {
    pub(super) fn of(script: &str, flags: &[&str]) -> Checked<Self> {
        let reply = subcommand(&[&["cad", "--format=json"], flags].concat(), script)?;
        let document: Json = serde_json::from_str(&reply).unwrap();
        Ok(Self {
            variables: document["variables"].clone(),
            cells: document["cells"].as_array().unwrap().clone(),
            is_full: flags.contains(&"--full"),
            context: format!("cad {flags:?} on\n{script}"),
        })
    }

    /// Whether the point lies in a true cell. It must not lie in two cells, nor between them.
    pub fn has(&self, point: &Point) -> bool {
        let holders: Vec<&Json> = self.cells.iter().filter(|cell| is_in_cell(point, cell)).collect();
        let is_partition = holders.len() == 1 || holders.is_empty() && !self.is_full;
        assert!(is_partition, "{} cells have {point}\n{}", holders.len(), self.context);
        holders.iter().any(|cell| cell["truth"] == true)
    }
}

/// A bound has a meaning only over the cell's base, so the levels are tried in order.
fn is_in_cell(point: &Point, cell: &Json) -> bool {
    cell["bounds"].as_array().unwrap().iter().all(|bounds| {
        let variable = bounds["variable"].as_str().unwrap();
        is_within(point, variable, &bounds["lower"], Ordering::Greater)
            && is_within(point, variable, &bounds["upper"], Ordering::Less)
    })
}

fn is_within(point: &Point, variable: &str, end: &Json, inward: Ordering) -> bool {
    let Some(text) = end["polynomial"].as_str() else { return true };
    let polynomial = point.polynomial_in(variable, &Tree::parse(text)).unwrap();
    let coordinate = point.number(&word(variable)).unwrap();
    let side = point.field.compare_with_root(&coordinate, &polynomial, end["root"].as_u64().unwrap() as usize);
    side == inward || side.is_eq() && end["included"] == true
}

/// The formula with the coordinates of a printed point put in.
pub fn at_sample(sample: &Json, formula: &Tree) -> Tree {
    let binding =
        |entry: &Json| tree!("({} {})", entry["variable"].as_str().unwrap(), entry["exact"].as_str().unwrap());
    list("let", [Tree::List(sample.as_array().unwrap().iter().map(binding).collect()), formula.clone()])
}

/// The planted point is on its boundary.
pub fn region(generator: &mut Generator) -> Tree {
    let formula = tree!("({} {} {})", generator.pick(&["or", "and"]), generator.planted_atom(), generator.formula(0));
    without_flags(generator, &formula)
}

#[test]
fn each_point_lies_in_one_cell_with_its_truth_value() {
    for_seeds(100, |generator| {
        let formula = region(generator);
        let script = generator.flat_script(std::slice::from_ref(&formula));
        let decomposition = Decomposition::of(&script, generator.pick(&METHODS))?;
        assert_eq!(decomposition.variables, Json::from(generator.variables()), "{script}");
        for point in probes(generator) {
            assert_membership(&point, decomposition.has(&point), &formula, &decomposition.context);
        }
        Ok(())
    });
}

#[test]
fn each_sample_has_the_truth_value_of_its_cell() {
    for_seeds(30, |generator| {
        let formula = region(generator);
        let script = generator.flat_script(std::slice::from_ref(&formula));
        let mut decomposition = Decomposition::of(&script, generator.pick(&METHODS))?;
        generator.random.shuffle(&mut decomposition.cells);
        for cell in decomposition.cells.iter().take(8) {
            // A true cell is true whatever a division by zero gives, and a false one need not be false.
            let may_fail = is_satisfiable(generator, &at_sample(&cell["sample"], &tree!("(not {formula})")))?;
            if cell["truth"] == true || !formula.has(&Tree::may_divide_by_zero) {
                assert_eq!(cell["truth"], !may_fail, "{cell}\n{}", decomposition.context);
            }
        }
        Ok(())
    });
}
