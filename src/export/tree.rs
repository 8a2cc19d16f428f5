//! A complex tree as text, JSON or a Graphviz graph.

use serde_json::{Value, json};

use super::head::json_head;
use crate::algebra::{Poly, Signs};
use crate::ccd::Tree;
use crate::formula::Constraint;
use crate::scheduler::{Step, spend};
use crate::smtlib::Names;

/// A tree with its constraints written out.
pub(crate) struct TreeRecord<'a> {
    names: &'a Names,
    branches: Vec<Branch>,
    cell_count: usize,
}

/// A node below the root. At depth `d`, from 0, it constrains variable `d`.
struct Branch {
    /// One equation, or else the inequations that exclude those of its siblings.
    constraints: Vec<String>,
    children: Vec<Branch>,
}

impl<'a> TreeRecord<'a> {
    pub fn new(tree: &Tree, names: &'a Names) -> Step<Self> {
        let branches = branches_below(tree, &[], names)?;
        let cell_count = tree.count_paths(names.reals.len())?;
        Ok(Self { names, branches, cell_count })
    }

    /// One node a line, indented by its depth.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for branch in &self.branches {
            branch.write_text(0, self.names, &mut text);
        }
        text + &format!("complex cells: {}", self.cell_count)
    }

    pub fn json(&self) -> String {
        let mut document = json_head(self.names);
        document["cell_count"] = self.cell_count.into();
        document["tree"] = self.branches.iter().map(|branch| branch.json(0, self.names)).collect();
        document.to_string()
    }

    pub fn dot(&self) -> String {
        let mut lines = Vec::new();
        for branch in &self.branches {
            branch.write_dot(0, 0, self.names, &mut lines);
        }
        format!("digraph tree {{\n  rankdir=LR; node [shape=box]; n0 [shape=point];\n{}}}", lines.concat())
    }
}

fn branches_below(tree: &Tree, path: &[u32], names: &Names) -> Step<Vec<Branch>> {
    spend(1000)?;
    if path.len() == names.reals.len() || tree.is_cut(path) {
        return Ok(Vec::new());
    }
    let constraint = |poly: &Poly, signs| names.constraint(&Constraint { poly: poly.clone(), signs });
    let mut branches = Vec::new();
    for child in tree.extensions(path) {
        let constraints = match &tree.node(&child).equation {
            Some(equation) => vec![constraint(equation, Signs::EQ)],
            None => tree.node(path).equations().map(|poly| constraint(poly, Signs::NE)).collect(),
        };
        branches.push(Branch { constraints, children: branches_below(tree, &child, names)? });
    }
    Ok(branches)
}

impl Branch {
    fn label(&self, depth: usize, names: &Names) -> String {
        if self.constraints.is_empty() {
            format!("any {}", names.symbol(&names.reals[depth]))
        } else {
            names.join(true, self.constraints.clone())
        }
    }

    fn write_text(&self, depth: usize, names: &Names, text: &mut String) {
        *text += &format!("{}{}\n", "  ".repeat(depth), self.label(depth, names));
        for child in &self.children {
            child.write_text(depth + 1, names, text);
        }
    }

    /// The root has the number 0, and every other node that of its line, from 1.
    fn write_dot(&self, parent: usize, depth: usize, names: &Names, lines: &mut Vec<String>) {
        let number = lines.len() + 1;
        let label = escaped_for_dot(&self.label(depth, names));
        lines.push(format!("  n{number} [label=\"{label}\"]; n{parent} -> n{number};\n"));
        for child in &self.children {
            child.write_dot(number, depth + 1, names, lines);
        }
    }

    fn json(&self, depth: usize, names: &Names) -> Value {
        let children: Value = self.children.iter().map(|child| child.json(depth + 1, names)).collect();
        json!({"variable": names.reals[depth], "constraints": self.constraints, "children": children})
    }
}

fn escaped_for_dot(label: &str) -> String {
    label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
}
