//! Signs and roots over points with algebraic coordinates.

use super::*;

#[test]
fn signs_and_roots_over_towers_agree_with_qqbar() {
    for_seeds(150, |random| {
        let mut point = Point::default();
        let mut values = Vec::new();
        let mut definitions = Vec::new();
        for var in (0..3).map(Var) {
            let [f, g] =
                [0; 2].map(|_| &random_poly(random, var.0 + 1, 2, 3, 3) + &Poly::variable(var).pow(2).unwrap());
            let definition = [f.clone(), f.times(&g)?, f.times(&f)?][random.usize(..3)].clone();
            let line = point.line(&definition, var)?;
            for (index, &sign) in line.signs.iter().enumerate() {
                point.set_rational(var, Real::between(line.roots[..index].last(), line.roots.get(index))?)?;
                assert_eq!(point.exact_sign(&definition)?, sign);
            }
            let value = random.choice(&line.roots).cloned().unwrap_or(Rat::new(&1.into(), &3.into()).into());
            point.set(var, &value)?;
            values.push(exact(&value)?);
            assert!(line.roots.is_empty() || point.sign(&definition)?.is_eq());
            definitions.extend([f, g]);
        }
        let values: Vec<&Exact> = values.iter().collect();
        for definition in definitions {
            let probe = &definition.times(&random_poly(random, 3, 1, 2, 3))? + &random_poly(random, 3, 1, 1, 1);
            assert_eq!(point.sign(&definition)?, oracle_sign(&definition, &values));
            assert_eq!(point.sign(&probe)?, oracle_sign(&probe, &values));
        }
        Ok(())
    });
}

#[test]
fn equal_numbers_with_different_definitions_compare_equal() -> Step {
    let root_two = Real::roots_of(&poly("aa - 2").to_dense())?.remove(1);
    let point = Point::from_values([root_two.clone()])?;
    // (b - a)(b - 3), in a form that hides the factors.
    let line = point.line(&poly("bb - ab - 3b + 3a + aa - 2"), Var(1))?;
    assert!(line.roots[0].compare(&root_two)?.is_eq());
    assert!(line.roots[1].compare(&Rat::from(3).into())?.is_eq());
    assert!(point.line(&poly("aab - 2b"), Var(1))?.is_nullified());
    Ok(())
}

/// The square roots of 2 and 3, and their sum as a root of a reducible polynomial over them.
fn tower_of_square_roots() -> Step<Point> {
    let roots = ["aa - 2", "aa - 3"].map(|text| Real::roots_of(&poly(text).to_dense()).unwrap().remove(1));
    let mut point = Point::from_values(roots)?;
    let sum = point.line(&poly("cc - 2ab - 5"), Var(2))?.roots[1].clone();
    point.set(Var(2), &sum)?;
    Ok(point)
}

#[test]
fn numbers_over_separate_towers_are_told_from_conjugates_and_near_misses() -> Step {
    let [first, second] = [tower_of_square_roots()?, tower_of_square_roots()?];
    let value = |point: &Point, text, nudge: &str| {
        let scale = &Int::ONE << 300;
        point.quotient(&(&poly(text).scale(&scale) + &poly(nudge)), &Poly::constant(scale))
    };
    let sum = first.value(Var(2));
    assert!(sum.compare(second.value(Var(2)))?.is_eq());
    assert!(sum.compare(&value(&second, "a + b", "0")?)?.is_eq());
    assert!(sum.compare(&value(&second, "c", "a - b")?)?.is_gt());
    // These two are conjugates, and share 300 bits.
    assert!(value(&first, "a", "b")?.compare(&value(&second, "a", "-b")?)?.is_gt());
    // Both are 1, in disguise.
    assert!(value(&first, "cb - ca", "0")?.compare(&value(&second, "c - a - b + 1", "0")?)?.is_eq());
    Ok(())
}

/// Their minimal polynomials have the degree 4096.
#[test]
fn close_numbers_over_tall_towers_are_ordered_with_little_work() -> Step {
    let nested_root = |start: i64| {
        let mut value = Real::from(Rat::from(start));
        for _ in 0..12 {
            value = Point::from_values([value])?.line(&poly("bb - a - 10000"), Var(1))?.roots[1].clone();
        }
        Ok(value)
    };
    let [smaller, larger] = [nested_root(2)?, nested_root(3)?];
    let order = crate::scheduler::bounded(50_000_000, || smaller.compare(&larger))?;
    assert_eq!(order, Some(Sign::Less));
    Ok(())
}

