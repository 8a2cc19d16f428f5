//! The atoms of a search, each with a count of its variables that have no value yet.

use crate::algebra::{Map, Point, Var};
use crate::cad::{Condition, RootConstraint};
use crate::proof::Literal;
use crate::sat::{BoolVar, Core, Lit};
use crate::scheduler::{Step, charge};

/// How many bytes of polynomials a search may gain before it sheds clauses for the first time, and
/// how many more each later time. The room grows without bound, which keeps the search complete.
const FIRST_ROOM: usize = 32 << 20;
const ROOM_GROWTH: usize = 1 << 20;

struct Atom {
    condition: Condition,
    cached: Option<Evaluation>,
}

/// A truth value, with the stamp of the point it was computed at.
#[derive(Clone, Copy)]
struct Evaluation {
    stamp: u64,
    truth: bool,
}

/// An atom's variables without a value.
#[derive(Clone, Copy, Default)]
struct Open {
    count: u32,
    /// The exclusive or of their numbers, which names the variable when only one is left.
    xor: u32,
}

impl Open {
    fn insert(&mut self, var: Var) {
        self.count += 1;
        self.xor ^= var.0;
    }

    fn remove(&mut self, var: Var) {
        self.count -= 1;
        self.xor ^= var.0;
    }
}

#[derive(Default)]
pub(super) struct Atoms {
    atoms: Vec<Option<Atom>>,
    open: Vec<Open>,
    known: Map<Condition, BoolVar>,
    occurrences: Vec<Vec<BoolVar>>,
    recycled: Vec<BoolVar>,
    /// The size of the polynomials of the atoms made since garbage was last collected.
    new_bytes: usize,
    collections: usize,
}

impl Atoms {
    pub fn condition(&self, atom: BoolVar) -> Option<&Condition> {
        Some(&self.atoms.get(atom.index())?.as_ref()?.condition)
    }

    /// The literal that says `condition`. A weak inequality or a disequation is the negation of an atom.
    pub fn literal(&mut self, condition: Condition, core: &mut Core, point: &Point) -> Lit {
        charge(100);
        let (condition, truth) = match condition {
            Condition::Sign(constraint) if constraint.signs.iter().count() == 2 => {
                (Condition::Sign(constraint.negated()), false)
            }
            Condition::Root(root) if root.signs.iter().count() == 2 => {
                (Condition::Root(RootConstraint { signs: !root.signs, ..root }), false)
            }
            other => (other, true),
        };
        if let Some(atom) = self.known.get(&condition) {
            return atom.is(truth);
        }
        let atom = self.recycled.pop().unwrap_or_else(|| core.new_var(false));
        core.name(atom, || Literal::condition(&condition));
        let mut open = Open::default();
        for var in condition.poly().variables() {
            self.occurrences.resize_with(self.occurrences.len().max(var.index() + 1), Vec::new);
            self.occurrences[var.index()].push(atom);
            if point.get(var).is_none() {
                open.insert(var);
            }
        }
        self.atoms.resize_with(self.atoms.len().max(atom.index() + 1), || None);
        self.open.resize(self.atoms.len(), Open::default());
        self.known.insert(condition.clone(), atom);
        self.new_bytes += condition.poly().bytes();
        self.atoms[atom.index()] = Some(Atom { condition, cached: None });
        self.open[atom.index()] = open;
        atom.is(truth)
    }

    pub fn having(&self, var: Var) -> &[BoolVar] {
        self.occurrences.get(var.index()).map_or(&[], Vec::as_slice)
    }

    /// Notes that a variable got a value, or lost it.
    pub fn on_change(&mut self, var: Var, assigned: bool) {
        let Some(atoms) = self.occurrences.get(var.index()) else { return };
        charge(3 * atoms.len());
        for atom in atoms {
            let open = &mut self.open[atom.index()];
            if assigned { open.remove(var) } else { open.insert(var) }
        }
    }

    /// The only variable without a value. A root constraint counts only if it is about that one.
    #[inline]
    pub fn last_variable(&self, atom: BoolVar) -> Option<Var> {
        let open = self.open.get(atom.index())?;
        if open.count != 1 {
            return None;
        }
        let var = Var(open.xor);
        match self.condition(atom) {
            Some(Condition::Root(root)) if root.var != var => None,
            _ => Some(var),
        }
    }

    pub fn evaluate(&mut self, atom: BoolVar, point: &Point) -> Step<bool> {
        let Atom { condition, cached } = self.atoms[atom.index()].as_mut().expect("the variable is an atom");
        charge(25);
        let stamp = point.stamp(condition.poly().variables());
        if let Some(last) = *cached
            && last.stamp == stamp
        {
            return Ok(last.truth);
        }
        let truth = condition.holds(point)?;
        *cached = Some(Evaluation { stamp, truth });
        Ok(truth)
    }

    /// Whether the atoms take much room, which a few clauses about long polynomials can bring about.
    pub fn is_heavy(&self) -> bool {
        self.new_bytes > FIRST_ROOM + ROOM_GROWTH * self.collections
    }

    /// Drops the atoms that no clause has and that have no value, and with them their polynomials.
    /// Their Boolean variables are used again, so the caller must hold none but permanent ones and
    /// those on the trail.
    pub fn collect_garbage(&mut self, core: &mut Core, is_permanent: impl Fn(BoolVar) -> bool) {
        self.new_bytes = 0;
        self.collections += 1;
        let mut used = vec![false; self.atoms.len()];
        for lit in core.literals_in_use().iter().chain(core.trail()) {
            if let Some(is_used) = used.get_mut(lit.var().index()) {
                *is_used = true;
            }
        }
        for atom in (0..self.atoms.len()).map(BoolVar::at).filter(|&atom| !used[atom.index()] && !is_permanent(atom)) {
            if let Some(dropped) = self.atoms[atom.index()].take() {
                self.known.remove(&dropped.condition);
                self.open[atom.index()] = Open::default();
                core.set_decidable(atom, false);
                self.recycled.push(atom);
            }
        }
        for atoms in &mut self.occurrences {
            atoms.retain(|atom| self.atoms[atom.index()].is_some());
        }
    }
}
