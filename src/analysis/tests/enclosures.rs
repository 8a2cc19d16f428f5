use super::*;
use crate::algebra::{Signs, Var};
use crate::analysis::arithmetic::ratio;
use crate::analysis::{Enclosures, Form, Narrowing, Tape};

const VARIABLES: [Var; 3] = [Var(0), Var(1), Var(2)];

/// Its parts are used again and again, so that much cancels.
fn expression(graph: &mut Graph, random: &mut Random) -> Id {
    let mut pool: Vec<Id> = VARIABLES.map(|var| graph.variable(var)).into();
    for _ in 0..random.usize(1..7) {
        let [a, b] = [pool[pool.len() - 1], pool[random.usize(..pool.len())]];
        let mut factor = || ratio(random.i64(-9..10), random.i64(1..8));
        let sum = graph.sum(factor(), [(factor(), a), (factor(), b)]);
        pool.push(match random.u8(..7) {
            0 | 1 => sum,
            2 | 3 => graph.product(a, b),
            4 => graph.angle(a, b),
            _ => graph.unary(FUNCTIONS[random.usize(..FUNCTIONS.len())], a),
        });
    }
    pool[pool.len() - 1]
}

/// Within what MPFR may have rounded.
fn nearly_holds(range: Interval, value: &Float) -> bool {
    let error: Float = value.clone().abs().max(&float(1.0)) >> 1200;
    value.clone() + &error >= range.low && value.clone() - error <= range.high
}

#[test]
fn ranges_forms_and_narrowed_boxes_hold_every_point() {
    let mut random = Random::with_seed(4);
    let mut known_forms = 0;
    for round in 0..4000 {
        let mut graph = Graph::default();
        let root = expression(&mut graph, &mut random);
        let sides = VARIABLES.map(|_| awkward_interval(&mut random));
        let point = sides.map(|side| member(side, &mut random));
        let values = values(&graph, root, &point);
        let mut tape = Tape::default();
        tape.record(&graph, &[root]).unwrap();
        let mut enclosures = Enclosures::<3>::default();
        enclosures.extend(&tape, tape.len(), &sides, &VARIABLES).unwrap();
        let coordinates = [0, 1, 2].map(|place| Form::<3>::coordinate(place, sides[place]));
        for (id, value) in &values {
            let Some(value) = value else { continue };
            assert!(nearly_holds(enclosures.range(tape.slot(*id)), value), "round {round}");
            let form = enclosures.form(tape.slot(*id));
            let mut rest = value.clone() - form.center;
            for place in (0..3).filter(|&place| form.slopes[place] != 0.0) {
                rest -=
                    (point[place].clone() - coordinates[place].center) / coordinates[place].spread * form.slopes[place];
            }
            assert!(nearly_holds(Interval { low: -form.error, high: form.error }, &rest), "round {round}");
            known_forms += usize::from(form.is_known() && graph.as_variable(*id).is_none());
        }

        let Some(value) = values.last().and_then(|pair| pair.1.clone()) else { continue };
        let ends = [value.to_f64().next_down(), value.to_f64().next_up()].map(Rat::from_f64);
        let [Some(low), Some(high)] = ends else { continue };
        let formula = graph.write(|sheet| (sheet.expr(root).compare(Signs::GE, &low) & sheet.expr(root).le(&high)).id);
        let formula = tape.record(&graph, &[formula]).unwrap()[0];
        let mut narrowed = sides;
        let mut narrowing = Narrowing::default();
        assert!(
            narrowing.narrow(&tape, &tape.ranges(tape.len(), &sides).unwrap(), formula, &mut narrowed).unwrap(),
            "round {round}"
        );
        assert!(narrowing.narrow_again(&tape, &mut narrowed).unwrap(), "round {round}");
        assert!(narrowed.iter().zip(&point).all(|(&side, value)| holds(side, value)), "round {round}");
    }
    assert!(known_forms > 3000);
}

#[test]
fn derivatives_agree_with_difference_quotients() {
    let mut random = Random::with_seed(5);
    let mut checked = 0;
    for round in 0..600 {
        let mut graph = Graph::default();
        let root = expression(&mut graph, &mut random);
        let point = VARIABLES.map(|_| float(random.f64() * 2.0 - 0.5));
        for (var, derivative) in graph.gradient(root).unwrap().unwrap() {
            let mut moved = point.clone();
            moved[var.index()] += float(1e-100);
            let at = |id: Id, point: &[Float]| values(&graph, id, point).pop().unwrap().1;
            if let [Some(here), Some(there), Some(slope)] = [at(root, &point), at(root, &moved), at(derivative, &point)]
            {
                let error = ((there - here) / 1e-100f64 - &slope).abs();
                assert!(error <= (slope.abs() + 1u8) * 1e-50f64, "round {round}");
                checked += 1;
            }
        }
    }
    assert!(checked > 500);
}
