//! Random steps against evaluation: no clause that is accepted may be false at a point.

use fastrand::Rng;

use super::{HOLDS, verdict};

const RELATIONS: [&str; 6] = ["<", "<=", "=", "!=", ">=", ">"];

/// Terms as a coefficient and the exponents of `x0` and `x1`.
#[derive(Clone)]
struct Plain(Vec<(i64, u32, u32)>);

impl Plain {
    fn random(rng: &mut Rng, terms: usize, degree: u32) -> Self {
        Self((0..terms).map(|_| (rng.i64(-2..=2), rng.u32(..=degree), rng.u32(..=degree))).collect())
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().flat_map(|a| other.0.iter().map(|b| (a.0 * b.0, a.1 + b.1, a.2 + b.2))).collect())
    }

    /// It is exact, as the points are small multiples of a half.
    fn at(&self, x: f64, y: f64) -> f64 {
        self.0.iter().map(|&(coefficient, i, j)| coefficient as f64 * x.powi(i as i32) * y.powi(j as i32)).sum()
    }

    fn text(&self) -> String {
        let power = |name, exponent| if exponent == 0 { String::new() } else { format!(" {name}^{exponent}") };
        self.0
            .iter()
            .map(|&(coefficient, i, j)| format!(" {coefficient}{}{}", power("x0", i), power("x1", j)))
            .collect()
    }
}

fn holds(relation: &str, value: f64) -> bool {
    match relation {
        "!=" => value != 0.0,
        _ if value < 0.0 => relation.contains('<'),
        _ if value > 0.0 => relation.contains('>'),
        _ => relation.contains('='),
    }
}

/// Tries a clause with a random literal on each polynomial, and tells whether the rule was needed and accepted it.
fn try_clause(polys: &[Plain], facts: &str, rule: &str, argument: &str, rng: &mut Rng) -> bool {
    let relations: Vec<&str> = polys.iter().map(|_| RELATIONS[rng.usize(..6)]).collect();
    let definitions: String = polys.iter().enumerate().map(|(k, poly)| format!("(poly p{k}{})", poly.text())).collect();
    let clause: String = relations.iter().enumerate().map(|(k, relation)| format!(" p{k}{relation}")).collect();
    let steps = format!("{definitions} {facts} ({rule} c0 ({clause}) {argument})");
    let said = verdict("", &steps);
    if !said.contains(HOLDS) {
        assert!(said.contains(&format!("{rule} c0: ")), "{steps}: {said}");
        return false;
    }
    let halves = || (-6..=6).map(|halves| f64::from(halves) / 2.0);
    for (x, y) in halves().flat_map(|x| halves().map(move |y| (x, y))) {
        let is_true = polys.iter().zip(&relations).any(|(poly, relation)| holds(relation, poly.at(x, y)));
        assert!(is_true, "{steps} is false at {x}, {y}");
    }
    !verdict("", &format!("{definitions} (resolve c0 ({clause}))")).contains(HOLDS)
}

#[test]
fn boxes_are_sound() {
    let rng = &mut Rng::with_seed(2);
    let mut accepted = 0;
    for _ in 0..800 {
        let mut polys = vec![Plain::random(rng, 2, 4)];
        for _ in 0..3 {
            let (i, j) = [(1, 0), (0, 1), (1, 0), (0, 1), (2, 0), (1, 1)][rng.usize(..6)];
            polys.push(Plain(vec![([-2, -1, 1][rng.usize(..3)], i, j), (rng.i64(-1..=1), 0, 0)]));
        }
        accepted += usize::from(try_clause(&polys, "", "box", "p0", rng));
    }
    assert!(accepted > 60, "{accepted}");
}

#[test]
fn signs_are_sound() {
    let rng = &mut Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..800 {
        let [p, q] = [(); 2].map(|()| Plain::random(rng, 2, 1));
        let [m, n] = [(); 2].map(|()| rng.i64(-2..=2));
        let exponent = rng.usize(1..=3);
        let first = Plain(vec![(m, 0, 0)]).times(&p).times(&q);
        let second = (0..exponent).fold(Plain(vec![(n, 0, 0)]), |power, _| power.times(&q));
        let sum = Plain([first.0, second.0].concat());
        let identity = format!("(identity i0 ({m} p0 p1) ({n} p1^{exponent}) (-1 p2))");
        accepted += usize::from(try_clause(&[p, q, sum], &identity, "sign", "i0", rng));
    }
    assert!(accepted > 30, "{accepted}");
}
