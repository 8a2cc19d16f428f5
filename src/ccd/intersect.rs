//! Refining a tree until a polynomial either vanishes on a path or does not: Intersect,
//! IntersectPath and IntersectMain.
//!
//! Every step keeps the children of each node separated. A node with an equation is split into a gcd
//! and its cofactor, which are coprime as the equation is squarefree. The generic node gives up only
//! the squarefree part of a polynomial, less the zeros that its siblings have already.

use super::gcd::{Branch, Piece, Splitter, cofactor, regular_gcd, squarefree};
use super::tree::{Path, Region, Tree};
use crate::algebra::{Point, Poly, Var};
use crate::scheduler::{Step, checkpoint, self_check, spend};

/// A real sample. With one, only the path that holds it is refined, and the tree speaks only of
/// the real cell around it: polynomials without real roots there make no nodes.
/// When a coordinate changes, the caller must prune the nodes of that coordinate.
pub(crate) struct Focus<'a> {
    pub point: &'a Point,
    /// The path that holds the sample's coordinates; it is kept up to date.
    pub path: &'a mut [u32],
    /// For each coordinate, an equation that it lies on, if one is known.
    /// That goes into the tree first, so nothing is computed where it does not hold.
    /// It is a split like any other: no result rests on the equation's holding.
    pub sections: &'a [Option<Poly>],
}

pub(crate) struct Refiner<'a> {
    tree: &'a mut Tree,
    focus: Option<Focus<'a>>,
}

type Pieces = Vec<Piece<Region>>;

impl Splitter for Refiner<'_> {
    type Part = Region;

    fn split(&mut self, poly: &Poly, part: Region) -> Step<Pieces> {
        self.intersect_path(poly, part)
    }
}

impl<'a> Refiner<'a> {
    pub fn new(tree: &'a mut Tree, focus: Option<Focus<'a>>) -> Self {
        Self { tree, focus }
    }

    /// Makes the whole tree invariant for `poly`. With `is_equation`, what is left is the partial
    /// tree on which it vanishes.
    pub fn intersect(&mut self, poly: &Poly, is_equation: bool) -> Step {
        for region in self.tree.regions(depth_of(poly))? {
            checkpoint()?;
            for Piece { part, vanishes } in self.intersect_path(poly, region)? {
                if is_equation && !vanishes {
                    for path in self.tree.update_path(&part) {
                        self.tree.cut(&path);
                    }
                }
            }
        }
        Ok(())
    }

    /// As [`Self::intersect`], for the children of the focus.
    pub fn intersect_above(&mut self, poly: &Poly, is_equation: bool) -> Step {
        let parent: &[u32] = self.focus.as_ref().map_or(&[], |focus| focus.path);
        for child in self.tree.extensions(parent) {
            for Piece { part, vanishes } in self.intersect_path(poly, self.tree.region(&child))? {
                if is_equation && !vanishes {
                    let path = self.update_path(&part).swap_remove(0);
                    self.tree.node_mut(&path).cut = true;
                }
            }
        }
        if let Some(focus) = &self.focus {
            self_check("the children separate at the sample", || self.tree.separates_at(focus.path, focus.point));
        }
        Ok(())
    }

    /// The paths that make up a region now. With a focus, only the one that holds the sample counts.
    fn update_path(&self, region: &Region) -> Vec<Path> {
        let Some(focus) = &self.focus else { return self.tree.update_path(region) };
        let path = region.path.iter().enumerate().map(|(depth, index)| *focus.path.get(depth).unwrap_or(index));
        vec![path.collect()]
    }

    /// Whether the polynomial vanishes at the sample; `None` where there is no sample to go by.
    fn vanishes_at_focus(&self, poly: &Poly) -> Step<Option<bool>> {
        let Some(focus) = &self.focus else { return Ok(None) };
        if depth_of(poly) > focus.path.len() {
            return Ok(None);
        }
        Ok(Some(focus.point.sign(poly)?.is_eq()))
    }

    fn check_at_focus(&self, poly: &Poly, vanishes: bool) {
        self_check("the path and its sample agree on a zero", || Ok(self.vanishes_at_focus(poly)? != Some(!vanishes)));
    }

