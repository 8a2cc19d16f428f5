//! Signs and roots over points with algebraic coordinates.

use super::*;

#[test]
fn signs_and_roots_over_towers_agree_with_qqbar() {
    for_seeds(150, |random| {
        let (mut point, mut values, mut definitions) = (Point::default(), Vec::new(), Vec::new());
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
