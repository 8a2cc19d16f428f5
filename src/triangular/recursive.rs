//! The recursive cylindrical decomposition of Chen, Moreno Maza, Xia and Yang (2009). It is far
//! slower than the incremental one, and shares only the gcds with it: a reference to test against.

use super::constructible::{Constructible, RegularSystem, mpd, smpd};
use crate::algebra::{Map, Poly, Var, push_new};
use crate::ccd::{Path, Tree};
use crate::scheduler::Step;

/// A partition of the space, each system with the number of the set that it is a part of.
type Partition = Vec<(RegularSystem, usize)>;

pub(crate) fn cylindrical_decompose(polys: &[Poly], dimension: usize) -> Step<Tree> {
    let mut tree = Tree::default();
    make_cylindrical(&initial_partition(polys)?, dimension, &mut tree)?;
    Ok(tree)
}

/// On each system, each polynomial vanishes everywhere or nowhere.
fn initial_partition(polys: &[Poly]) -> Step<Partition> {
    let mut systems = vec![RegularSystem::default()];
    for poly in polys.chunks(1) {
        for system in std::mem::take(&mut systems) {
            systems.extend(mpd(system.restrict(&[], poly)?)?);
            systems.extend(mpd(system.restrict(poly, &[])?)?);
        }
    }
    Ok(systems.into_iter().zip(0..).collect())
}

fn base_of(system: &RegularSystem, var: Var) -> (RegularSystem, Vec<Poly>) {
    let (upper, lower) = system.nonzero.iter().cloned().partition(|poly| poly.degree(var) > 0);
    (RegularSystem { chain: system.chain.below(var), nonzero: lower }, upper)
}

/// Bases, each with a polynomial that separates above it and whose zeros there are in the system.
fn separate_zeros(system: &RegularSystem, var: Var) -> Step<Vec<(RegularSystem, Poly)>> {
    let (mut pending, mut separated) = (vec![system.clone()], Vec::new());
    while let Some(system) = pending.pop() {
        let (own, (base, upper)) = (system.chain.at(var).expect("the variable is algebraic"), base_of(&system, var));
        let mut obstacles = own.discriminant(var)?.distinct_factors()?;
        for poly in &upper {
            poly.resultant(own, var)?
                .distinct_factors()?
                .into_iter()
                .for_each(|factor| _ = push_new(&mut obstacles, factor));
        }
        separated.extend(mpd(base.restrict(&[], &obstacles)?)?.into_iter().map(|base| (base, own.clone())));
        for first in 0..obstacles.len() {
            pending.extend(mpd(system.restrict(&obstacles[first..=first], &obstacles[..first])?)?);
        }
    }
    Ok(separated)
}

/// The projection of a system in which `var` is free: where no inequation vanishes identically.
fn project_generic(system: &RegularSystem, var: Var) -> Step<Constructible> {
    let (base, upper) = base_of(system, var);
    upper.iter().try_fold(vec![base], |bases, poly| {
        let (mut coefficients, mut parts) = (poly.coefficients(var), Vec::new());
        coefficients.reverse();
        if coefficients.iter().any(|coefficient| coefficient.is_constant() && !coefficient.is_zero()) {
            return Ok(bases);
        }
        for (base, first) in bases.iter().flat_map(|base| (0..coefficients.len()).map(move |first| (base, first))) {
            parts.extend(base.restrict(&coefficients[..first], &coefficients[first..=first])?);
        }
        Ok(parts)
    })
}

/// Grows the tree to `dimension`, and returns each path with the set of the partition that holds it.
fn make_cylindrical(partition: &Partition, dimension: usize, tree: &mut Tree) -> Step<Vec<(Path, usize)>> {
    let Some(var) = dimension.checked_sub(1).map(Var::at) else { return Ok(vec![(Path::new(), partition[0].1)]) };
    let (mut bases, mut fibres) = (Vec::new(), Vec::<(Option<Poly>, usize)>::new());
    for (system, set) in partition {
        let parts: Vec<(RegularSystem, Option<Poly>)> = match system.chain.at(var) {
            Some(_) => separate_zeros(system, var)?.into_iter().map(|(base, section)| (base, Some(section))).collect(),
            None => project_generic(system, var)?.into_iter().map(|base| (base, None)).collect(),
        };
        for (base, section) in parts {
            bases.push(base);
            fibres.push((section, *set));
        }
    }
    let (mut numbers, mut stacks) = (Map::<Vec<usize>, usize>::default(), Vec::new());
    let mut number_of = |holders: Vec<usize>| {
        *numbers.entry(holders).or_insert_with_key(|holders| (stacks.push(holders.clone()), stacks.len() - 1).1)
    };
    let lower: Partition = smpd(&bases)?.into_iter().map(|(base, holders)| (base, number_of(holders))).collect();
    let mut paths = Vec::new();
    for (mut generic, stack) in make_cylindrical(&lower, dimension - 1, tree)? {
        generic.push(0);
        let (sections, rest): (Vec<_>, Vec<_>) =
            stacks[stack].iter().map(|&holder| &fibres[holder]).partition(|fibre| fibre.0.is_some());
        paths.extend(
            sections.into_iter().filter_map(|(section, set)| Some((tree.split_off(&generic, section.clone()?), *set))),
        );
        paths.push((generic, rest[0].1));
    }
    Ok(paths)
}
