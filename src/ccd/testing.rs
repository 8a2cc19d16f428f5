//! For the tests of everything that decomposes: awkward polynomials, and the plain decomposition to
//! hold the results against. That has Hong's full projection, and no tree, chain or local projection.

use crate::algebra::testing::{poly, random_poly};
use crate::algebra::{Point, Poly, Real, Sign, Signs, Var, push_new};
use crate::formula::Constraint;
use crate::scheduler::{Random, Step, bounded, set_self_checks};

/// Far more than any test needs: only an endless loop gets here.
const MOST_WORK: u64 = 60_000_000_000;
/// A drawn case is left out if its plain decomposition is larger than these.
const MOST_SAMPLES: usize = 700;
const MOST_PROJECTED_DEGREES: u32 = 45;

const AWKWARD: &[&str] = &[
    // Conjugates and binomials.
    "aa - bb, ac - bc - 1",
    "aaa + bbb, a + b - c",
    "aa - 2, aaaa - 4, ab - 2",
    "aaa - a, aa - 1, bb - a",
    // Factors modulo the equations below, and only there.
    "aa - 2, bb - 2, ac - bc - 1",
    "aa - 2, bb - 2ab + 2, cc - b",
    "bb - a, cc - a, c - b",
    "aaa - 2, bbb - 2, bb + ab + aa",
    // Initials that vanish, and whole polynomials.
    "ac - b, c - 1",
    "acc + bc + a, c",
    "acc + bc + 1",
    "ac + b, bc + a",
    "abbb + bb - 1, ab - 1",
    // Tangency, cusps, and roots that meet off the real line.
    "aa + bb - 1, b - 1, b - aa + 1",
    "bb - aaa, b - a",
    "bbb - 3ab + 2a, bb - a",
    "bb + aa + 1, bb + 2, b - a",
    "bbbb + 2abb + 1, b - a",
    // Real zeros of a smaller dimension than the complex ones.
    "aa + bb, c - a",
    "bb - aaa + aa, a",
    "acc - bb, a + 1",
    "aa + bb + cc, a + b - c",
    "aaaa - 4aa + 4 + bb, ab + c",
];

/// What drawn polynomials are made of.
const SHAPES: &[&str] = &[
    "a",
    "a - 1",
    "a - b",
    "a + b",
    "aa - 2",
    "ab - 1",
    "ab - c",
    "aa - b",
    "aa - bb",
    "aa + bb",
    "aa - 2bb",
    "aa + bb - 1",
    "aaa - bb",
    "aaa - a - b",
    "ab + bc + ac",
    "aab - c",
    "a + b + c",
];

/// A point of one cell, and the cell's place in each stack.
pub(crate) struct Sample {
    pub index: Vec<usize>,
    pub point: Point,
}

/// Polynomials, with a sample of each cell of a cylindrical decomposition that keeps their signs.
pub(crate) struct Case {
    pub polys: Vec<Poly>,
    pub dimension: usize,
    pub samples: Vec<Sample>,
}

