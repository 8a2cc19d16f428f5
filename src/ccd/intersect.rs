//! Refining a tree until a polynomial either vanishes on a path or does not: Intersect,
//! IntersectPath and IntersectMain.

use super::gcd::{Splitter, cofactor, regular_gcd, squarefree};
use super::tree::Region;
use super::{Path, Tree};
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
    pub guides: &'a [Option<Poly>],
}

pub(crate) struct Refiner<'a> {
    tree: &'a mut Tree,
    focus: Option<Focus<'a>>,
}

type Parts = Vec<(Region, bool)>;

impl Splitter for Refiner<'_> {
    type Part = Region;

    fn split(&mut self, poly: &Poly, part: Region) -> Step<Parts> {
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
            for (part, vanishes) in self.intersect_path(poly, region)? {
                if is_equation && !vanishes {
                    self.tree.update_path(&part).iter().for_each(|path| self.tree.cut(path));
                }
            }
        }
        Ok(())
    }

    /// As [`Self::intersect`], for the children of the focus.
    pub fn intersect_above(&mut self, poly: &Poly, is_equation: bool) -> Step {
        for child in self.tree.extensions(self.focus.as_ref().map_or(&[], |focus| focus.path)) {
            for (part, vanishes) in self.intersect_path(poly, self.tree.region(&child))? {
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

    fn update_path(&self, region: &Region) -> Vec<Path> {
        let Some(focus) = &self.focus else { return self.tree.update_path(region) };
        vec![region.path.iter().enumerate().map(|(depth, own)| *focus.path.get(depth).unwrap_or(own)).collect()]
    }

    /// Whether the polynomial vanishes at the sample; `None` where there is no sample to go by.
    fn vanishes_at_focus(&self, poly: &Poly) -> Step<Option<bool>> {
        let focus = self.focus.as_ref().filter(|focus| depth_of(poly) <= focus.path.len());
        focus.map(|focus| Ok(focus.point.sign(poly)?.is_eq())).transpose()
    }

    fn check_at_focus(&self, poly: &Poly, vanishes: bool) {
        self_check("the path and its sample agree on a zero", || Ok(self.vanishes_at_focus(poly)? != Some(!vanishes)));
    }

    /// A product vanishes where a factor does, so the later factors see only what is left. With a
    /// focus, a factor that vanishes at the sample will vanish on its path, and settles it alone.
    fn intersect_path(&mut self, poly: &Poly, region: Region) -> Step<Parts> {
        if poly.is_constant() {
            return Ok(vec![(region, poly.is_zero())]);
        }
        // An equation in the first variable comes from `sections`, with no chain below it, so it is
        // irreducible and primitive. It divides a polynomial in that variable, or has none of its roots.
        if let Some(equation) = self.tree.node(&region.path[..1]).equation.as_ref().filter(|_| depth_of(poly) == 1) {
            let vanishes = poly.divide(equation).is_some();
            self.check_at_focus(poly, vanishes);
            return Ok(if self.tree.is_cut(&region.path[..1]) { Vec::new() } else { vec![(region, vanishes)] });
        }
        let mut factors = poly.distinct_factors()?;
        for factor in factors.iter().filter(|_| factors.len() > 1) {
            if self.vanishes_at_focus(factor)? == Some(true) {
                factors = vec![factor.clone()];
                break;
            }
        }
        let (mut done, mut open) = (Vec::new(), vec![region]);
        for factor in &factors {
            for (part, vanishes) in
                self.for_each_path(std::mem::take(&mut open), |this, path| this.intersect_factor(factor, path))?
            {
                if vanishes { done.push((part, true)) } else { open.push(part) }
            }
        }
        done.extend(open.into_iter().map(|part| (part, false)));
        Ok(done)
    }

    /// Work on one path may split the others, so each is brought up to date when its turn comes.
    fn for_each_path(
        &mut self,
        mut pending: Vec<Region>,
        mut work: impl FnMut(&mut Self, &Path) -> Step<Parts>,
    ) -> Step<Parts> {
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

    fn intersect_factor(&mut self, factor: &Poly, whole: &Path) -> Step<Parts> {
        let (path, above) = whole.split_at(depth_of(factor));
        if let Some(&vanishes) = self.tree.node(path).known.get(factor) {
            return Ok(vec![(self.tree.region(whole), vanishes)]);
        }
        let parts = match self.unused_guide(path) {
            Some(guide) => {
                self.tree.node_mut(path).known.insert(Poly::one(), false);
                let on_guide = self.intersect_path(&guide, self.tree.region(path))?.swap_remove(0).0;
                self.intersect_path(factor, on_guide)?
            }
            // On the path its equations vanish and their initials do not, so reduction keeps the
            // zeros. Nothing needs it to be done. The factors of a reduced polynomial are reduced.
            None => match factor.reduce_if_small(&self.tree.chain(path))? {
                reduced if reduced == *factor => self.intersect_main(factor, path)?,
                reduced => self.intersect_path(&reduced, self.tree.region(path))?,
            },
        };
        for (part, vanishes) in &parts {
            self.check_at_focus(factor, *vanishes);
            for path in self.update_path(part) {
                self.tree.node_mut(&path).known.insert(factor.clone(), *vanishes);
            }
        }
        Ok(parts.into_iter().map(|(part, vanishes)| (part.extended(above), vanishes)).collect())
    }

    /// A node's guide, if nothing is known there yet. The caller notes that 1 does not vanish, so
    /// that the guide is offered once.
    fn unused_guide(&self, path: &[u32]) -> Option<Poly> {
        self.focus.as_ref()?.guides.get(path.len() - 1)?.clone().filter(|_| self.tree.node(path).known.is_empty())
    }

    /// For an irreducible polynomial whose main variable is the last of the path.
    fn intersect_main(&mut self, poly: &Poly, path: &[u32]) -> Step<Parts> {
        let (var, (below, last)) = (Var::at(path.len() - 1), path.split_at(path.len() - 1));
        let start = self.tree.region(below);
        let equation = self.tree.node(path).equation.clone();
        let zeros = match &equation {
            Some(equation) => regular_gcd(self, poly, equation, var, start)?,
            None => self.new_zeros(poly, var, start)?,
        };
        let mut parts = Vec::new();
        for (region, zeros) in zeros {
            for path in self.update_path(&region.extended(last)) {
                if zeros.degree(var) == 0
                    || equation.as_ref().is_some_and(|equation| equation.degree(var) == zeros.degree(var))
                {
                    parts.push((self.tree.region(&path), zeros.is_zero() || zeros.degree(var) > 0));
                } else {
                    parts.extend(self.split_node(&path, &zeros)?);
                }
            }
        }
        Ok(parts)
    }

    /// The zeros of `poly` that no child of the region has yet.
    fn new_zeros(&mut self, poly: &Poly, var: Var, region: Region) -> Step<Vec<(Region, Poly)>> {
        let siblings: Vec<Poly> = self.tree.node(&region.path).equations().cloned().collect();
        if siblings.contains(poly) {
            return Ok(vec![(region, Poly::one())]);
        }
        let mut parts = squarefree(self, poly, var, region)?;
        for sibling in &siblings {
            for (region, zeros) in std::mem::take(&mut parts) {
                if zeros.degree(var) == 0 || !self.may_be_real(poly, var)? {
                    parts.push((region, zeros));
                    continue;
                }
                for (piece, gcd) in regular_gcd(self, &zeros, sibling, var, region)? {
                    parts.push((piece, cofactor(&zeros, &gcd, var)?));
                }
            }
        }
        Ok(parts)
    }

    /// Whether there is a real root over the sample. Ask only of a polynomial whose number of
    /// distinct complex roots is constant on the path below. A real root could then appear only where
    /// two conjugate ones meet, so one with none over the sample has none over its connected cell.
    fn may_be_real(&self, poly: &Poly, var: Var) -> Step<bool> {
        self.focus.as_ref().map_or(Ok(true), |focus| Ok(!focus.point.line(poly, var)?.roots.is_empty()))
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

    /// Splits a node into `zeros`, which are some of its points, and the rest.
    fn split_node(&mut self, path: &Path, zeros: &Poly) -> Step<Parts> {
        let (var, below) = (Var::at(path.len() - 1), &path[..path.len() - 1]);
        let mut pieces: Vec<(Poly, bool)> =
            self.sections(zeros, below)?.into_iter().map(|section| (section, true)).collect();
        let mut own = false;
        if let Some(equation) = self.tree.node(path).equation.clone() {
            pieces.extend(
                self.sections(&cofactor(&equation, zeros, var)?, below)?.into_iter().map(|section| (section, false)),
            );
            let (kept, vanishes) = pieces.pop().expect("a node that is refined has a point");
            (self.tree.node_mut(path).equation, own) = (Some(kept), vanishes);
        }
        let mut paths = vec![(path.clone(), own)];
        for (section, vanishes) in pieces {
            let holds_focus = self.vanishes_at_focus(&section)?;
            let sibling = self.tree.split_off(path, section);
            match (holds_focus, &mut self.focus) {
                (Some(true), Some(focus)) => {
                    focus.path[var.index()] = sibling[var.index()];
                    self.tree.retire(path);
                    paths = vec![(sibling, vanishes)];
                }
                (Some(_), _) => self.tree.retire(&sibling),
                (None, _) => paths.push((sibling, vanishes)),
            }
        }
        Ok(paths.into_iter().map(|(path, vanishes)| (self.tree.region(&path), vanishes)).collect())
    }
}

fn depth_of(poly: &Poly) -> usize {
    poly.main_variable().map_or(0, |var| var.index() + 1)
}
