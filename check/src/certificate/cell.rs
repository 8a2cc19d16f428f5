//! The arguments of the rule `cell`, and the assumptions in the form that it takes.

use super::names::Names;
use super::reader::{Reader, expected};
use crate::algebra::{Signs, Var};
use crate::refusal::Checked;
use crate::rules::cell::{Assumed, AssumedBeside, AssumedSigns, Bound, CellStep, Conflict, Extent, Level};
use crate::store::{Assumptions, Beside, Meaning, Store};

pub(super) fn read(names: &Names, reader: &mut Reader) -> Checked<CellStep> {
    const WHAT: &str = "`section`, `sector`, `covering` or `equation`";
    let mut levels = Vec::new();
    let conflict = loop {
        reader.open()?;
        let head = reader.word(WHAT)?;
        let var = names.real(reader)?;
        let extent = match head {
            "section" => Extent::Section(root(names, reader)?),
            "sector" => Extent::Sector { lower: bound(names, reader)?, upper: bound(names, reader)? },
            "covering" => break Conflict::Covering { var },
            "equation" => break Conflict::Equation { var, poly: names.poly(reader)?.poly.clone() },
            _ => return Err(expected(WHAT, head)),
        };
        levels.push(level(var, extent, names, reader)?);
    };
    reader.close()?;
    Ok(CellStep { levels, conflict })
}

fn level(var: Var, extent: Extent, names: &Names, reader: &mut Reader) -> Checked<Level> {
    let mut polys = Vec::new();
    while !reader.is_at_close() {
        polys.push(names.poly(reader)?.poly.clone());
    }
    reader.close()?;
    Ok(Level { var, extent, polys })
}

fn bound(names: &Names, reader: &mut Reader) -> Checked<Option<Bound>> {
    reader.open()?;
    let bound = if reader.is_at_close() { None } else { Some(root(names, reader)?) };
    reader.close()?;
    Ok(bound)
}

fn root(names: &Names, reader: &mut Reader) -> Checked<Bound> {
    Ok(Bound { poly: names.poly(reader)?.poly.clone(), index: reader.count("the index of a root")? })
}

pub(super) fn assumed(store: &Store, assumptions: &Assumptions) -> Assumed {
    let mut assumed = Assumed::default();
    for literal in assumptions.literals() {
        match *store.meaning(literal.subject) {
            Meaning::Poly(ref poly) => assumed.signs.push(AssumedSigns { poly: poly.clone(), signs: literal.signs }),
            // A clause's negation gives a Boolean one value or the other.
            Meaning::Beside(Beside { var, relation, ref poly, index }) => {
                let root = Bound { poly: poly.clone(), index };
                assumed.besides.push(AssumedBeside { var, relation, root, truth: literal.signs == Signs::GT });
            }
            _ => {}
        }
    }
    assumed
}
