//! A complex tree as text, JSON or a Graphviz graph.

use serde_json::{Value, json};

use super::cad::Format;
use crate::algebra::Signs;
use crate::ccd::Tree;
use crate::formula::Constraint;
use crate::scheduler::{Step, spend};
use crate::smtlib::Names;

struct Branch {
    constraints: Vec<String>,
    children: Vec<Branch>,
}

fn branches(tree: &Tree, path: &[u32], names: &Names) -> Step<Vec<Branch>> {
    spend(1000)?;
    if path.len() == names.reals.len() || tree.is_cut(path) {
        return Ok(Vec::new());
    }
    let text = |poly: &crate::algebra::Poly, signs| names.constraint(&Constraint { poly: poly.clone(), signs });
    let branch = |child: crate::ccd::Path| {
        let constraints = match &tree.node(&child).equation {
            Some(equation) => vec![text(equation, Signs::EQ)],
            None => tree.node(path).equations().map(|poly| text(poly, Signs::NE)).collect(),
        };
        Ok(Branch { constraints, children: branches(tree, &child, names)? })
    };
    tree.extensions(path).into_iter().map(branch).collect()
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
        self.children.iter().for_each(|child| child.write_text(depth + 1, names, text));
    }

    fn write_dot(&self, parent: usize, depth: usize, names: &Names, lines: &mut Vec<String>) {
        let (number, label) = (
            lines.len() + 1,
            self.label(depth, names)
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;")
                .replace('\n', "\\n"),
        );
        lines.push(format!("  n{number} [label=\"{label}\"]; n{parent} -> n{number};\n"));
        self.children.iter().for_each(|child| child.write_dot(number, depth + 1, names, lines));
    }

    fn json(&self, depth: usize, names: &Names) -> Value {
        let children: Value = self.children.iter().map(|child| child.json(depth + 1, names)).collect();
        json!({"variable": names.reals[depth], "constraints": self.constraints, "children": children})
    }
}

pub(super) fn write(tree: &Tree, names: &Names, format: Format) -> Step<String> {
    let roots = branches(tree, &[], names)?;
    let cells = tree.count_paths(names.reals.len())?;
    Ok(match format {
        Format::Text => {
            let mut text = String::new();
            roots.iter().for_each(|root| root.write_text(0, names, &mut text));
            text + &format!("complex cells: {cells}")
        }
        Format::Json => {
            let children: Value = roots.iter().map(|root| root.json(0, names)).collect();
            json!({"version": 1, "variables": names.reals, "cell_count": cells, "tree": children}).to_string()
        }
        Format::Dot => {
            let mut lines = Vec::new();
            roots.iter().for_each(|root| root.write_dot(0, 0, names, &mut lines));
            format!("digraph tree {{\n  rankdir=LR; node [shape=box]; n0 [shape=point];\n{}}}", lines.concat())
        }
    })
}