    /// Splits a region by whether `poly` vanishes. A product vanishes where a factor does, so the
    /// later factors see only what is left.
    fn intersect_path(&mut self, poly: &Poly, region: Region) -> Step<Pieces> {
        if poly.is_constant() {
            return Ok(vec![Piece { part: region, vanishes: poly.is_zero() }]);
        }
        // An equation in the first variable comes from `sections`, with no chain below it, so it is
        // irreducible and primitive. It divides a polynomial in that variable, or has none of its roots.
        if let Some(equation) = &self.tree.node(&region.path[..1]).equation
            && depth_of(poly) == 1
        {
            let vanishes = poly.divide(equation).is_some();
            self.check_at_focus(poly, vanishes);
            if self.tree.is_cut(&region.path[..1]) {
                return Ok(Vec::new());
            }
            return Ok(vec![Piece { part: region, vanishes }]);
        }
        let mut done = Vec::new();
        let mut nonzero = vec![region];
        for factor in &self.deciding_factors(poly)? {
            let regions = std::mem::take(&mut nonzero);
            for piece in self.for_each_path(regions, |this, path| this.intersect_factor(factor, path))? {
                if piece.vanishes {
                    done.push(piece);
                } else {
                    nonzero.push(piece.part);
                }
            }
        }
        done.extend(nonzero.into_iter().map(|part| Piece { part, vanishes: false }));
        Ok(done)
    }

    /// The factors that tell where `poly` vanishes. With a focus, a factor that vanishes at the sample
    /// will vanish on its path, and settles it alone.
    fn deciding_factors(&self, poly: &Poly) -> Step<Vec<Poly>> {
        let factors = poly.distinct_factors()?;
        if factors.len() > 1 {
            for factor in &factors {
                if self.vanishes_at_focus(factor)? == Some(true) {
                    return Ok(vec![factor.clone()]);
                }
            }
        }
        Ok(factors)
    }

    /// Work on one path may split the others, so each is brought up to date when its turn comes.
    fn for_each_path(
        &mut self,
        mut pending: Vec<Region>,
        mut work: impl FnMut(&mut Self, &Path) -> Step<Pieces>,
    ) -> Step<Pieces> {
        let mut done = Vec::new();
        while let Some(region) = pending.pop() {
            spend(100)?;
            let paths = self.update_path(&region);
            pending.extend(paths[1..].iter().map(|path| self.tree.region(path)));
            if !self.tree.is_cut(&paths[0]) {
                done.extend(work(self, &paths[0])?);
            }
        }
        Ok(done)
    }

    /// For an irreducible polynomial. The answers are kept in the nodes of its main variable.
    fn intersect_factor(&mut self, factor: &Poly, whole: &Path) -> Step<Pieces> {
        let (path, above) = whole.split_at(depth_of(factor));
        if let Some(&vanishes) = self.tree.node(path).known.get(factor) {
            return Ok(vec![Piece { part: self.tree.region(whole), vanishes }]);
        }
        let pieces = match self.take_sample_equation(path) {
            Some(equation) => {
                let around_sample = self.intersect_path(&equation, self.tree.region(path))?.swap_remove(0);
                self.intersect_path(factor, around_sample.part)?
            }
            None => self.intersect_reduced(factor, path)?,
        };
        for Piece { part, vanishes } in &pieces {
            self.check_at_focus(factor, *vanishes);
            for path in self.update_path(part) {
                self.tree.node_mut(&path).known.insert(factor.clone(), *vanishes);
            }
        }
        Ok(pieces.into_iter().map(|Piece { part, vanishes }| Piece { part: part.extended(above), vanishes }).collect())
    }

    /// The equation that the sample is said to lie on at a node, if nothing is known there yet. The
    /// node then notes that 1 does not vanish, so that the equation is given out once.
    fn take_sample_equation(&mut self, path: &[u32]) -> Option<Poly> {
        let equation = self.focus.as_ref()?.sections.get(path.len() - 1)?.clone()?;
        if !self.tree.node(path).known.is_empty() {
            return None;
        }
        self.tree.node_mut(path).known.insert(Poly::one(), false);
        Some(equation)
    }

    /// On the path its equations vanish and their initials do not, so reduction keeps the zeros. It is
    /// only a saving, and may be skipped. The factors of a reduced polynomial are reduced, so this ends.
    fn intersect_reduced(&mut self, factor: &Poly, path: &[u32]) -> Step<Pieces> {
        let reduced = factor.reduce_if_small(&self.tree.chain(path))?;
        if reduced == *factor {
            self.intersect_main(factor, path)
        } else {
            self.intersect_path(&reduced, self.tree.region(path))
        }
    }

