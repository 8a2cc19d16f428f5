//! What the foreign operators mean, on values.

use super::op::Op;
use super::sorts::{Sort, Sorts};
use super::value::{Table, Value};
use crate::algebra::{Int, Rat, Real};
use crate::scheduler::Step;

/// `None` where it is for a model to say. `sort` is that of the result.
pub(super) fn apply_foreign(op: &Op, arguments: &[Value], sort: Sort, sorts: &Sorts) -> Step<Option<Value>> {
    let integer = |value: Int| Value::Real(Real::from(Rat::from(value)));
    Ok(Some(match (op, arguments) {
        (Op::Div | Op::Mod, [Value::Real(dividend), Value::Real(divisor)]) => {
            let dividend = dividend.floor()?;
            let divisor = divisor.floor()?;
            if divisor.is_zero() {
                return Ok(None);
            }
            // The remainder is never negative, whatever the signs.
            let size = divisor.abs();
            let remainder = &dividend - &(&dividend.div_floor(&size) * &size);
            integer(if *op == Op::Mod { remainder } else { (&dividend - &remainder).div_exact(&divisor) })
        }
        (Op::Equal, [left, right]) => Value::Bool(left.compare(right)?.is_eq()),
        (Op::Select, [Value::Array(table), _]) => table.at(&arguments[1..])?.clone(),
        (Op::Store, [Value::Array(table), _, element]) => {
            let mut table = Table::clone(table);
            table.set(&arguments[1..2], element.clone())?;
            Value::array(table, sort, sorts)?
        }
        (Op::Fill(_), [element]) => Value::Array(Table::new(element.clone()).into()),
        (Op::Construct(variant), fields) => Value::Constructed(*variant, fields.into()),
        (Op::Is(variant), [Value::Constructed(actual, _)]) => Value::Bool(variant == actual),
        (Op::Field(variant, field), [Value::Constructed(actual, fields)]) if variant == actual => {
            fields[*field as usize].clone()
        }
        (Op::Field(..) | Op::Call(_), _) => return Ok(None),
        _ => unreachable!("{op:?} is foreign, and its arguments have their sorts"),
    }))
}
