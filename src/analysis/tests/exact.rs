use super::*;
use crate::algebra::{Sign, Var};
use crate::analysis::{Analytic, Calculator, Constant, Expr, Sheet, Transcendental, Zero};

type Writer = for<'a> fn(&'a Sheet) -> Expr<'a>;

fn third(sheet: &Sheet) -> Expr<'_> {
    sheet.number(1) / 3
}

#[test]
fn identities_are_zero_and_their_near_misses_are_not() {
    let identities: [Writer; 10] = [
        |s| third(s).sin().pow(2) + third(s).cos().pow(2) - 1,
        |s| s.number(1).sin() - third(s).sin() * 3 + third(s).sin().pow(3) * 4,
        |s| s.number(1).exp() - third(s).exp().pow(3),
        |s| (s.number(3).log() * 2 + 1).exp() - s.number(1).exp() * 9,
        |s| (s.pi() / 6).sin() * 2 - 1,
        |s| (s.pi() * 7 / 4).cos() * 2 - s.number(2).sqrt(),
        |s| (s.pi() / 5).cos() * 4 - s.number(5).sqrt() - 1,
        |s| (s.pi() * 1001 + third(s)).sin() + third(s).sin(),
        |s| third(s).apply(Unary::Asin).cos() * 3 - s.number(8).sqrt(),
        |s| third(s).apply(Unary::Atan).sin() * 3 - third(s).apply(Unary::Atan).cos(),
    ];
    for (number, identity) in identities.into_iter().enumerate() {
        let mut calculator = Calculator::default();
        let [exact, above, far_below] = calculator.graph.write(|sheet| {
            let zero = identity(sheet);
            [zero, zero + sheet.number(-200).exp(), zero - sheet.number(-100_000).exp()].map(|each| each.id)
        });
        assert_eq!(calculator.sign(exact), Ok(Some(Sign::Equal)), "identity {number}");
        assert_eq!(calculator.sign(above), Ok(Some(Sign::Greater)), "identity {number}");
        assert!(matches!(calculator.sign(far_below), Ok(None | Some(Sign::Less))), "identity {number}");
    }
}

#[test]
fn what_holds_only_for_some_signs_is_no_identity() {
    let conditional: [for<'a> fn(Expr<'a>) -> Expr<'a>; 4] = [
        |x| x.pow(2).sqrt() - x,
        |x| x.sin().apply(Unary::Asin) - x,
        |x| (-x.sin().pow(2) + 1).sqrt() - x.cos(),
        |x| (x / 2).sin().pow(2).sqrt() - (x / 2).sin(),
    ];
    for (number, write) in conditional.into_iter().enumerate() {
        let mut calculator = Calculator::default();
        let x = calculator.graph.variable(Var(0));
        let difference = calculator.graph.write(|sheet| write(sheet.expr(x)).id);
        assert_eq!(calculator.is_zero(difference), Ok(false), "expression {number}");
    }
}

#[test]
fn each_function_has_the_value_that_mpfr_gives_it() {
    let arguments = [-2.5, -1.0, -0.375, 0.0, 0.375, 1.0, 2.5];
    for (function, x, y) in
        Analytic::all().flat_map(|f| arguments.into_iter().flat_map(move |x| arguments.map(|y| (f, x, y))))
    {
        let [a, b] = [x, y].map(|value| Float::with_val(300, value));
        let wanted = match function.name() {
            "real.pi" => Float::with_val(300, rug::float::Constant::Pi),
            "exp" => a.exp(),
            "log" => a.ln(),
            "^" if x < 0.0 && y != 0.0 => continue,
            "^" => a.pow(b),
            "sin" => a.sin(),
            "cos" => a.cos(),
            "tan" => a.tan(),
            "cot" => a.cot(),
            "sec" => a.sec(),
            "csc" => a.csc(),
            "arcsin" => a.asin(),
            "arccos" => a.acos(),
            "arctan" => a.atan(),
            "arccot" => Float::with_val(300, 1).atan2(&a),
            "arcsec" => a.recip().acos(),
            "arccsc" => a.recip().asin(),
            "arctan2" if x == 0.0 && y == 0.0 => a / b,
            "arctan2" => a.atan2(&b),
            "sinh" => a.sinh(),
            "cosh" => a.cosh(),
            "tanh" => a.tanh(),
            "coth" => a.coth(),
            "sech" => a.sech(),
            "csch" => a.csch(),
            "asinh" => a.asinh(),
            "acosh" => a.acosh(),
            "atanh" => a.atanh(),
            _ if x == 0.0 => a + 1u8,
            _ if x > 0.0 => a.clone().sqrt().atan() / a.sqrt(),
            _ => (-a.clone()).sqrt().atanh() / (-a).sqrt(),
        };
        let mut calculator = Calculator::default();
        let numbers = [x, y].map(|value| calculator.graph.number(Rat::from_f64(value).unwrap()));
        let mut cases = function.cases(&mut calculator.graph, &numbers[..function.arity()]);
        cases.retain(|case| calculator.truth(case.condition).unwrap().unwrap());
        assert_eq!(cases.len(), usize::from(wanted.is_finite()), "{function:?} at {x}, {y}");
        for case in cases {
            let bounds = Transcendental::all_of(&calculator.graph, &[case.value]).unwrap()[0].bounds(200).unwrap();
            assert!((float_of(&bounds.low) - &wanted).abs() < 1e-55, "{function:?} at {x}, {y}");
        }
    }
}

#[test]
fn a_simple_zero_is_found_to_any_precision_and_a_near_miss_is_not() {
    let near = |offset: Rat, start: f64, is_tangent: bool| {
        let mut graph = Graph::default();
        let x = graph.variable(Var(0));
        let equation =
            graph.write(|sheet| (sheet.expr(x).exp() - sheet.expr(x) - 2 + i64::from(is_tangent) + &offset).id);
        Zero::near(&graph, &[equation], &[x], &[start]).unwrap()
    };
    let mut graph = Graph::default();
    let root = graph.constant(Constant::Coordinate(near(Rat::ZERO, 1.1, false).unwrap(), 0));
    let bounds = Transcendental::all_of(&graph, &[root]).unwrap()[0].bounds(2000).unwrap();
    let [low, high] = [&bounds.low, &bounds.high].map(|end| float_of(end).exp() - float_of(end) - 2u8);
    assert!(low < 0 && high > 0);
    for start in [0.0, 1e-40, 1e-20, 1e-8] {
        assert!(near(Rat::dyadic(&1.into(), -400), start, true).is_none());
    }
}