impl Case {
    /// `None` if the decomposition is too large for a quick test.
    pub fn new(polys: Vec<Poly>, dimension: usize) -> Step<Option<Self>> {
        let mut levels = Vec::new();
        let mut rest = factors_of(&polys)?;
        for var in (0..dimension).rev().map(Var::at) {
            if rest.iter().map(Poly::total_degree).sum::<u32>() > MOST_PROJECTED_DEGREES {
                return Ok(None);
            }
            let (level, mut lower): (Vec<Poly>, Vec<Poly>) = rest.into_iter().partition(|poly| poly.degree(var) > 0);
            if var.index() > 0 {
                lower.extend(full_projection(&level, var)?);
            }
            rest = factors_of(&lower)?;
            levels.push(level);
        }
        let mut samples = vec![Sample { index: Vec::new(), point: Point::default() }];
        for (depth, level) in levels.iter().rev().enumerate() {
            for below in std::mem::take(&mut samples) {
                for (place, point) in points_above(level, Var::at(depth), &below.point)?.into_iter().enumerate() {
                    samples.push(Sample { index: [&below.index[..], &[place]].concat(), point });
                }
                if samples.len() > MOST_SAMPLES {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Self { polys, dimension, samples }))
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.samples.iter().map(|sample| &sample.point)
    }

    /// A constraint on each polynomial, an equation more often than any other kind.
    pub fn constraints(&self, random: &mut Random) -> Vec<Constraint> {
        let kinds = [Signs::EQ, Signs::EQ, Signs::EQ, Signs::LT, Signs::LE, Signs::GT, Signs::GE, Signs::NE];
        self.polys.iter().map(|poly| Constraint::new(poly, kinds[random.usize(..kinds.len())])).collect()
    }
}

fn factors_of(polys: &[Poly]) -> Step<Vec<Poly>> {
    let mut factors = Vec::new();
    for poly in polys {
        for factor in poly.distinct_factors()? {
            push_new(&mut factors, factor);
        }
    }
    Ok(factors)
}

fn full_projection(polys: &[Poly], var: Var) -> Step<Vec<Poly>> {
    let mut projected = Vec::new();
    for (place, poly) in polys.iter().enumerate() {
        let mut reductum = poly.clone();
        while !reductum.is_zero() {
            for other in polys[..place].iter().chain([&reductum.derivative(var)]) {
                for index in 0..reductum.degree(var).min(other.degree(var)) {
                    projected.push(reductum.principal_subresultant(other, var, index)?);
                }
            }
            let initial = reductum.leading_coefficient(var);
            reductum = if initial.is_constant() { Poly::zero() } else { reductum.tail(var) };
            projected.push(initial);
        }
    }
    Ok(projected)
}

/// From left to right, a point of each sector and section of some polynomials.
pub(crate) fn points_above(polys: &[Poly], var: Var, below: &Point) -> Step<Vec<Point>> {
    let mut roots: Vec<Real> = Vec::new();
    for poly in polys {
        for root in &below.line(poly, var)?.roots {
            if let Err(place) = Real::locate(&roots, |known| known, root)? {
                roots.insert(place, root.clone());
            }
        }
    }
    let mut values: Vec<Real> = Vec::new();
    for place in 0..=roots.len() {
        values.push(Real::between(roots[..place].last(), roots.get(place))?.into());
        values.extend(roots.get(place).cloned());
    }
    let with_value = |value: &Real| {
        let mut point = below.clone();
        point.set(var, value)?;
        Ok(point)
    };
    values.iter().map(with_value).collect()
}

pub(crate) fn signs_at(polys: &[Poly], point: &Point) -> Vec<Sign> {
    polys.iter().map(|poly| point.sign(poly).unwrap()).collect()
}

/// Reads polynomials with commas between them.
pub(crate) fn polys(text: &str) -> Vec<Poly> {
    text.split(',').map(poly).collect()
}

/// Reads a list such as `aa = 2, b >= a`.
pub(crate) fn constraints(text: &str) -> Vec<Constraint> {
    let constraint = |text: &str| {
        let kinds = [Signs::LE, Signs::GE, Signs::NE, Signs::LT, Signs::GT, Signs::EQ];
        let signs = kinds.into_iter().find(|signs| text.contains(signs.symbol())).expect("there is a relation");
        let (left, right) = text.split_once(signs.symbol()).expect("it was found");
        Constraint::new(&(&poly(left) - &poly(right)), signs)
    };
    text.split(',').map(constraint).collect()
}

fn shape(random: &mut Random, dimension: usize) -> Poly {
    let mut names: Vec<Var> = (0..dimension).map(Var::at).collect();
    random.shuffle(&mut names);
    poly(SHAPES[random.usize(..SHAPES.len())]).rename(|var| names[var.index() % dimension])
}

/// Later polynomials are often made from earlier ones, so that they touch them or factor modulo them.
fn awkward_polys(random: &mut Random, dimension: usize) -> Step<Vec<Poly>> {
    let mut polys = vec![shape(random, dimension)];
    for _ in 0..random.usize(1..=3) {
        let earlier = &polys[random.usize(..polys.len())];
        let fresh = shape(random, dimension);
        let linear = random_poly(random, dimension as u32, 1, 2, 1);
        polys.push(match random.u8(..8) {
            0 => fresh.times(&linear)?,
            1 => earlier + &linear.pow(2)?,
            2 => earlier - &fresh.times(&linear)?,
            3 => &fresh.pow(2)? + &linear.pow(2)?,
            4 => &earlier.times(&linear)? + &fresh,
            5 => random_poly(random, dimension as u32, 3, 3, 2),
            _ => fresh,
        });
    }
    polys.retain(|poly| !poly.is_constant());
    Ok(polys)
}

/// Runs a test with self-checks, and fails it if it does not end.
pub(crate) fn checked(test: impl FnOnce() -> Step) {
    set_self_checks(true);
    assert_eq!(bounded(MOST_WORK, test), Ok(Some(())), "the test ends");
}

/// Runs a test on each of the awkward cases above, and on some drawn ones.
pub(crate) fn for_each_case(seed: u64, drawn: usize, mut test: impl FnMut(&Case, &mut Random) -> Step) {
    let mut random = Random::with_seed(seed);
    for text in AWKWARD {
        checked(|| {
            let dimension = if text.contains('c') { 3 } else { 2 };
            let case = Case::new(polys(text), dimension)?.expect("the case is small");
            println!("{text}");
            test(&case, &mut random)
        });
    }
    let mut done = 0;
    while done < drawn {
        checked(|| {
            let dimension = 2 + usize::from(done % 3 > 0);
            let polys = awkward_polys(&mut random, dimension)?;
            let Some(case) = Case::new(polys, dimension)?.filter(|case| !case.polys.is_empty()) else { return Ok(()) };
            println!("{:?}", case.polys);
            done += 1;
            test(&case, &mut random)
        });
    }
}
