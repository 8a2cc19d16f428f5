//! The recursive cylindrical decomposition of Chen, Moreno Maza, Xia and Yang (2009). It is far
//! slower than the incremental one, and shares only the gcds with it: a reference to test against.
//!
//! It partitions the whole space first, and makes the partition cylindrical from the last variable
//! down. Each system is cut until its equation separates over its projection. The projections are made
//! disjoint, and then cylindrical in turn. Over each of their cells, the systems make up one stack.

use super::constructible::{Constructible, Part, RegularSystem, mpd, smpd};
use super::lists::push_new_factors;
use crate::algebra::{Map, Poly, Var};
use crate::ccd::{Path, Tree};
use crate::scheduler::Step;

/// One system of a partition of the space, with the number of the set that it is a part of.
struct Member {
    system: RegularSystem,
    set: usize,
}

/// A system seen from its last variable.
struct Projected {
    /// Its equations and inequations in the earlier variables.
    base: RegularSystem,
    /// Its inequations with the last variable.
    inequations: Vec<Poly>,
}

/// A base, and a polynomial that separates above it.
struct Separated {
    base: RegularSystem,
    section: Poly,
}

/// What a set of the partition has over one base.
struct Fibre {
    /// `None` for all that is off the other fibres' sections.
    section: Option<Poly>,
    set: usize,
}

/// A path of the tree, with the set of the partition that holds it.
struct Leaf {
    path: Path,
    set: usize,
}

pub(crate) fn cylindrical_decompose(polys: &[Poly], dimension: usize) -> Step<Tree> {
    let mut tree = Tree::default();
    make_cylindrical(&initial_partition(polys)?, dimension, &mut tree)?;
    Ok(tree)
}

/// On each system, each polynomial vanishes everywhere or nowhere.
fn initial_partition(polys: &[Poly]) -> Step<Vec<Member>> {
    let mut systems = vec![RegularSystem::default()];
    for poly in polys.iter().map(std::slice::from_ref) {
        for system in std::mem::take(&mut systems) {
            systems.extend(mpd(system.restrict(&[], poly)?)?);
            systems.extend(mpd(system.restrict(poly, &[])?)?);
        }
    }
    Ok(systems.into_iter().enumerate().map(|(set, system)| Member { system, set }).collect())
}

fn projected(system: &RegularSystem, var: Var) -> Projected {
    let (inequations, nonzero) = system.nonzero.iter().cloned().partition(|poly| poly.degree(var) > 0);
    Projected { base: RegularSystem { chain: system.chain.below(var), nonzero }, inequations }
}

/// Bases, each with a polynomial that separates above it and whose zeros there are in the system.
fn separate_zeros(system: &RegularSystem, var: Var) -> Step<Vec<Separated>> {
    let mut pending = vec![system.clone()];
    let mut separated = Vec::new();
    while let Some(system) = pending.pop() {
        let equation = system.chain.at(var).expect("the variable is algebraic");
        let Projected { base, inequations } = projected(&system, var);
        // Off the zeros of these, the equation's roots are simple, and no inequation vanishes at one.
        let mut border = equation.discriminant(var)?.distinct_factors()?;
        for poly in &inequations {
            push_new_factors(&mut border, &poly.resultant(equation, var)?)?;
        }
        for base in mpd(base.restrict(&[], &border)?)? {
            separated.push(Separated { base, section: equation.clone() });
        }
        for first in 0..border.len() {
            pending.extend(mpd(system.restrict(&border[first..=first], &border[..first])?)?);
        }
    }
    Ok(separated)
}

/// The projection of a system in which `var` is free: where no inequation vanishes identically.
fn project_generic(system: &RegularSystem, var: Var) -> Step<Constructible> {
    let Projected { base, inequations } = projected(system, var);
    let mut bases = vec![base];
    for poly in &inequations {
        let mut coefficients = poly.coefficients(var);
        coefficients.reverse();
        if coefficients.iter().any(|coefficient| coefficient.is_constant() && !coefficient.is_zero()) {
            continue;
        }
        // One part for each coefficient that can be the first not to vanish.
        for base in std::mem::take(&mut bases) {
            for first in 0..coefficients.len() {
                bases.extend(base.restrict(&coefficients[..first], &coefficients[first..=first])?);
            }
        }
    }
    Ok(bases)
}

/// Grows the tree to `dimension`, and returns its paths of that length.
fn make_cylindrical(partition: &[Member], dimension: usize, tree: &mut Tree) -> Step<Vec<Leaf>> {
    if dimension == 0 {
        return Ok(vec![Leaf { path: Path::new(), set: partition[0].set }]);
    }
    let var = Var::at(dimension - 1);
    // Each fibre lies over the base with the same number.
    let mut bases = Vec::new();
    let mut fibres = Vec::new();
    for &Member { ref system, set } in partition {
        if system.chain.at(var).is_some() {
            for Separated { base, section } in separate_zeros(system, var)? {
                bases.push(base);
                fibres.push(Fibre { section: Some(section), set });
            }
        } else {
            for base in project_generic(system, var)? {
                bases.push(base);
                fibres.push(Fibre { section: None, set });
            }
        }
    }
    // Parts with the same fibres above them make up one set of the lower partition.
    let mut stacks: Vec<Vec<usize>> = Vec::new();
    let mut set_of_stack: Map<Vec<usize>, usize> = Map::default();
    let mut lower = Vec::new();
    for Part { system, holders } in smpd(&bases)? {
        let set = *set_of_stack.entry(holders.clone()).or_insert(stacks.len());
        if set == stacks.len() {
            stacks.push(holders);
        }
        lower.push(Member { system, set });
    }
    let mut leaves = Vec::new();
    for Leaf { path, set } in make_cylindrical(&lower, dimension - 1, tree)? {
        let stack: Vec<&Fibre> = stacks[set].iter().map(|&number| &fibres[number]).collect();
        leaves.extend(grow_stack(tree, path, &stack));
    }
    Ok(leaves)
}

/// Gives the node at `path` a child for each section. The generic child is the last that is returned.
fn grow_stack(tree: &mut Tree, path: Path, stack: &[&Fibre]) -> Vec<Leaf> {
    let mut generic = path;
    generic.push(0);
    let mut leaves = Vec::new();
    for fibre in stack {
        if let Some(section) = &fibre.section {
            leaves.push(Leaf { path: tree.split_off(&generic, section.clone()), set: fibre.set });
        }
    }
    let rest = stack.iter().find(|fibre| fibre.section.is_none()).expect("sections never fill a line");
    leaves.push(Leaf { path: generic, set: rest.set });
    leaves
}
