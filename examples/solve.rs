//! An exact model, a query under an assumption, and its core.

use cyclad::{Answer, Error, Real, Solver};

fn main() -> Result<(), Error> {
    let (x, y) = (Real::variable("x"), Real::variable("y"));
    let mut solver = Solver::new();
    solver.assert_named("circle", (x.pow(2) + y.pow(2)).equals(1));
    solver.assert_named("parabola", y.equals(x.pow(2)));
    if solver.check() == Answer::Sat {
        let value = solver.value(&y)?;
        println!("y = {value} = {}", value.to_decimal(8));
    }
    if solver.check_assuming(&[y.lt(0)]) == Answer::Unsat {
        println!("y < 0 contradicts {:?}", solver.unsat_core()?.names);
    }
    Ok(())
}
