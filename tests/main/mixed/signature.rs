//! The sorts, data types and functions from which problems are drawn.

use std::fmt;

use Sort::*;

use crate::exact::{Tree, tree, word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    Bool,
    Int,
    Real,
    /// A declared sort.
    Thing,
    Colour,
    /// A record with finitely many values.
    Lamp,
    Point,
    Ints,
    /// An instance of a parametric data type.
    Maybe,
    /// The index and the element.
    Array(&'static Sort, &'static Sort),
}

pub struct Constructor {
    pub name: &'static str,
    pub fields: &'static [(&'static str, Sort)],
    pub sort: Sort,
}

/// The first of each sort is not recursive.
pub const CONSTRUCTORS: [Constructor; 9] = [
    Constructor { name: "red", fields: &[], sort: Colour },
    Constructor { name: "green", fields: &[], sort: Colour },
    Constructor { name: "blue", fields: &[], sort: Colour },
    Constructor { name: "lamp", fields: &[("lit", Bool), ("hue", Colour)], sort: Lamp },
    Constructor { name: "point", fields: &[("column", Int), ("height", Real)], sort: Point },
    Constructor { name: "end", fields: &[], sort: Ints },
    Constructor { name: "link", fields: &[("front", Int), ("rest", Ints)], sort: Ints },
    Constructor { name: "none", fields: &[], sort: Maybe },
    Constructor { name: "some", fields: &[("content", Real)], sort: Maybe },
];

pub const SORT_DECLARATIONS: [(Sort, &str); 6] = [
    (Thing, "(declare-sort Thing 0)"),
    (Colour, "(declare-datatype Colour ((red) (green) (blue)))"),
    (Lamp, "(declare-datatype Lamp ((lamp (lit Bool) (hue Colour))))"),
    (Point, "(declare-datatypes ((Point 0)) (((point (column Int) (height Real)))))"),
    (Ints, "(declare-datatypes ((Ints 0)) (((end) (link (front Int) (rest Ints)))))"),
    (Maybe, "(declare-datatypes ((Maybe 1)) ((par (T) ((none) (some (content T))))))"),
];

/// A declared function, or without parameters a constant.
#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

impl Sort {
    pub fn is_number(self) -> bool {
        matches!(self, Int | Real)
    }

    pub fn constructors(self) -> Vec<&'static Constructor> {
        CONSTRUCTORS.iter().filter(|constructor| constructor.sort == self).collect()
    }

    /// The sorts that its values are made of.
    pub fn parts(self) -> Vec<Self> {
        match self {
            Array(index, element) => vec![*index, *element],
            _ => self.constructors().iter().flat_map(|constructor| constructor.fields).map(|field| field.1).collect(),
        }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Array(index, element) => write!(f, "(Array {index} {element})"),
            Maybe => f.write_str("(Maybe Real)"),
            _ => write!(f, "{self:?}"),
        }
    }
}

impl Constructor {
    pub fn named(name: &str) -> Option<&'static Self> {
        CONSTRUCTORS.iter().find(|constructor| constructor.name == name)
    }

    pub fn applied(&self, fields: Vec<Tree>) -> Tree {
        if self.name == "none" { tree!("(as none {Maybe})") } else { application(self.name, fields) }
    }
}

impl Function {
    pub fn declaration(&self) -> String {
        let parameters: Vec<String> = self.parameters.iter().map(Sort::to_string).collect();
        format!("(declare-fun {} ({}) {})", self.name, parameters.join(" "), self.result)
    }
}

/// Just the name, if there are no arguments.
pub fn application(name: &str, arguments: Vec<Tree>) -> Tree {
    if arguments.is_empty() { word(name) } else { crate::exact::list(name, arguments) }
}
