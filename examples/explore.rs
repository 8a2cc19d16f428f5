//! Elimination, optimisation and a decomposition.

use cyclad::{Bool, Error, Real, Solver};

fn main() -> Result<(), Error> {
    let (x, y) = (Real::variable("x"), Real::variable("y"));
    let disc = (x.pow(2) + y.pow(2)).le(1);
    let mut solver = Solver::new();
    println!("shadow: {}", solver.eliminate(&Bool::exists(&[&y], &disc)?)?);
    for cell in solver.decompose(&disc, &[&x, &y])?.iter().filter(|cell| cell.truth) {
        println!("cell {:?}: {}", cell.index, cell.bounds);
    }
    solver.assert(disc);
    solver.maximize(&x + &y);
    solver.check();
    println!("largest x + y: {:?}", solver.optima()?);
    Ok(())
}
