//! The atoms of a search, each with a count of its variables that have no value yet.

use crate::algebra::{Map, Point, Var};
use crate::cad::Condition;
use crate::sat::{BoolVar, Core, Lit};
use crate::scheduler::{Step, charge};

/// How many bytes of polynomials a search may gain before it sheds clauses for the first time, and
/// how many more each later time. The room grows without bound, which keeps the search complete.
const FIRST_ROOM: usize = 32 << 20;
const ROOM_GROWTH: usize = 1 << 20;

struct Atom {
    condition: Condition,
    /// The last truth value, with the stamp of the point it was computed at.
    cached: Option<(u64, bool)>,
}

/// The variables without a value: how many, and the exclusive or of their numbers.
#[derive(Clone, Copy, Default)]
struct Open(u32, u32);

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

    pub fn literal(&mut self, condition: Condition, core: &mut Core, point: &Point) -> Lit {
        charge(100);
        let (condition, truth) = match condition {
            Condition::Sign(constraint) if constraint.signs.iter().count() == 2 => {
                (Condition::Sign(constraint.negated()), false)
            }
            other => (other, true),
        };
        if let Some(atom) = self.known.get(&condition) {
            return atom.is(truth);
        }
        let (atom, mut open) = (self.recycled.pop().unwrap_or_else(|| core.new_var(false)), Open::default());
        for var in condition.poly().variables() {
            self.occurrences.resize_with(self.occurrences.len().max(var.index() + 1), Vec::new);
            self.occurrences[var.index()].push(atom);
            if point.get(var).is_none() {
                open = Open(open.0 + 1, open.1 ^ var.0);
            }
        }
        self.atoms.resize_with(self.atoms.len().max(atom.index() + 1), || None);
        self.open.resize(self.atoms.len(), Open::default());
        self.known.insert(condition.clone(), atom);
        self.new_bytes += condition.poly().bytes();
        (self.atoms[atom.index()], self.open[atom.index()]) = (Some(Atom { condition, cached: None }), open);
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
            *open = Open(if assigned { open.0 - 1 } else { open.0 + 1 }, open.1 ^ var.0);
        }
    }

    /// The only variable without a value. A root constraint counts only if it is about that one.
    #[inline]
    pub fn last_variable(&self, atom: BoolVar) -> Option<Var> {
        let Open(count, var) = *self.open.get(atom.index())?;
        (count == 1 && !matches!(self.condition(atom), Some(Condition::Root(root)) if root.var.0 != var))
            .then_some(Var(var))
    }

    pub fn evaluate(&mut self, atom: BoolVar, point: &Point) -> Step<bool> {
        let Atom { condition, cached } = self.atoms[atom.index()].as_mut().expect("the variable is an atom");
        charge(25);
        let stamp = point.stamp(condition.poly().variables());
        if let Some((_, value)) = cached.filter(|cached| cached.0 == stamp) {
            return Ok(value);
        }
        Ok(cached.insert((stamp, condition.holds(point)?)).1)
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
            used.get_mut(lit.var().index()).into_iter().for_each(|used| *used = true);
        }
        for atom in (0..self.atoms.len()).map(BoolVar::at).filter(|&atom| !used[atom.index()] && !is_permanent(atom)) {
            if let Some(dropped) = self.atoms[atom.index()].take() {
                self.known.remove(&dropped.condition);
                self.open[atom.index()] = Open::default();
                core.set_decidable(atom, false);
                self.recycled.push(atom);
            }
        }
        self.occurrences.iter_mut().for_each(|atoms| atoms.retain(|atom| self.atoms[atom.index()].is_some()));
    }
}
