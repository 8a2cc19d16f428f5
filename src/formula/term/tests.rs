use std::panic::{AssertUnwindSafe, catch_unwind};

use super::*;
use crate::scheduler::Random;

/// A term with what it was made of, for a search that needs no table.
struct Made {
    term: TermId,
    op: Op,
    arguments: Vec<TermId>,
}

#[test]
fn equal_terms_are_one_node_across_truncations() {
    for seed in 0..200 {
        let mut random = Random::with_seed(seed);
        let mut terms = Terms::default();
        let mut made: Vec<Made> = Vec::new();
        for _ in 0..300 {
            if random.u8(..12) == 0 {
                let length = random.usize(..=made.len() + 1);
                terms.truncate(length);
                made.truncate(length);
            } else if made.is_empty() || random.u8(..20) == 0 {
                let term = terms.free_symbol(Sort::Real);
                made.push(Made { term, op: terms.op(term).clone(), arguments: Vec::new() });
            } else {
                // Few operators on the oldest terms, so that most applications have been seen before.
                let op = [Op::Add, Op::Multiply, Op::Number(Rat::from(random.i64(..).rem_euclid(3)))]
                    [random.usize(..3)]
                .clone();
                let count = if matches!(op, Op::Number(_)) { 0 } else { random.usize(1..=2) };
                let choices = if random.bool() { made.len() } else { made.len().min(3) };
                let arguments: Vec<TermId> = (0..count).map(|_| made[random.usize(..choices)].term).collect();
                let term = terms.apply(op.clone(), &arguments);
                match made.iter().find(|known| known.op == op && known.arguments == arguments) {
                    Some(known) => assert_eq!(term, known.term),
                    None => made.push(Made { term, op, arguments }),
                }
            }
            assert_eq!(terms.len(), made.len());
        }
        assert!(made.is_sorted_by_key(|known| known.term));
        for known in &made {
            assert_eq!(*terms.op(known.term), known.op);
            assert_eq!(terms.arguments(known.term), known.arguments);
        }
    }
}

#[test]
fn a_freed_term_is_detected_whether_or_not_its_place_is_taken() {
    let uses: [fn(&mut Terms, TermId, TermId); 9] = [
        |terms, _, freed| _ = terms.op(freed),
        |terms, _, freed| _ = terms.arguments(freed),
        |terms, _, freed| _ = terms.sort(freed),
        |terms, _, freed| _ = terms.reachable(&[freed]),
        |terms, live, freed| _ = terms.apply(Op::Add, &[live, freed]),
        |terms, _, freed| {
            let newer = terms.bound_symbol(Sort::Real);
            terms.apply(Op::Add, &[newer, freed]);
        },
        |terms, live, freed| _ = terms.instantiate(freed, &[live], &[live]),
        |terms, live, freed| _ = terms.instantiate(live, &[freed], &[live]),
        |terms, live, freed| _ = terms.instantiate(live, &[live], &[freed]),
    ];
    for (number, use_term) in uses.iter().enumerate() {
        for is_replaced in [false, true] {
            let mut terms = Terms::default();
            let live = terms.free_symbol(Sort::Real);
            let freed = terms.apply(Op::Negate, &[live]);
            use_term(&mut terms.clone(), live, freed);
            terms.truncate(1);
            if is_replaced {
                assert_ne!(terms.apply(Op::Negate, &[live]), freed);
            }
            assert!(catch_unwind(AssertUnwindSafe(|| use_term(&mut terms, live, freed))).is_err(), "use {number}");
        }
    }
}

#[test]
fn parameters_are_replaced_at_once_and_in_any_order() {
    let mut terms = Terms::default();
    let [x, y, z] = [(); 3].map(|()| terms.free_symbol(Sort::Real));
    let quotient = terms.apply(Op::Divide, &[x, y]);
    let swapped = terms.apply(Op::Divide, &[y, x]);
    assert_eq!(terms.instantiate(quotient, &[x, y], &[y, x]), swapped);
    assert_eq!(terms.instantiate(quotient, &[y, x], &[x, y]), swapped);
    assert!(terms.mentions(quotient, &[z, x]));
    assert!(!terms.mentions(quotient, &[z]));
}

#[test]
fn a_quantifier_over_nothing_is_its_body() {
    let mut terms = Terms::default();
    let body = terms.truth(false);
    assert_eq!(terms.quantify(true, &[], body), body);
    assert_eq!(terms.quantify(false, &[], body), body);
}
