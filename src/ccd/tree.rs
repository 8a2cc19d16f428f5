//! The tree itself. Splitting a node shares its subtree between the halves until one is changed,
//! and children are only ever appended, so a path stays valid in every copy.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::algebra::{Map, Point, Poly, Real, Var};
use crate::scheduler::{Step, charge, checkpoint, count};

/// The index of a child at each depth. Index 0 is the generic child.
pub(crate) type Path = SmallVec<[u32; 12]>;

/// The path of a child of the node at `path`.
fn child_path(path: &[u32], index: u32) -> Path {
    path.iter().copied().chain([index]).collect()
}

/// The set that a path stood for at some time. It may have been split since.
#[derive(Clone)]
pub(crate) struct Region {
    pub path: Path,
    /// The tree's clock at that time.
    as_of: u64,
}

impl Region {
    /// The same set with more coordinates.
    pub fn extended(mut self, above: &[u32]) -> Self {
        self.path.extend_from_slice(above);
        self
    }
}

/// The split that made a node. A generic node has the time 0, which is before every split.
#[derive(Clone, Copy, Default)]
struct Origin {
    /// The index of the sibling that was split.
    sibling: u32,
    time: u64,
}

#[derive(Clone, Default)]
pub(crate) struct Node {
    /// `None` for the generic node, where no sibling's equation holds.
    pub equation: Option<Poly>,
    /// The node is left out of a partial tree.
    pub cut: bool,
    /// An empty list stands for a single generic child.
    children: Vec<Rc<Node>>,
    /// Whether each of some polynomials of this depth vanishes here. A node only ever
    /// shrinks, so an entry stays true, in both halves of a split.
    pub(super) known: Map<Poly, bool>,
    origin: Origin,
}

impl Node {
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().map(Rc::as_ref)
    }

    /// The polynomials that separate over this node.
    pub fn equations(&self) -> impl Iterator<Item = &Poly> {
        self.children().filter_map(|child| child.equation.as_ref())
    }

    /// The children that now make up what child `index` was at the time `as_of`. A node comes after
    /// the one that it was split from, so one pass finds them all.
    fn pieces_of_child(&self, index: u32, as_of: u64) -> Vec<u32> {
        let mut pieces = vec![index];
        for (child, number) in self.children().zip(0..).skip(index as usize + 1) {
            if child.origin.time > as_of && pieces.contains(&child.origin.sibling) {
                pieces.push(number);
            }
        }
        pieces
    }
}

#[derive(Default)]
pub(crate) struct Tree {
    root: Node,
    /// Stands for every node that was never touched.
    untouched: Node,
    /// The number of splits so far.
    clock: u64,
}