    /// For an irreducible polynomial whose main variable is the last of the path.
    fn intersect_main(&mut self, poly: &Poly, path: &[u32]) -> Step<Pieces> {
        let var = Var::at(path.len() - 1);
        let (below, last) = path.split_at(var.index());
        let parent = self.tree.region(below);
        let equation = self.tree.node(path).equation.clone();
        let branches = match &equation {
            Some(equation) => regular_gcd(self, poly, equation, var, parent)?,
            None => self.new_zeros(poly, var, parent)?,
        };
        let mut pieces = Vec::new();
        for Branch { part, poly: zeros } in branches {
            for path in self.update_path(&part.extended(last)) {
                let degree = zeros.degree(var);
                if degree == 0 {
                    pieces.push(Piece { part: self.tree.region(&path), vanishes: zeros.is_zero() });
                } else if equation.as_ref().is_some_and(|equation| equation.degree(var) == degree) {
                    pieces.push(Piece { part: self.tree.region(&path), vanishes: true });
                } else {
                    pieces.extend(self.split_node(&path, &zeros)?);
                }
            }
        }
        Ok(pieces)
    }

    /// The zeros of `poly` that no child of the region has yet.
    fn new_zeros(&mut self, poly: &Poly, var: Var, region: Region) -> Step<Vec<Branch<Region>>> {
        let siblings: Vec<Poly> = self.tree.node(&region.path).equations().cloned().collect();
        if siblings.contains(poly) {
            return Ok(vec![Branch { part: region, poly: Poly::one() }]);
        }
        let mut branches = squarefree(self, poly, var, region)?;
        for sibling in &siblings {
            for Branch { part, poly: zeros } in std::mem::take(&mut branches) {
                if zeros.degree(var) == 0 || !self.may_be_real(poly, var)? {
                    branches.push(Branch { part, poly: zeros });
                    continue;
                }
                for Branch { part, poly: gcd } in regular_gcd(self, &zeros, sibling, var, part)? {
                    branches.push(Branch { part, poly: cofactor(&zeros, &gcd, var)? });
                }
            }
        }
        Ok(branches)
    }

    /// Whether there is a real root over the sample. Ask only of a polynomial whose number of
    /// distinct complex roots is constant on the path below. A real root could then appear only where
    /// two conjugate ones meet, so one with none over the sample has none over its connected cell.
    fn may_be_real(&self, poly: &Poly, var: Var) -> Step<bool> {
        let Some(focus) = &self.focus else { return Ok(true) };
        Ok(!focus.point.line(poly, var)?.roots.is_empty())
    }

    /// The factors, modulo the path, of a polynomial that separates over it. Its initial does
    /// not vanish, so reduction keeps its degree, the factors separate too, and those without the
    /// variable do not vanish.
    fn sections(&self, poly: &Poly, below: &[u32]) -> Step<Vec<Poly>> {
        let var = Var::at(below.len());
        let mut sections = Vec::new();
        for factor in poly.reduce_if_small(&self.tree.chain(below))?.distinct_factors()? {
            if factor.degree(var) > 0 && self.may_be_real(&factor, var)? {
                sections.push(factor);
            }
        }
        Ok(sections)
    }

    /// Splits a node into `zeros`, which are some of its points, and the rest. With a focus, the
    /// pieces off the sample are not returned, and are never refined again.
    fn split_node(&mut self, path: &Path, zeros: &Poly) -> Step<Pieces> {
        let var = Var::at(path.len() - 1);
        let below = &path[..var.index()];
        let mut sections = Vec::new();
        for section in self.sections(zeros, below)? {
            sections.push(Piece { part: section, vanishes: true });
        }
        // The generic node stays generic. Any other keeps one of the sections that it falls into.
        let mut remainder = Piece { part: path.clone(), vanishes: false };
        if let Some(equation) = self.tree.node(path).equation.clone() {
            for section in self.sections(&cofactor(&equation, zeros, var)?, below)? {
                sections.push(Piece { part: section, vanishes: false });
            }
            let kept = sections.pop().expect("a node that is refined has a point");
            self.tree.node_mut(path).equation = Some(kept.part);
            remainder.vanishes = kept.vanishes;
        }
        let mut paths = vec![remainder];
        for Piece { part: section, vanishes } in sections {
            let holds_sample = self.vanishes_at_focus(&section)?;
            let sibling = self.tree.split_off(path, section);
            match (holds_sample, &mut self.focus) {
                (Some(true), Some(focus)) => {
                    focus.path[var.index()] = sibling[var.index()];
                    self.tree.retire(path);
                    paths = vec![Piece { part: sibling, vanishes }];
                }
                (Some(_), _) => self.tree.retire(&sibling),
                (None, _) => paths.push(Piece { part: sibling, vanishes }),
            }
        }
        Ok(paths
            .into_iter()
            .map(|Piece { part, vanishes }| Piece { part: self.tree.region(&part), vanishes })
            .collect())
    }
}

/// The length of the paths that decide whether `poly` vanishes.
fn depth_of(poly: &Poly) -> usize {
    poly.main_variable().map_or(0, |var| var.index() + 1)
}