#[test]
fn zeros_are_told_from_conjugates_and_from_tiny_values() -> Step {
    set_self_checks(true);
    let point = tower_of_square_roots()?;
    for zero in ["c - a - b", "cccc - 10cc + 1", "ccc - 9c - 2a", "cb - ca - 1"].map(poly) {
        assert!(point.sign(&zero)?.is_eq(), "{zero:?}");
        for bits in [90, 380, 2000] {
            for nudge in ["1", "a - b", "c + a + b", "a - c"].map(poly) {
                assert_eq!(point.sign(&(&zero.scale(&(&Int::ONE << bits)) + &nudge))?, point.sign(&nudge)?);
            }
        }
    }
    // These are so small that balls fail, and the last vanishes at a conjugate.
    let tiny = poly("a - 1").pow(401)?;
    let tiny = tiny.reduce([&poly("aa - 2")])?;
    assert_eq!(point.sign(&tiny.times(&poly("c + a + b"))?)?, point.sign(&tiny)?);
    assert!(point.sign(&tiny)?.is_ne());
    Ok(())
}

#[test]
fn lines_survive_vanishing_initials_and_hidden_repeated_roots() -> Step {
    set_self_checks(true);
    let point = tower_of_square_roots()?;
    let hidden_zero = poly("c - a - b");
    let cases = [
        (poly("dd - 2ad + 2"), 1),
        (poly("dd - 2cd + 2ab + 5").times(&poly("d - a"))?, 2),
        (poly("d - c").times(&poly("d - a - b"))?.times(&poly("2d - 1").pow(2)?)?, 2),
        (poly("dd - ab").pow(2)?.times(&poly("dddd - 6"))?, 2),
        (poly("ddd - ad"), 3),
        (poly("dd + c"), 0),
    ];
    for (f, count) in cases {
        let plain = point.line(&f, Var(3))?;
        assert_eq!(plain.roots.len(), count, "{f:?}");
        let padded = point.line(&(&f + &hidden_zero.times(&poly("ddddddddd + d + 1"))?), Var(3))?;
        assert_same_numbers(&padded.roots, &plain.roots)?;
        assert_eq!(padded.signs, plain.signs);
        // A negative factor must turn every sign, though reducing and normalizing lose it.
        let turned = point.line(&f.times(&poly("a - b"))?, Var(3))?;
        assert!(turned.signs.iter().map(|sign| sign.reverse()).eq(plain.signs.iter().copied()));
        for root in &plain.roots {
            assert!(root.compare(&root.minimal()?)?.is_eq());
        }
    }
    Ok(())
}

#[test]
fn a_minimal_polynomial_is_found_where_a_conjugate_nullifies_the_definition() -> Step {
    let mut point = tower_of_square_roots()?;
    let sum = poly("c + a + b");
    let root = point.line(&(&sum.times(&poly("dd"))? - &poly("cc - 2ab - 5 + ca + ab + 2")), Var(3))?.roots[1].clone();
    assert_eq!(root.indexed_root()?, Some(IndexedRoot { poly: poly("aaaa - 2").to_dense(), index: 1 }));
    point.set(Var(3), &root)?;
    assert!(point.sign(&poly("dd - a"))?.is_eq());
    Ok(())
}

#[test]
fn rolles_theorem_over_a_point_finds_the_same_roots() {
    for_seeds(30, |random| {
        let root_two = Real::roots_of(&poly("aa - 2").to_dense())?.remove(1);
        let Real::Algebraic(root) = &root_two else { unreachable!("the root is irrational") };
        let tower = tower::Tower::over([root]);
        let [f, g] = [5, 2].map(|degree| &random_poly(random, 2, degree, 3, 3) + &poly("b").pow(degree + 1).unwrap());
        // The last terms have coefficients that vanish.
        let product = &f.times(&g.pow(random.u32(..3))?)? + &poly("aab - 2b + aa - 2");
        assert_same_numbers(&tower.sparse_roots(&product)?.values, &tower.line(&product)?.roots)
    });
}

#[test]
fn a_cached_line_is_never_that_of_other_values() {
    let polys = ["c - a", "cc - ab", "ac - b", "b - c"].map(poly);
    let mut values = Real::roots_of(&poly("aa - 2").to_dense()).unwrap();
    values.extend([0, 1, -2].map(|value| Real::from(Rat::from(value))));
    for_seeds(20, |random| {
        let mut point = Point::default();
        for _ in 0..60 {
            let var = Var(random.u32(..3));
            match random.u8(..8) {
                0 => point.unset(var),
                1 => point = point.clone(),
                _ => point.set(var, &values[random.usize(..values.len())])?,
            }
            let f = &polys[random.usize(..polys.len())];
            let var = Var(random.u32(1..3));
            let fresh = Point::from_values((0..3).map(|index| point.value(Var(index)).clone()))?.line(f, var)?;
            assert_same_numbers(&point.line(f, var)?.roots, &fresh.roots)?;
            assert_eq!(point.line(f, var)?.signs, fresh.signs);
        }
        Ok(())
    });
}
