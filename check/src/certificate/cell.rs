//! The arguments of the rule `cell`.

use super::names::{Names, each};
use crate::refusal::{Checked, Refusal};
use crate::rules::cell::{CellStep, Extent, Level};
use crate::sexp::Sexp;
use crate::store::NamedRoot;

pub(super) fn read(levels: &[Sexp], conflict: &Sexp, names: &Names) -> Checked<CellStep> {
    let (var, equation) = match (conflict.head(), conflict.arguments()) {
        ("covering", [var]) => (var, None),
        ("equation", [var, poly]) => (var, Some(names.normalized(poly)?)),
        _ => return Err(Refusal::new("expected (covering X) or (equation X P) at the end")),
    };
    Ok(CellStep { levels: each(levels, |list| level(list, names))?, var: names.real(var)?, equation })
}

fn level(list: &Sexp, names: &Names) -> Checked<Level> {
    let (var, extent, polys) = match (list.head(), list.arguments()) {
        ("section", [var, poly, index, polys @ ..]) => (var, Extent::Section(names.root(poly, index)?), polys),
        (kind @ ("sector" | "closure"), [var, lower, upper, polys @ ..]) => {
            let is_closed = kind == "closure";
            (var, Extent::Sector { lower: bound(lower, names)?, upper: bound(upper, names)?, is_closed }, polys)
        }
        _ => {
            return Err(Refusal::new(
                "expected (section X P I POLY ...) or (sector X BOUND BOUND POLY ...), or its closure",
            ));
        }
    };
    Ok(Level { var: names.real(var)?, extent, polys: each(polys, |poly| names.normalized(poly))? })
}

fn bound(list: &Sexp, names: &Names) -> Checked<Option<NamedRoot>> {
    match &list.items[..] {
        [] if list.is_list() => Ok(None),
        [poly, index] => names.root(poly, index).map(Some),
        _ => Err(Refusal::new("expected a bound, (P I) or ()")),
    }
}