impl Tree {
    /// The nodes along a path, the root first.
    pub fn along<'a>(&'a self, path: &[u32]) -> impl Iterator<Item = &'a Node> {
        charge(5 * path.len());
        let mut steps = path.iter();
        std::iter::successors(Some(&self.root), move |node| {
            let index = *steps.next()? as usize;
            Some(node.children.get(index).map_or(&self.untouched, Rc::as_ref))
        })
    }

    pub fn node(&self, path: &[u32]) -> &Node {
        self.along(path).last().unwrap_or(&self.root)
    }

    pub(super) fn node_mut(&mut self, path: &[u32]) -> &mut Node {
        charge(20 * path.len());
        let mut node = &mut self.root;
        for &index in path {
            if node.children.is_empty() {
                node.children.push(Rc::default());
            }
            node = Rc::make_mut(&mut node.children[index as usize]);
        }
        node
    }

    /// The equations along a path, largest variable first: a squarefree regular chain.
    pub fn chain(&self, path: &[u32]) -> Vec<Poly> {
        let mut chain: Vec<Poly> = self.along(path).filter_map(|node| node.equation.clone()).collect();
        chain.reverse();
        chain
    }

    /// The paths one longer than `path` that are not cut.
    pub fn extensions(&self, path: &[u32]) -> Vec<Path> {
        let children = &self.node(path).children;
        let live = (0..children.len().max(1)).filter(|&index| children.get(index).is_none_or(|child| !child.cut));
        live.map(|index| child_path(path, index as u32)).collect()
    }

    /// How many paths of a length are not cut.
    pub fn count_paths(&self, length: usize) -> Step<usize> {
        Ok(self.regions(length)?.len())
    }

    /// All paths of a length that are not cut.
    #[cfg(test)]
    pub fn paths(&self, length: usize) -> Vec<Path> {
        let start = if self.root.cut { Vec::new() } else { vec![Path::new()] };
        (0..length).fold(start, |paths, _| paths.iter().flat_map(|path| self.extensions(path)).collect())
    }

    /// The regions of all paths of a length that are not cut. Shared subtrees can make them far more than the nodes.
    pub(super) fn regions(&self, length: usize) -> Step<Vec<Region>> {
        let mut paths = if self.root.cut { Vec::new() } else { vec![Path::new()] };
        for _ in 0..length {
            for path in std::mem::take(&mut paths) {
                checkpoint()?;
                paths.extend(self.extensions(&path));
            }
        }
        Ok(paths.iter().map(|path| self.region(path)).collect())
    }

    pub(super) fn region(&self, path: &[u32]) -> Region {
        Region { path: path.into(), as_of: self.clock }
    }

    /// The paths that make up a region now: the paper's UpdatePath.
    pub(super) fn update_path(&self, region: &Region) -> Vec<Path> {
        if region.as_of == self.clock {
            return vec![region.path.clone()];
        }
        let mut paths = vec![Path::new()];
        for &index in &region.path {
            let mut longer = Vec::new();
            for path in paths {
                let pieces = self.node(&path).pieces_of_child(index, region.as_of);
                longer.extend(pieces.into_iter().map(|piece| child_path(&path, piece)));
            }
            paths = longer;
        }
        paths
    }

    /// Splits the zeros of `equation` off the node at `path`, and returns their path.
    pub(crate) fn split_off(&mut self, path: &[u32], equation: Poly) -> Path {
        count("tree-nodes", 1);
        self.clock += 1;
        let (&index, below) = path.split_last().expect("the root is never split");
        let origin = Origin { sibling: index, time: self.clock };
        let sibling = Node { equation: Some(equation), origin, ..self.node_mut(path).clone() };
        charge(200 + 10 * sibling.known.len());
        let siblings = &mut self.node_mut(below).children;
        siblings.push(Rc::new(sibling));
        child_path(below, siblings.len() as u32 - 1)
    }

    /// Leaves a node out, and with it each ancestor that has no other child.
    pub fn cut(&mut self, path: &[u32]) {
        let node = self.node_mut(path);
        node.cut = true;
        node.children = Vec::new();
        if let Some((_, below)) = path.split_last()
            && self.extensions(below).is_empty()
        {
            self.cut(below);
        }
    }

    pub fn is_cut(&self, path: &[u32]) -> bool {
        self.along(path).any(|node| node.cut)
    }

    /// Keeps only the equation of a node that will not be refined again.
    pub(super) fn retire(&mut self, path: &[u32]) {
        let node = self.node_mut(path);
        node.children = Vec::new();
        node.known = Map::default();
    }

    /// For self-checks: over a point of the node, each child's equation keeps its degree, and no
    /// two share a real root or have one at which they keep their sign.
    pub fn separates_at(&self, path: &[u32], point: &Point) -> Step<bool> {
        let mut roots: Vec<Real> = Vec::new();
        for equation in self.node(path).equations() {
            let line = point.line(equation, Var::at(path.len()))?;
            if point.sign(&equation.initial())?.is_eq() || line.signs.windows(2).any(|pair| pair[0] == pair[1]) {
                return Ok(false);
            }
            for root in &line.roots {
                match Real::locate(&roots, |known| known, root)? {
                    Ok(_) => return Ok(false),
                    Err(place) => roots.insert(place, root.clone()),
                }
            }
        }
        Ok(true)
    }

    /// Forgets everything above a node.
    pub fn prune(&mut self, path: &[u32]) {
        if !self.node(path).children.is_empty() {
            self.node_mut(path).children.clear();
        }
    }
}
