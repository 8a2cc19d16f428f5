//! Micro-benchmarks of the kernel, which is private, and so is compiled in here.
#![allow(dead_code, unused_imports)]

#[path = "../src/algebra/mod.rs"]
mod algebra;
#[path = "../src/flint/mod.rs"]
mod flint;
#[path = "../src/scheduler/mod.rs"]
mod scheduler;
#[path = "../src/statistics/mod.rs"]
mod statistics;

use algebra::testing::{poly, random_poly};
use algebra::{Point, Poly, Rat, Real, Var};
use divan::Bencher;

/// Fresh input each time, so that no cache answers.
fn bench<T>(bencher: Bencher, variables: u32, degree: u32, routine: impl Fn(&Poly, &Poly) -> T) {
    let mut random = scheduler::Random::with_seed(1);
    let mut draw = || {
        &random_poly(&mut random, variables, degree, 4 * degree as usize, 1000)
            + &Poly::variable(Var(variables - 1)).pow(degree).unwrap()
    };
    bencher.with_inputs(|| (draw(), draw())).bench_local_refs(|(f, g)| routine(f, g));
}

/// The point (√2, √3).
fn square_roots() -> Point {
    let positive_root = |text| Real::roots_of(&poly(text).to_dense()).unwrap().remove(1);
    Point::from_values(["aa - 2", "aa - 3"].map(positive_root)).unwrap()
}

#[divan::bench(args = [2, 8])]
fn product(bencher: Bencher, degree: u32) {
    bench(bencher, 3, degree, Poly::times);
}

#[divan::bench(args = [2, 6])]
fn gcd(bencher: Bencher, degree: u32) {
    bench(bencher, 3, degree, Poly::gcd);
}

#[divan::bench(args = [2, 6])]
fn factors(bencher: Bencher, degree: u32) {
    bench(bencher, 3, degree, |f, g| f.times(g)?.factors());
}

#[divan::bench(args = [2, 4, 8])]
fn resultant(bencher: Bencher, degree: u32) {
    bench(bencher, 3, degree, |f, g| f.resultant(g, Var(2)));
}

#[divan::bench(args = [3, 6])]
fn subresultant_chain(bencher: Bencher, degree: u32) {
    bench(bencher, 3, degree, |f, g| f.subresultants(g, Var(2)));
}

#[divan::bench(args = [2, 5, 30])]
fn real_roots(bencher: Bencher, degree: u32) {
    bench(bencher, 1, degree, |f, _| Real::roots_of(&f.to_dense()));
}

#[divan::bench(args = [2, 5])]
fn roots_over_an_algebraic_point(bencher: Bencher, degree: u32) {
    let point = square_roots();
    bench(bencher, 3, degree, |f, _| point.line(f, Var(2)));
}

#[divan::bench]
fn filtered_sign(bencher: Bencher) {
    let point = square_roots();
    bench(bencher, 2, 4, |f, _| point.sign(f));
}

#[divan::bench]
fn exact_zero_test(bencher: Bencher) {
    let point = square_roots();
    let zero = poly("aabb - 6");
    bench(bencher, 2, 4, |f, _| point.sign(&f.times(&zero)?));
}

fn main() {
    divan::main();
}
