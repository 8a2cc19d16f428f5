//! MakeSemiAlgebraic (Chen, Moreno Maza, Xia and Yang 2009): from a complex tree to real cells.
//! Over a real point of a node, the real roots of its children's polynomials are the sections.

use super::{Boundary, Extent};
use crate::algebra::{Point, Poly, Real, Var};
use crate::ccd::{Path, Tree};
use crate::scheduler::{Step, self_check, spend};

/// One cell of a stack.
pub(crate) struct Layer {
    pub extent: Extent,
    /// For a section, the number of its polynomial.
    pub section_of: Option<usize>,
}

/// A root over a point, and the number of its polynomial.
struct Section {
    boundary: Boundary,
    number: usize,
}

/// The sections and sectors over a point, in order. The polynomials must have no root in common there.
pub(crate) fn stack<'a>(polys: impl IntoIterator<Item = &'a Poly>, var: Var, point: &Point) -> Step<Vec<Layer>> {
    let mut sections: Vec<Section> = Vec::new();
    for (number, poly) in polys.into_iter().enumerate() {
        for (index, value) in point.line(poly, var)?.roots.iter().enumerate() {
            if let Err(place) = Real::locate(&sections, |section| &section.boundary.value, value)? {
                let boundary = Boundary { poly: poly.clone(), index, value: value.clone() };
                sections.insert(place, Section { boundary, number });
            }
        }
    }
    let mut layers = Vec::new();
    let mut lower = None;
    for Section { boundary, number } in sections {
        layers.push(Layer { extent: Extent::Sector(lower, Some(boundary.clone())), section_of: None });
        lower = Some(boundary.clone());
        layers.push(Layer { extent: Extent::Section(boundary), section_of: Some(number) });
    }
    layers.push(Layer { extent: Extent::Sector(lower, None), section_of: None });
    Ok(layers)
}

/// The child of a node that holds a layer. The generic child comes first, and holds every sector.
fn child_index(section_of: Option<usize>) -> u32 {
    section_of.map_or(0, |number| number as u32 + 1)
}

/// A cell of full length, as the walk over a tree sees it.
#[derive(Clone, Default)]
pub(crate) struct Cell {
    /// Its place in each stack, from 1: odd for a sector, even for a section.
    pub index: Vec<usize>,
    pub extents: Vec<Extent>,
    pub sample: Point,
}

/// Visits the real cells in order, lifting each only when its turn comes, until `visit` says no.
pub(crate) fn make_semi_algebraic(
    tree: &Tree,
    dimension: usize,
    visit: &mut dyn FnMut(&Cell) -> Step<bool>,
) -> Step<bool> {
    lift(tree, &mut Path::new(), dimension, &mut Cell::default(), visit)
}

fn lift(
    tree: &Tree,
    path: &mut Path,
    dimension: usize,
    cell: &mut Cell,
    visit: &mut dyn FnMut(&Cell) -> Step<bool>,
) -> Step<bool> {
    spend(200)?;
    if tree.node(path).cut {
        return Ok(true);
    }
    if path.len() == dimension {
        return visit(cell);
    }
    let var = Var::at(path.len());
    self_check("the children separate at the sample", || tree.separates_at(path, &cell.sample));
    let layers = stack(tree.node(path).equations(), var, &cell.sample)?;
    for (place, Layer { extent, section_of }) in layers.into_iter().enumerate() {
        cell.sample.set(var, &extent.span().sample()?)?;
        cell.index.push(place + 1);
        cell.extents.push(extent);
        path.push(child_index(section_of));
        let go_on = lift(tree, path, dimension, cell, visit)?;
        path.pop();
        cell.extents.pop();
        cell.index.pop();
        if !go_on {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The number of real cells. The last coordinate needs only the number of roots.
pub(crate) fn count_cells(tree: &Tree, dimension: usize) -> Step<u64> {
    let Some(last) = dimension.checked_sub(1) else { return Ok(u64::from(!tree.is_cut(&[]))) };
    let mut total = 0;
    make_semi_algebraic(tree, last, &mut |cell| {
        let node = tree.node(&path_of(tree, cell));
        let mut sections = 0;
        for child in node.children() {
            let Some(equation) = &child.equation else { continue };
            let roots = cell.sample.line(equation, Var::at(last))?.roots.len();
            sections += roots;
            if !child.cut {
                total += roots;
            }
        }
        let are_sectors_cut = node.children().next().is_some_and(|generic| generic.cut);
        if !are_sectors_cut {
            total += sections + 1;
        }
        Ok(true)
    })?;
    Ok(total as u64)
}

fn path_of(tree: &Tree, cell: &Cell) -> Path {
    let mut path = Path::new();
    for extent in &cell.extents {
        let section_of = match extent {
            Extent::Section(section) => tree.node(&path).equations().position(|poly| *poly == section.poly),
            Extent::Sector(..) => None,
        };
        path.push(child_index(section_of));
    }
    path
}

/// The real extent, in the last coordinate of `path`, that holds the sample.
pub(crate) fn extent_in_tree(tree: &Tree, path: &[u32], point: &Point) -> Step<Extent> {
    let var = Var::at(path.len() - 1);
    self_check("the children separate at the sample", || tree.separates_at(&path[..var.index()], point));
    match &tree.node(path).equation {
        Some(equation) => Extent::around([equation], var, point.value(var), point),
        None => Extent::around(tree.node(&path[..var.index()]).equations(), var, point.value(var), point),
    }
}
