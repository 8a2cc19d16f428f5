//! The arguments of a `cell` step, and the facts about polynomials that must stand before it.

use super::sheet::{Sheet, push, push_exponent};
use crate::algebra::{Factor, Poly, Set};
use crate::cad::{CellConflict, KeptExtent, KeptLevel, KeptProduct, KeptSubresultant, RootIndex};
use crate::scheduler::Step;

/// The facts that have been written, each by the text that tells it from the others.
#[derive(Default)]
pub(super) struct Facts(Set<String>);

impl Facts {
    /// `factors` is `None` for the zero polynomial.
    fn state(&mut self, sheet: &mut Sheet, head: String, factors: Option<&[Factor]>) -> Step {
        if !self.0.insert(head.clone()) {
            return Ok(());
        }
        let mut powers = String::from(if factors.is_some() { "" } else { " zero" });
        for factor in factors.unwrap_or_default() {
            push(&mut powers, format_args!(" {}", sheet.poly(&factor.poly)?));
            push_exponent(&mut powers, factor.multiplicity);
        }
        push(&mut sheet.text, format_args!("({head}{powers})\n"));
        Ok(())
    }

    /// States the fact, and returns its variable and its two polynomials as arguments.
    pub fn subresultant(&mut self, sheet: &mut Sheet, kept: &KeptSubresultant) -> Step<String> {
        let pair = format!(" {} {} {}", sheet.var(kept.var)?, sheet.poly(&kept.f)?, sheet.poly(&kept.g)?);
        self.state(sheet, format!("psc{pair} {}", kept.index), kept.factors.as_deref())?;
        Ok(pair)
    }

    /// States the cell's facts, and returns its arguments.
    pub fn cell(&mut self, sheet: &mut Sheet, conflict: &CellConflict) -> Step<String> {
        for KeptProduct { poly, factors } in &conflict.kept.products {
            let head = format!("factors {}", sheet.poly(poly)?);
            self.state(sheet, head, Some(factors))?;
        }
        for kept in &conflict.kept.subresultants {
            self.subresultant(sheet, kept)?;
        }
        let mut arguments = String::new();
        for level in &conflict.kept.levels {
            push_level(sheet, level, &mut arguments)?;
        }
        let var = sheet.var(conflict.var)?;
        match &conflict.equation {
            Some(equation) => push(&mut arguments, format_args!(" (equation {var} {})", sheet.poly(equation)?)),
            None => push(&mut arguments, format_args!(" (covering {var})")),
        }
        Ok(arguments)
    }
}

fn push_level(sheet: &mut Sheet, level: &KeptLevel, arguments: &mut String) -> Step {
    let var = sheet.var(level.var)?;
    let mut bounds: Vec<&Poly> = Vec::new();
    match &level.extent {
        KeptExtent::Section(root) => {
            push(arguments, format_args!(" (section {var} {}", root_text(sheet, root)?));
            bounds.push(&root.poly);
        }
        KeptExtent::Sector(lower, upper) | KeptExtent::Closure(lower, upper) => {
            let kind = if matches!(level.extent, KeptExtent::Sector(..)) { "sector" } else { "closure" };
            push(arguments, format_args!(" ({kind} {var}"));
            for bound in [lower, upper] {
                let text = bound.as_ref().map(|root| root_text(sheet, root)).transpose()?;
                push(arguments, format_args!(" ({})", text.unwrap_or_default()));
                bounds.extend(bound.iter().map(|root| &root.poly));
            }
        }
    }
    for poly in level.polys.iter().filter(|poly| !bounds.contains(poly)) {
        push(arguments, format_args!(" {}", sheet.poly(poly)?));
    }
    arguments.push(')');
    Ok(())
}

fn root_text(sheet: &mut Sheet, root: &RootIndex) -> Step<String> {
    Ok(format!("{} {}", sheet.poly(&root.poly)?, root.index))
}
